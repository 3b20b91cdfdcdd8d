// Builds whichever half is out of date: the addon into prebuilds/, and lib/ into dist/.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { compileAddon } = require('./compile-addon');
const { filesUnder, isStale, ROOT } = require('./files');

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
function embedKernel(file, module) {
  const text = JSON.stringify(fs.readFileSync(file, 'utf8'));
  fs.mkdirSync(dirname(module), { recursive: true });
  fs.writeFileSync(module, `module.exports = ${text};\n`);
}

function buildLibrary() {
  const dist = join(ROOT, 'dist');
  if (!isStale(join(dist, 'index.js'), ['lib', 'tsconfig.json'])) return;
  fs.rmSync(dist, { recursive: true, force: true });
  const tsc = require.resolve('typescript/bin/tsc');
  const options = { cwd: ROOT, stdio: ['ignore', 2, 2] };
  if (spawnSync(process.execPath, [tsc, '--noEmitOnError'], options).status !== 0) process.exit(1);
  for (const kernel of filesUnder('lib').filter((file) => file.endsWith('.cl'))) {
    embedKernel(join(ROOT, kernel), join(dist, `${kernel.slice('lib/'.length)}.js`));
  }
}

buildAddon();
buildLibrary();
