const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const {
  device,
  openContext,
  refusal,
  rejection,
  sequence,
  skipUnless,
  temporaryFolder,
} = require('../support');
const { ADD, FOLD } = require('../support/kernels');

/** What a kernel with one `global int* out` writes. */
async function resultOf(program, length = 1, options = { globalWorkItems: 1 }) {
  const out = new Int32Array(length);
  await program.run({ out }, options);
  return [...out];
}

const writing = (name, value) => `kernel void ${name}(global int* out) { *out = ${value}; }\n`;

describe('a program', () => {
  let context;
  beforeEach(async () => (context = await openContext()));

  it('has the members of 1.4, and timings in microseconds', async () => {
    const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
    expect(program).to.include({ kernelSource: FOLD, numQueues: 1, name: 'fold' });
    expect(program.buildTime).to.be.within(1e-6, 600);
    expect(program).to.have.own.property('run');
    const { run } = program;
    const timings = await run({ data: await context.createBuffer(4, 'readwrite'), value: 1 });
    expect(timings).to.have.all.keys('dataToKernel', 'kernelExec', 'dataFromKernel', 'totalTime');
    expect(timings.kernelExec).to.be.above(0).and.at.most(timings.totalTime);
  });

  for (const [title, source] of Object.entries({
    'in source order': writing('zebra', 1) + writing('ant', 2),
    'past comments': `// ${writing('ant', 0)}/* ${writing('ant', 0)} */ __${writing('zebra', 1)}${writing('ant', 2)}`,
    'past attributes':
      writing('zebra', 1).replace('void', '__attribute__((vec_type_hint(int))) void') +
      writing('ant', 2),
    'past inactive blocks': `#if 0\n${writing('ant', 0)}#endif\n${writing('zebra', 1)}${writing('ant', 2)}`,
    'made by a macro': `#define MAKE(x, v) ${writing('x##bra', 'v')}MAKE(ze, 1)\n${writing('ant', 2)}`,
    'past a prototype': `kernel void ant(global int* out);\n${writing('zebra', 1)}${writing('ant', 2)}`,
  })) {
    it(`is by default the first kernel ${title}`, async () => {
      const program = await context.createProgram(source);
      expect(program.name).to.equal('zebra');
      expect(await resultOf(program)).to.deep.equal([1]);
    });
  }

  it('gives every kernel of one build', async () => {
    const program = await context.createProgram(writing('zebra', 1) + writing('ant', 2), {
      name: 'ant',
      globalWorkItems: 1,
    });
    expect(program.kernelNames).to.have.members(['zebra', 'ant']);
    expect(await resultOf(program, 1, {})).to.deep.equal([2]);
    expect(await resultOf(program.kernel('zebra'), 1, {})).to.deep.equal([1]);
    expect(() => program.kernel('bee')).to.throw(/Invalid name.*'zebra'.*'bee'/);
    await refusal(context.createProgram(ADD, { name: 'sub' }), 'name', "'add'");
  });

  it('describes its parameters and limits', async () => {
    const { parameters, workGroup } = await context.createProgram(ADD);
    expect(
      parameters.map(({ name, type, kind, access }) => [name, type, kind, access]),
    ).to.deep.equal([
      ['input', 'uint*', 'pointer', 'readonly'],
      ['output', 'uint*', 'pointer', 'readwrite'],
      ['amount', 'uint', 'scalar', undefined],
    ]);
    expect(workGroup.maxSize).to.be.within(1, device.maxWorkGroupSize);
  });

  const TEXT = `// größe µ\n#define N \\\n  5\n${writing('saved', 'N + __LINE__')}`;
  for (const [title, source] of Object.entries({
    'a byte-order mark, CRLF and non-ASCII comments': `\uFEFF${TEXT.replaceAll('\n', '\r\n')}`,
    'CR alone': TEXT.replaceAll('\n', '\r'),
    'Latin-1': Buffer.from(TEXT, 'latin1'),
    'UTF-16': Buffer.from(`\uFEFF${TEXT}`, 'utf16le'),
    'big-endian UTF-16': Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16(),
  })) {
    it(`builds source saved with ${title}`, async () => {
      expect(await resultOf(await context.createProgram(source))).to.deep.equal([9]);
    });
  }

  it('takes defines and raw options', async () => {
    const defines = { SUM: '1 + 2', ON: true, 'TWICE(x)': '(2 * (x))', NEGATIVE: -4 };
    const program = await context.createProgram(writing('k', 'TWICE(SUM) + ON + NEGATIVE + RAW'), {
      defines,
      buildOptions: '-DRAW=100',
    });
    expect(await resultOf(program)).to.deep.equal([103]);
  });

  it('finds headers in paths with spaces, and sees them edited', async () => {
    const folder = temporaryFolder('with space ');
    fs.mkdirSync(join(folder, 'sub'));
    fs.writeFileSync(
      join(folder, 'sub', 'outer.h'),
      '\uFEFF#pragma once\r\n#include "inner.h" /* two\r\nlines */\r\nconstant int base = 10;',
    );
    const source = `#include "sub/outer.h"\n#include <sub/outer.h>\n/*\n#include "sub/outer.h"\n*/\n${writing('k', 'base + VALUE')}`;
    for (const value of [1, 2]) {
      fs.writeFileSync(
        join(folder, 'sub', 'inner.h'),
        `#include "outer.h"\n#define VALUE ${value}`,
      );
      expect(
        await resultOf(await context.createProgram(source, { includeDirs: [folder] })),
      ).to.deep.equal([10 + value]);
    }
  });

  it('places a build error in the source or header as written', async () => {
    const folder = temporaryFolder();
    fs.writeFileSync(join(folder, 'bad.h'), '\n\nconstant int a = inHeader;\n');
    const source = '#include "bad.h"\nkernel void k() {\n  /* é */ int b = inSource;\n}';
    const building = context.createProgram(source, {
      includeDirs: [folder],
      defines: { A: 1, B: 2 },
    });
    const error = await rejection(building, 'clBuildProgram', '/* é */ int b = inSource;');
    expect(error).to.include({ code: 'CL_BUILD_PROGRAM_FAILURE', errno: -11 });
    expect(error.buildLog).to.include('<source>:3:');
    expect(error.diagnostics).to.deep.equal([
      {
        file: join(folder, 'bad.h'),
        line: 3,
        column: 18,
        severity: 'error',
        message: "use of undeclared identifier 'inHeader'",
      },
      {
        line: 3,
        column: 19,
        severity: 'error',
        message: "use of undeclared identifier 'inSource'",
      },
    ]);
    await rejection(context.createProgram('#include "absent.h"'), 'absent.h');
  });

  it('keeps warnings in buildLog', async function () {
    skipUnless(this, context.getPlatformInfo().name !== 'rusticl', 'log for a build that succeeds');
    const program = await context.createProgram(
      `#warning mind the gap ${Date.now()}\n${writing('k', 1)}`,
    );
    expect(program.buildLog).to.match(/<source>:1:.*mind the gap/);
  });

  it('refuses bad arguments by name', async () => {
    for (const source of [undefined, 5, 'k\0e\0', 'int helper(void) { return 1; }'])
      await refusal(context.createProgram(source), 'source');
    await refusal(context.createProgram(ADD, 'add'), 'options');
    await refusal(context.createProgram(ADD, { defines: { A: 'a\nb' } }), 'defines.A');
    await refusal(context.createProgram(ADD, { defines: { 'a b': 1 } }), 'key in defines');
    await refusal(context.createProgram(ADD, { includeDirs: '.' }), 'includeDirs');
  });
});

