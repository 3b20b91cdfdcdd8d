const fs = require('node:fs');
const { join, resolve } = require('node:path');

const ROOT = join(__dirname, '..');
const CACHE = join(ROOT, '.cache');

/** The files at or below a path of the project, relative to its root. */
function filesUnder(path, root = ROOT) {
  if (!fs.statSync(resolve(root, path)).isDirectory()) return [path];
  return fs
    .readdirSync(resolve(root, path))
    .sort()
    .flatMap((name) => filesUnder(`${path}/${name}`, root));
}

/** Whether `product` is missing, or older than any file in `sources`. */
function isStale(product, sources) {
  const made = fs.statSync(product, { throwIfNoEntry: false })?.mtimeMs ?? -Infinity;
  return sources
    .flatMap((path) => filesUnder(path))
    .some((file) => fs.statSync(resolve(ROOT, file)).mtimeMs > made);
}

module.exports = { CACHE, ROOT, filesUnder, isStale };
