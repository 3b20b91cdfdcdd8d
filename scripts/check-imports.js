// Checks that no files or folders import each other in a circle, and that dependencies point one way.
const { readFileSync } = require('node:fs');
const { join, posix } = require('node:path');
const { preProcessFile } = require('typescript');
const { filesUnder, ROOT } = require('./files');

const PUBLIC_API = 'lib/index.ts';

/**
 * What each layer may import besides itself: other layers, or single files. `lib` is the rest of
 * lib/, which is the core.
 */
const LAYERS = {
  'lib/cli': ['lib/video', 'lib/compute', 'lib', 'lib/language', 'lib/native', 'lib/base'],
  'lib/video': [PUBLIC_API, 'lib/language', 'lib/base'],
  'lib/compute': [PUBLIC_API, 'lib/language', 'lib/base'],
  lib: ['lib/language', 'lib/native', 'lib/base'],
  'lib/language': ['lib/base'],
  'lib/native': ['lib/base'],
  'lib/base': [],
  'src/napi': ['src/core', 'src/cl'],
  'src/core': ['src/cl'],
  'src/cl': [],
};

function layerOf(file) {
  const [top, folder] = file.split('/');
  return [`${top}/${folder}`, top].find((layer) => Object.hasOwn(LAYERS, layer));
}

function mayImport(file, other) {
  const allowed = [layerOf(file), ...(LAYERS[layerOf(file)] ?? [])];
  return allowed.includes(layerOf(other)) || allowed.includes(other);
}

/** Type imports, `import()` and `require` count too. */
function typeScriptImports(file, text) {
  return preProcessFile(text, true, true)
    .importedFiles.map(({ fileName }) => fileName)
    .filter((name) => name.startsWith('.'))
    .map((name) => posix.join(posix.dirname(file), name.replace(/\.js$/, '')))
    .flatMap((path) => [`${path}.ts`, posix.join(path, 'index.ts')]);
}

function includes(file, text) {
  return [...text.matchAll(/^\s*#\s*include\s*["<](.+?)[">]/gm)].flatMap(([, name]) =>
    [posix.dirname(file), 'src'].map((folder) => posix.join(folder, name)),
  );
}

function importGraph(root) {
  const files = ['lib', 'src']
    .flatMap((folder) => filesUnder(folder, root))
    .filter((file) => /\.(ts|cpp|h)$/.test(file));
  return new Map(
    files.map((file) => {
      const read = file.endsWith('.ts') ? typeScriptImports : includes;
      const wanted = read(file, readFileSync(join(root, file), 'utf8'));
      return [file, files.filter((other) => wanted.includes(other))];
    }),
  );
}

function circlesOf(graph) {
  const circles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file]);
    else if (!done.has(file)) {
      for (const next of graph.get(file) ?? []) visit(next, [...path, file]);
      done.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

/** The files or folders, side by side in one folder, that two files belong to. */
function siblingsOf(...files) {
  const [first, second] = files.map((file) => file.split('/'));
  const depth = first.findIndex((name, at) => name !== second[at]) + 1;
  return [first, second].map((path) => path.slice(0, depth).join('/'));
}

/** Circles among the entries of any folder, where a folder stands for all that is in it. */
function folderCirclesOf(graph) {
  const entries = new Map();
  for (const [file, imports] of graph) {
    for (const other of imports.filter((each) => mayImport(file, each))) {
      const [from, to] = siblingsOf(file, other);
      entries.set(from, (entries.get(from) ?? new Map()).set(to, `${file} -> ${other}`));
    }
  }
  const bare = new Map([...entries].map(([from, targets]) => [from, [...targets.keys()]]));
  const reasons = (circle) => circle.slice(1).map((to, at) => entries.get(circle[at]).get(to));
  return circlesOf(bare)
    .filter((circle) => circle.some((entry) => !graph.has(entry)))
    .map((circle) => [circle, reasons(circle)]);
}

/** A line for each circle, each import that points the wrong way, and each file in no layer. */
function importProblems(root) {
  const graph = importGraph(root);
  const upward = [...graph].flatMap(([file, imports]) =>
    layerOf(file)
      ? imports
          .filter((other) => !mayImport(file, other))
          .map(
            (other) => `${layerOf(file)} may not depend on ${layerOf(other)}: ${file} -> ${other}`,
          )
      : [`In no layer: ${file}`],
  );
  // A circle of files is most often one of folders too, and says more.
  const circles = circlesOf(graph).map((circle) => `A circle: ${circle.join(' -> ')}`);
  const folderCircles = (circles.length > 0 ? [] : folderCirclesOf(graph)).map(
    ([circle, reasons]) => `A circle of folders: ${circle.join(' -> ')} (${reasons.join(', ')})`,
  );
  return [...circles, ...folderCircles, ...upward];
}

if (require.main === module) {
  const problems = importProblems(ROOT);
  for (const problem of problems) console.error(problem);
  if (problems.length > 0) process.exitCode = 1;
}

module.exports = { importProblems };
