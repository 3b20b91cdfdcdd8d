const fs = require('node:fs');
const { join } = require('node:path');
const { node, outputOf, ROOT, sequence } = require('../support');

const CONSUMERS = join(ROOT, 'test', 'types');

const compile = (...files) =>
  outputOf(
    node([
      require.resolve('typescript/bin/tsc'),
      '--ignoreConfig',
      '--noEmit',
      '--strict',
      // Most of the time would go on TypeScript's own declarations, and those of the DOM.
      '--skipDefaultLibCheck',
      '--lib',
      'es2022',
      '--module',
      'node16',
      '--target',
      'es2022',
      ...files,
    ]),
  );

describe('the types', () => {
  it('accept programs for 1.4, and check the arguments of kernels, structs and effects', () =>
    compile(...fs.readdirSync(CONSUMERS).map((name) => join(CONSUMERS, name))));

  it('check a kernel of 300 lines with 30 parameters', async () => {
    const helpers = sequence(
      150,
      (line) => `float helper${line}(float x) { return x / ${line + 1}; } // helper, (${line})`,
    );
    const parameters = sequence(
      30,
      (index) => `                    const float p${index}, /* parameter ${index} */`,
    );
    const body = sequence(120, (line) => `  out[${line}] = helper${line}(p0) / 2; // line ${line}`);
    const kernel = [
      ...helpers,
      'kernel void large(',
      ...parameters,
      'global float* out) {',
      ...body,
      '}',
    ].join('\n');
    const values = sequence(30, (index) => `p${index}: 1`).join();
    // Inside the project, where the name nodencl resolves.
    const file = join(ROOT, '.cache', 'large-kernel.ts');
    fs.mkdirSync(join(file, '..'), { recursive: true });
    fs.writeFileSync(
      file,
      `import { clContext, defineKernel } from 'nodencl';
      void new clContext().createProgram(defineKernel(\`${kernel}\`)).then((program) => {
        void program.run({ ${values}, out: new Float32Array(120) });
        // @ts-expect-error
        void program.run({ ${values}, out: 1 });
      });`,
    );
    await compile('--skipLibCheck', file);
  });
});
