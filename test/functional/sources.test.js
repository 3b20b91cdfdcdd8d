// What people pass to createProgram besides plain text in the newest language.
const vm = require('node:vm');
const { gzipSync } = require('node:zlib');
const { expect } = require('chai');
const { openContext, refusal, rejection } = require('../support');
const { ADD } = require('../support/kernels');

/** The header of a module of version 1.0, and its first capability. */
const SPIRV = Uint32Array.of(0x07230203, 0x10000, 0, 1, 0, 0x20011, 6);
const bytesOf = (words) => Buffer.from(words.slice().buffer);

describe('source', () => {
  let context;
  beforeEach(async () => (context = await openContext()));

  it('that is no OpenCL C text is refused as what it is', async () => {
    for (const [source, what] of [
      [bytesOf(SPIRV), 'a SPIR-V module'],
      [bytesOf(SPIRV).swap32(), 'a SPIR-V module'],
      [bytesOf(SPIRV).toString(), 'a SPIR-V module'],
      [SPIRV, 'a SPIR-V module'],
      [Buffer.from('BC\xc0\xde5\x14\0\0', 'latin1'), 'LLVM bitcode'],
      [Buffer.from('\x7fELF\x02\x01\x01\0'), 'a compiled binary'],
      [gzipSync(ADD), 'a compressed file'],
      [bytesOf(Uint32Array.of(0xfeff, 0x6b)), 'UTF-32'],
      [Buffer.from(`${ADD}\0`), 'a NUL'],
      [`${ADD}\0`, 'no NUL'],
      ['C:\\my kernels\\add.cl', 'read the file first'],
    ]) {
      const error = await refusal(context.createProgram(source), 'source', what);
      expect(error.message).not.to.include('UTF-16');
    }
    const misread = Buffer.from(ADD, 'utf16le').toString();
    await refusal(context.createProgram(misread), 'source', 'pass a UTF-16 file as a Buffer');
  });

  it('may be UTF-8 with a mark, and a comment added in Latin-1', async () => {
    const [first, second] = [`\uFEFF// größe\n${ADD}`, '// µ'];
    const file = Buffer.concat([Buffer.from(first), Buffer.from(second, 'latin1')]);
    expect((await context.createProgram(file)).kernelSource).to.equal(first + second);
  });

  it('gets a warning for a misspelt option, and none for a foreign one', async () => {
    await context.createProgram(ADD, { define: { FAST: 1 }, label: 'mine' });
    expect(context.logger.lines.warn).to.deep.equal([
      "createProgram: the option 'define' is ignored. Is it 'defines'?",
    ]);
  });

  it('may be bytes from another realm', async () => {
    const foreign = vm.runInNewContext('Uint8Array').from(Buffer.from(ADD));
    expect((await context.createProgram(foreign)).kernelSource).to.equal(ADD);
  });

  it('that is only valid as OpenCL C 1.2 is built as that', async () => {
    // Later languages have taken these names.
    const source = `typedef int memory_scope;
      kernel void k(global int* out) { memory_scope pipe = 12; *out = pipe; }`;
    const out = new Int32Array(1);
    await (await context.createProgram(source)).run({ out }, { globalWorkItems: 1 });
    expect(out[0]).to.equal(12);
    const misspelt = await rejection(context.createProgram(source.replace('= pipe', '= pip')));
    expect(misspelt.diagnostics.filter(({ severity }) => severity === 'error')).to.have.length(1);
  });

  it('that fails alike in both languages gets the errors of the newest', async () => {
    const source = `#if __OPENCL_C_VERSION__ > 120
      #error newer
      #else
      #error older
      #endif`;
    const probe = await context.createProgram(
      'kernel void k(global int* out) { *out = __OPENCL_C_VERSION__; }',
    );
    const out = new Int32Array(1);
    await probe.run({ out }, { globalWorkItems: 1 });
    await rejection(context.createProgram(source), out[0] > 120 ? 'newer' : 'older');
    await rejection(context.createProgram(source, { buildOptions: '-cl-std=CL1.2' }), 'older');
  });
});