describe('work sizes', () => {
  const SIZES = `kernel void sizes(global int* out) {
    for (int d = 0; d < 3; d++) if (get_global_id(d) != get_global_offset(d)) return;
    for (int d = 0; d < 3; d++) {
      out[d] = get_global_size(d); out[3 + d] = get_local_size(d); out[6 + d] = get_global_offset(d);
    }
  }`;
  let context;
  beforeEach(async () => (context = await openContext()));

  it('are a number, an array or a Uint32Array', async () => {
    for (const [globalWorkItems, workItemsPerGroup, expected] of [
      [8, 4, [8, 1, 1, 4, 1, 1]],
      [[8, 6], Uint32Array.of(4, 3), [8, 6, 1, 4, 3, 1]],
      [Uint32Array.of(2, 4, 6), [1, 2, 3], [2, 4, 6, 1, 2, 3]],
      [
        [7, 3],
        [0, 1],
        [7, 3, 1],
      ],
      [7, 0, [7, 1, 1]],
    ]) {
      const program = await context.createProgram(SIZES, { globalWorkItems, workItemsPerGroup });
      expect((await resultOf(program, 9, {})).slice(0, expected.length)).to.deep.equal(expected);
    }
  });

  it('can change for one run', async () => {
    const program = await context.createProgram(SIZES, {
      globalWorkItems: 8,
      workItemsPerGroup: 4,
    });
    const options = {
      queue: 0,
      globalWorkItems: [8, 6],
      workItemsPerGroup: [4, 3],
      globalOffset: [5, 9],
    };
    expect(await resultOf(program, 9, options)).to.deep.equal([8, 6, 1, 4, 3, 1, 5, 9, 0]);
    expect(await resultOf(program, 9, 0)).to.deep.equal([8, 1, 1, 4, 1, 1, 0, 0, 0]);
  });

  it('follow reqd_work_group_size unasked', async () => {
    const program = await context.createProgram(
      `__attribute__((reqd_work_group_size(2, 3, 1))) ${SIZES}`,
    );
    expect(program.workGroup.requiredSize).to.deep.equal([2, 3, 1]);
    expect(await resultOf(program, 9, { globalWorkItems: [4, 6] })).to.deep.equal([
      4, 6, 1, 2, 3, 1, 0, 0, 0,
    ]);
    await refusal(resultOf(program, 9, { globalWorkItems: 4 }), 'globalWorkItems', '[2, 3, 1]');
    await refusal(
      resultOf(program, 9, { globalWorkItems: [4, 6], workItemsPerGroup: [1, 1] }),
      'workItemsPerGroup',
      '[2, 3, 1]',
    );
  });

  it('may be 0, and then nothing runs, and arrays may be empty', async () => {
    const program = await context.createProgram(writing('k', 7), {
      globalWorkItems: 0,
      workItemsPerGroup: 4,
    });
    expect(await resultOf(program, 1, {})).to.deep.equal([0]);
    const flat = { globalWorkItems: [3, 0], workItemsPerGroup: 0 };
    expect(await resultOf(program, 1, flat)).to.deep.equal([0]);
    const buffer = await context.createBuffer(4, 'readwrite');
    for (const out of [new Int32Array(0), buffer.subarray(2, 2)]) {
      expect(await context.runProgram(program, { out })).to.include({ kernelExec: 0 });
      program.check({ out });
      await refusal(program.run({ out }, { globalWorkItems: 4 }), 'out');
      expect(() => program.check({ out }, { globalWorkItems: 4 })).to.throw(/Invalid out/);
    }
    await refusal(program.run({ out: 1 }), 'out');
    await refusal(program.tune({ out: buffer }), 'globalWorkItems');
    const one = { globalWorkItems: 1, workItemsPerGroup: 1 };
    expect(await resultOf(program, 1, one)).to.deep.equal([7]);
  });

  it('are refused by name', async () => {
    const program = await context.createProgram(SIZES);
    const tooMany = 2 * program.workGroup.maxSize;
    for (const globalWorkItems of [
      undefined,
      -1,
      1.5,
      '4',
      [],
      sequence(4, () => 1),
      [1, -1],
      [2 ** 40, 2 ** 40],
    ]) {
      await refusal(resultOf(program, 9, { globalWorkItems }), 'globalWorkItems');
    }
    await refusal(context.createProgram(SIZES, { workItemsPerGroup: 4 }), 'globalWorkItems');
    await refusal(
      context.createProgram(SIZES, { globalWorkItems: 10, workItemsPerGroup: 4 }),
      'workItemsPerGroup',
      'divides',
    );
    await refusal(
      resultOf(program, 9, { globalWorkItems: tooMany, workItemsPerGroup: tooMany }),
      'workItemsPerGroup',
      'limit',
    );
    await refusal(
      resultOf(program, 9, { globalWorkItems: [4, 4], workItemsPerGroup: 4 }),
      'workItemsPerGroup',
      'dimensions',
    );
    await refusal(
      resultOf(program, 9, { globalWorkItems: 4, globalOffset: [1, 1] }),
      'globalOffset',
    );
    await refusal(
      resultOf(program, 9, { globalWorkitems: 4 }),
      'key in options',
      'globalWorkitems',
    );
  });
});
