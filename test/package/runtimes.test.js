// The release's one binary in each version of Node, and in Bun and Deno.
const { join } = require('node:path');
const { expect } = require('chai');
const { bin } = require('../../package.json');
const { installNpmTools } = require('../../scripts/npm-tools');
const { INSTALLED } = require('../../scripts/platforms/installed-release');
const { expectJobsRun, nodeOfVersion, projectWithRelease, run } = require('./support/project');

const BUN = `@oven/bun-linux-${process.arch === 'arm64' ? 'aarch64' : process.arch}`;
const DENO = `@deno/linux-${process.arch}-glibc`;

const OTHER_RUNTIMES = {
  Bun: async () => [join(await installNpmTools(`${BUN}@1`), BUN, 'bin', 'bun')],
  Deno: async () => [join(await installNpmTools(`${DENO}@2`), DENO, 'deno'), 'run', '-A'],
};

describe('the package in other runtimes', function () {
  this.timeout(900_000);
  let project;

  before(async () => (project = await projectWithRelease()));

  for (const major of [20, 22, 24, 26]) {
    it(`runs the same binary on Node ${major}`, async () => {
      const runtime = await nodeOfVersion(major);
      expect(await run(project, runtime, '--version')).to.match(new RegExp(`^v${major}\\.`));
      await expectJobsRun(project, runtime);
      // These lean on V8, and so could break with a version of Node.
      await run(
        INSTALLED,
        runtime,
        require.resolve('mocha/bin/mocha.js'),
        'test/functional/callers-memory.test.js',
        'test/functional/lifetimes.test.js',
        'test/functional/pipeline.test.js',
      );
    });
  }

  for (const [name, find] of Object.entries(OTHER_RUNTIMES)) {
    it(`runs the job and doctor on ${name}`, async () => {
      const runtime = await find();
      await expectJobsRun(project, ...runtime);
      const report = await run(
        project,
        ...runtime,
        join('node_modules', 'nodencl', bin.nodencl),
        'doctor',
      );
      expect(report).to.match(new RegExp(`^nodencl .*, ${name} \\d[^]*1 of 1 device\\(s\\) work`));
    });
  }
});
