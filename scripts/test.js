// `npm test [-- --all suite...]`. With NODENCL_DEVICE set, it tests that device alone.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { availableParallelism } = require('node:os');
const { ROOT } = require('./files');
const system = require('./system-packages');
const { DEVICE_SUITE, SUITES } = require('./test-suites');

function chooseSuites(args) {
  if (process.env.NODENCL_DEVICE || !system.hasApt()) {
    if (!system.hasCommand('ffmpeg')) system.installTool('ffmpeg', 'the tests', ['ffmpeg']);
    return Object.entries(DEVICE_SUITE);
  }
  const unknown = args.find((arg) => arg !== '--all' && !Object.hasOwn(SUITES, arg));
  if (unknown) {
    console.error(
      `Invalid suite: expected --all or any of ${Object.keys(SUITES).join(', ')}, but received ${unknown}`,
    );
    process.exit(2);
  }
  system.installPackages('the tests', [
    ...system.POCL_PACKAGES,
    'oclgrind',
    'mesa-opencl-icd',
    'ffmpeg',
    'opencl-c-headers',
    'opencolorio-tools',
    'mesa-vulkan-drivers',
    'clang',
  ]);
  const isWanted = ([name, { slow, onDemand }]) =>
    args.includes(name) || (!onDemand && (args.includes('--all') || (args.length === 0 && !slow)));
  return Object.entries(SUITES).filter(isWanted);
}

async function runSuite(name, { files, complaint, launch, cwd = ROOT }, env) {
  const began = performance.now();
  const command = [
    process.execPath,
    require.resolve('mocha/bin/mocha.js'),
    '--reporter',
    'test/support/reporter.js',
    ...files,
  ];
  const [program, ...args] = launch ? launch(command, env) : command;
  const mocha = spawn(program, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [mocha.stdout, mocha.stderr])
    stream.on('data', (chunk) => (output += chunk));
  const [code, signal] = await once(mocha, 'close');

  const [, passed = 0, failures = 0, skipped = 0] = (
    /^counts (\d+) (\d+) (\d+)$/m.exec(output) ?? []
  ).map(Number);
  // A crash, a sanitizer's report or a complaint fails the suite even if every test passed.
  const failed = failures || Number(code !== 0 || passed === 0 || Boolean(complaint?.test(output)));
  const seconds = Math.round((performance.now() - began) / 1000);
  console.log(`${name} (${seconds} s): passed ${passed}, failed ${failed}, skipped ${skipped}`);
  console.log(
    failed
      ? `${output}\nmocha ended with ${signal ?? code}`
      : (output.match(/^ {2}skipped .*/gm) ?? ['  none skipped']).join('\n'),
  );
  return { passed, failed };
}

/**
 * Runs a suite on each core. Set-ups go one at a time, since they share apt and their builds, but
 * beside the suites that are ready, since they spend much of their time downloading.
 */
async function runSuites(suites) {
  const [ready, running, results] = [[], new Set(), []];
  function start() {
    while (ready.length > 0 && running.size < availableParallelism()) {
      const run = runSuite(...ready.shift()).then((result) => {
        results.push(result);
        running.delete(run);
        start();
      });
      running.add(run);
    }
  }
  for (const [name, suite] of suites) {
    try {
      ready.push([name, suite, await suite.prepare()]);
    } catch (error) {
      console.log(`${name}: failed in its set-up\n${error.message}`);
      results.push({ passed: 0, failed: 1 });
    }
    start();
  }
  while (running.size > 0) await Promise.race(running);
  return results;
}

async function main() {
  const suites = chooseSuites(process.argv.slice(2));
  console.log(`Running ${suites.map(([name]) => name).join(', ')}. This takes a few minutes.`);
  const results = await runSuites(suites);
  const [passed, failed] = ['passed', 'failed'].map((key) =>
    results.reduce((sum, result) => sum + result[key], 0),
  );
  console.log(`${passed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
}

main();
