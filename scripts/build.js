// Builds whichever half is out of date: the addon into prebuilds/, and lib/ into dist/.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { dirname, join, relative } = require('node:path');
const { compileAddon } = require('./compile-addon');
const { CACHE, filesUnder, isStale, ROOT } = require('./files');

const DIST = join(ROOT, 'dist');
const PAGE = join('lib', 'cli', 'preview', 'page');
const TSC_STATE = join(CACHE, 'tsc');
/** Lists the sources of the last good build, and dates it. */
const STAMP = join(TSC_STATE, 'sources.json');

function buildAddon() {
  const built = join(ROOT, 'build', 'Release', 'nodencl.node');
  const packed = join(ROOT, 'prebuilds', `${process.platform}-${process.arch}`, 'nodencl.node');
  if (isStale(built, ['src', 'binding.gyp'])) {
    // Configuring lists the sources, which may have changed.
    if (!compileAddon('configure', 'build')) process.exit(1);
  }
  if (isStale(packed, ['build/Release/nodencl.node'])) {
    fs.mkdirSync(dirname(packed), { recursive: true });
    fs.copyFileSync(built, packed);
  }
}

/** Makes `import text from './x.cl'` an ordinary module, which bundlers and file tracers follow. */
function embedKernels() {
  for (const kernel of filesUnder('lib').filter((file) => /\.(cl|glsl)$/.test(file))) {
    const module = join(DIST, `${relative('lib', kernel)}.js`);
    if (!isStale(module, [kernel])) continue;
    const text = JSON.stringify(fs.readFileSync(join(ROOT, kernel), 'utf8'));
    fs.mkdirSync(dirname(module), { recursive: true });
    fs.writeFileSync(module, `module.exports = ${text};\n`);
  }
}

function compile(project, ...options) {
  const args = [
    require.resolve('typescript/bin/tsc'),
    '-p',
    project,
    '--noEmitOnError',
    ...options,
  ];
  if (spawnSync(process.execPath, args, { cwd: ROOT, stdio: ['ignore', 2, 2] }).status !== 0)
    process.exit(1);
}

/** The preview's page is compiled apart, for a browser. */
function buildPage(sources) {
  const files = sources.filter((file) => join(file).startsWith(PAGE));
  if (files.length === 0 || !isStale(STAMP, files)) return;
  compile(PAGE);
  for (const file of files.filter((name) => /\.(html|css)$/.test(name)))
    fs.copyFileSync(join(ROOT, file), join(DIST, relative('lib', file)));
}

/** tsc's incremental mode neither removes the output of a deleted file nor remakes lost output. */
function startAfreshIfFilesWent(sources) {
  const before = fs.existsSync(STAMP) ? JSON.parse(fs.readFileSync(STAMP, 'utf8')) : undefined;
  const isIntact = fs.existsSync(join(DIST, 'index.js'));
  if (isIntact && before?.every((file) => sources.includes(file))) return;
  for (const folder of [DIST, TSC_STATE]) fs.rmSync(folder, { recursive: true, force: true });
}

/** A compiler that targets ES5, the default before TypeScript 6, refuses these even in a .d.ts. */
function dropPrivateMarks() {
  for (const file of filesUnder('dist').filter((name) => name.endsWith('.d.ts'))) {
    const text = fs.readFileSync(join(ROOT, file), 'utf8');
    const without = text.replace(/^ *#private;\r?\n/gm, '');
    if (without !== text) fs.writeFileSync(join(ROOT, file), without);
  }
}

function buildTypeScript() {
  const sources = filesUnder('lib');
  startAfreshIfFilesWent(sources);
  if (isStale(STAMP, [...sources.filter((file) => file.endsWith('.ts')), 'tsconfig.json'])) {
    const incremental = ['--incremental', '--tsBuildInfoFile', join(TSC_STATE, 'build-info.json')];
    compile('.', ...incremental);
    dropPrivateMarks();
  }
  buildPage(sources);
  embedKernels();
  fs.writeFileSync(STAMP, JSON.stringify(sources));
}

if (require.main === module) {
  buildAddon();
  buildTypeScript();
}

module.exports = { buildAddon, buildTypeScript };
