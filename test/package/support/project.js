// A user's project, in an empty folder outside the checkout, and the job that it runs.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { installNpmTools } = require('../../../scripts/npm-tools');
const { execute, outputOf, temporaryFolder } = require('../../support');

/** Converts white to v210 on the device, after a kernel of its own. */
const JOB = `(async () => {
  const context = new clContext({ overlapping: true }, { warn() {} });
  const whiten = await context.createProgram('kernel void whiten(global uchar* a) { a[get_global_id(0)] |= 0xf0; }');
  const signal = (format) => ({ format, colour: 'bt709' });
  const converter = await createConverter(context, { width: 192, height: 96, from: signal('rgba'), to: signal('v210') });
  const { inputBytes, outputBytes } = converter;
  const pipeline = context.createPipeline({ inputBytes, outputBytes, async process({ input, output, queue }) {
    await whiten.run({ a: input }, { queue, globalWorkItems: inputBytes });
    await converter.run({ input, output }, queue);
  } });
  for await (const frame of pipeline.frames(Buffer.alloc(2 * inputBytes, 0x0f))) console.log(String((frame.readUInt32LE() >> 10) & 1023));
  await context.close();
})();`;
const JOBS = {
  'job.cjs': `const { clContext } = require('nodencl'); const { createConverter } = require('nodencl/video'); ${JOB}`,
  'job.mjs': `import { clContext } from 'nodencl'; import { createConverter } from 'nodencl/video'; ${JOB}`,
};
const WHITE_TWICE = '940\n940\n';

/** Other checks need the OpenCL headers, so here they are hidden behind ones that cannot compile. */
function withoutOpenCLHeaders() {
  const folder = temporaryFolder();
  fs.mkdirSync(join(folder, 'CL'));
  for (const name of ['cl.h', 'cl_platform.h', 'opencl.h'])
    fs.writeFileSync(join(folder, 'CL', name), '#error no SDK\n');
  return { CPATH: folder };
}

const env = withoutOpenCLHeaders();
const run = (cwd, command, ...args) =>
  outputOf(execute(command, args, { cwd, env, timeout: 900_000 }));
const install = (folder, ...args) =>
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...args);

function newProject() {
  const folder = temporaryFolder('nodencl-user-');
  for (const [name, text] of Object.entries({ ...JOBS, 'package.json': '{}' }))
    fs.writeFileSync(join(folder, name), text);
  return folder;
}

async function expectJobsRun(cwd, runtime = process.execPath, ...options) {
  for (const job of Object.keys(JOBS)) {
    expect(await outputOf(execute(runtime, [...options, job], { cwd }))).to.equal(WHITE_TWICE);
  }
}

/** A project that has installed the release, and ran no install script. */
async function projectWithRelease() {
  const folder = newProject();
  await install(folder, '--ignore-scripts', process.env.NODENCL_TARBALL);
  return folder;
}

/** The program of a major version of Node. Its headers are in ../include. */
async function nodeOfVersion(major) {
  const name = `node-${process.platform}-${process.arch}`;
  return join(await installNpmTools(`${name}@${major}`), name, 'bin', 'node');
}

module.exports = {
  expectJobsRun,
  install,
  JOB,
  newProject,
  nodeOfVersion,
  projectWithRelease,
  run,
  WHITE_TWICE,
};
