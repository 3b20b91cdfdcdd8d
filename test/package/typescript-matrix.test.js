// The declarations, with the compilers and the types for Node that programs are built with.
const fs = require('node:fs');
const { join } = require('node:path');
const { installNpmTools } = require('../../scripts/npm-tools');
const { node, outputOf, ROOT, temporaryFolder } = require('../support');

const CONSUMERS = join(ROOT, 'test', 'types');
const COMMON_JS = ['--module', 'commonjs', '--target', 'es2020'];
const NODE_NEXT = ['--module', 'nodenext', '--target', 'es2022'];

/** The compiler, the types for Node, and the options. */
const MATRIX = [
  // Later releases of 16 need a newer compiler themselves.
  ['4.6', '16.11', COMMON_JS],
  ['5.0', '16.11', [...COMMON_JS, '--lib', 'es2020']],
  ['5', '20', NODE_NEXT],
  ['6', '16', NODE_NEXT],
  ['latest', 'latest', NODE_NEXT],
];

/** Compiles files of test/types in a project that has nodencl installed, checking every library. */
async function compile(compiler, types, options, consumers) {
  const tools = await installNpmTools(`typescript@${compiler}`, `@types/node@${types}`);
  const project = temporaryFolder();
  const installed = join(project, 'node_modules', 'nodencl');
  for (const part of ['package.json', 'dist'])
    fs.cpSync(join(ROOT, part), join(installed, part), { recursive: true });
  fs.symlinkSync(join(tools, '@types'), join(project, 'node_modules', '@types'), 'junction');

  const extensions = options === NODE_NEXT ? ['.cts', '.mts'] : ['.ts'];
  const files = consumers.flatMap((consumer) =>
    extensions.map((extension) => {
      const file = consumer.replace(/\.ts$/, extension);
      fs.copyFileSync(join(CONSUMERS, consumer), join(project, file));
      return file;
    }),
  );
  const tsc = join(tools, 'typescript', 'bin', 'tsc');
  const args = [tsc, '--noEmit', '--strict', '--types', 'node', ...options, ...files];
  await outputOf(node(args, { cwd: project }));
}

describe('the declarations', function () {
  this.timeout(600_000);

  for (const [compiler, types, options] of MATRIX) {
    it(`compile with TypeScript ${compiler} and @types/node ${types}`, () =>
      compile(compiler, types, options, fs.readdirSync(CONSUMERS)));
  }

  it('compile for ES5, which old compilers target unasked', () =>
    compile('4.6', '16.11', ['--target', 'es5'], ['version-1.ts']));
});
