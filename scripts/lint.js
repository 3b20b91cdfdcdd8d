// Every static check, or those whose names contain an argument. Any failure fails the whole.
const { filesUnder } = require('./files');
const { installPackages } = require('./system-packages');
const builds = require('./test-builds');

const { ADDON_FLAGS, inParallel, runTool, sourcesUnder } = builds;

const native = ['src', 'scripts', 'test', 'scratch']
  .flatMap((folder) => filesUnder(folder))
  .filter((file) => /\.(c|cpp|h)$/.test(file));

const task =
  (tool, ...args) =>
  () =>
    runTool(tool, args);
const npx = (...args) => [task('npx', '--no-install', '--', ...args)];
const script = (name) => [task(process.execPath, `scripts/${name}.js`)];

const CHECKS = {
  'Clang with libc++': [builds.buildWithLibcxx],
  Prettier: npx('prettier', '--check', '.'),
  ESLint: npx('eslint', '--max-warnings=0', '.'),
  TypeScript: npx('tsc', '--noEmit'),
  'doc comments': npx('typedoc', '--emit', 'none'),
  'the imports': script('check-imports'),
  'the ABI': script('check-abi'),
  'clang-format': [task('clang-format', '--dry-run', '--Werror', ...native)],
  'clang-tidy': sourcesUnder('src').map((file) =>
    task('clang-tidy', '--quiet', file, '--', ...ADDON_FLAGS),
  ),
};

async function main(names) {
  installPackages('the static checks', [
    'clang-format',
    'clang-tidy',
    'opencl-c-headers',
    ...builds.LIBCXX_PACKAGES,
  ]);
  const chosen = Object.entries(CHECKS).filter(
    ([name]) => names.length === 0 || names.some((part) => name.includes(part)),
  );
  const failed = new Set();
  const jobs = chosen.flatMap(([name, tasks]) => tasks.map((run) => ({ name, run })));
  await inParallel(jobs, ({ name, run }) =>
    run().catch((error) => {
      failed.add(name);
      console.error(`${error.stdout ?? ''}${error.stderr ?? ''}` || error.message);
    }),
  );
  for (const [name] of chosen) console.log(`${failed.has(name) ? 'FAILED' : 'ok    '} ${name}`);
  if (failed.size > 0 || chosen.length === 0) process.exitCode = 1;
}

main(process.argv.slice(2));
