// Checks that no files import each other in a circle, and that dependencies point one way.
const { readFileSync } = require('node:fs');
const { join, posix } = require('node:path');
const { preProcessFile } = require('typescript');
const { filesUnder, ROOT } = require('./files');

/** A file may depend on its own layer and on those after it. `lib` is the rest of lib/. */
const LAYERS = [
  'lib/cli',
  'lib/video',
  'lib',
  'lib/native',
  'lib/base',
  'src/napi',
  'src/core',
  'src/cl',
];

function layerOf(file) {
  const [top, folder] = file.split('/');
  return [`${top}/${folder}`, top].find((layer) => LAYERS.includes(layer));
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
      for (const next of graph.get(file)) visit(next, [...path, file]);
      done.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

/** A line for each circle, each import that points the wrong way, and each file in no layer. */
function importProblems(root) {
  const graph = importGraph(root);
  const depthOf = (file) => LAYERS.indexOf(layerOf(file));
  const upward = [...graph].flatMap(([file, imports]) =>
    layerOf(file)
      ? imports
          .filter((other) => depthOf(other) < depthOf(file))
          .map(
            (other) => `${layerOf(file)} may not depend on ${layerOf(other)}: ${file} -> ${other}`,
          )
      : [`In no layer: ${file}`],
  );
  return [...circlesOf(graph).map((circle) => `A circle: ${circle.join(' -> ')}`), ...upward];
}

if (require.main === module) {
  const problems = importProblems(ROOT);
  for (const problem of problems) console.error(problem);
  if (problems.length > 0) process.exitCode = 1;
}

module.exports = { importProblems };
