// Sets up the contenders in .cache/, and runs each as a process that answers questions.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const { join } = require('node:path');
const { createInterface } = require('node:readline');
const { headerOptions } = require('../../scripts/compile-addon');
const { ROOT } = require('../../scripts/files');
const { installPackages } = require('../../scripts/system-packages');
const { CACHE, runTool } = require('../../scripts/test-builds');

const FOLDER = join(CACHE, 'bench');
const OLD_PACKAGE = join(FOLDER, 'node_modules', 'nodencl');
const here = (file) => join(__dirname, file);

async function setUpPeers() {
  installPackages('the benchmark', ['ocl-icd-opencl-dev', 'python3-pyopencl']);
  fs.mkdirSync(FOLDER, { recursive: true });
  if (!fs.existsSync(join(OLD_PACKAGE, 'build', 'Release', 'nodencl.node'))) {
    console.error('nodencl: installing and compiling nodencl 1.4.2');
    fs.writeFileSync(join(FOLDER, 'package.json'), '{}');
    await runTool('npm', ['install', '--prefix', FOLDER, '--ignore-scripts', 'nodencl@1.4.2']);
    for (const folder of [join(FOLDER, 'node_modules', 'segfault-handler'), OLD_PACKAGE]) {
      await runTool(process.execPath, [
        require.resolve('node-gyp/bin/node-gyp.js'),
        'rebuild',
        '-C',
        folder,
        ...headerOptions(),
      ]);
    }
  }
  await runTool('gcc', ['-O2', here('contender.c'), '-lOpenCL', '-o', join(FOLDER, 'contender')]);
  await runTool('gcc', [
    '-shared',
    '-fPIC',
    here('version-shim.c'),
    '-ldl',
    '-o',
    join(FOLDER, 'shim.so'),
  ]);
}

const COMMANDS = {
  'nodencl 2': () => [process.execPath, [here('contender.js'), ROOT]],
  'nodencl 1.4.2': () => [
    process.execPath,
    [here('contender.js'), OLD_PACKAGE],
    { LD_PRELOAD: join(FOLDER, 'shim.so') },
  ],
  PyOpenCL: () => ['/usr/bin/python3', [here('contender.py')]],
  C: () => [join(FOLDER, 'contender'), [fs.readFileSync(here('kernels.cl'), 'utf8')]],
};

function startContender(name) {
  const [command, args, env] = COMMANDS[name]();
  const child = spawn(command, args, {
    cwd: FOLDER,
    env: { ...process.env, ...env },
    stdio: ['pipe', 'ignore', 'inherit', 'pipe'],
  });
  const answers = createInterface({ input: child.stdio[3] })[Symbol.asyncIterator]();
  return {
    name,
    async measure({ work, bytes, type, repeats }) {
      child.stdin.write(`${work} ${bytes} ${type} ${repeats}\n`);
      const { value } = await answers.next();
      if (!value) throw new Error(`${name} failed at ${work}, ${bytes} bytes, ${type}`);
      const [processorTime, ...times] = value.split(' ').map(Number);
      return { processorTime, times };
    },
    stop: () => child.kill('SIGKILL'),
  };
}

module.exports = { CONTENDERS: Object.keys(COMMANDS), setUpPeers, startContender };
