const fs = require('node:fs');
const { join, resolve } = require('node:path');

const ROOT = join(__dirname, '..');
const CACHE = join(ROOT, '.cache');

/** The files at or below a path of the project, relative to its root. */
function filesUnder(path) {
  if (!fs.statSync(resolve(ROOT, path)).isDirectory()) return [path];
  return fs
    .readdirSync(resolve(ROOT, path))
    .sort()
    .flatMap((name) => filesUnder(`${path}/${name}`));
}

/** Whether `product` is missing, or older than any file in `sources`. */
function isStale(product, sources) {
  const made = fs.statSync(product, { throwIfNoEntry: false })?.mtimeMs ?? -Infinity;
  return sources
    .flatMap(filesUnder)
    .some((file) => fs.statSync(resolve(ROOT, file)).mtimeMs > made);
}

module.exports = { CACHE, ROOT, filesUnder, isStale };
