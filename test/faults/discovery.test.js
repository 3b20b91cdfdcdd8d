// Systems on which a device would be missing, or claim more than it can do.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { node, outputOf, ROOT, temporaryFolder } = require('../support');

const RUN_A_KERNEL = `const { clContext } = require('nodencl');
  const context = new clContext({}, { warn() {} });
  (async () => {
    const program = await context.createProgram('kernel void k(global uchar* a) { *a = 7; }', { globalWorkItems: 1 });
    const a = await context.createBuffer(1, 'readwrite');
    await program.run({ a });
    await a.hostAccess('readonly');
    console.log(a[0], a.bufType, context.device.svmCapabilities.length);
  })().catch((error) => console.log(error.message));`;

const runKernel = (env) => outputOf(node(['-e', RUN_A_KERNEL], { env }));

describe('a loader with no SVM functions', () => {
  it('makes a device that claims SVM count as having none', async () => {
    // The test driver, with those functions exported under other names.
    const library = join(temporaryFolder(), 'loader.so');
    const bytes = fs.readFileSync(process.env.NODENCL_LIBRARY, 'latin1');
    fs.writeFileSync(library, bytes.replace(/(?<=cl[A-Za-z]*)SVM/g, 'XYZ'), 'latin1');
    const env = { TEST_DRIVER_STRICT: undefined };
    expect(await runKernel(env)).to.equal('7 fine 3\n');
    expect(await runKernel({ ...env, NODENCL_LIBRARY: library })).to.equal('7 none 0\n');
  });
});

describe('PoCL with a HOME that cannot be written', () => {
  // Not even root can make a folder in a file.
  const unwritable = join(ROOT, 'package.json');
  const homeless = () => ({
    HOME: unwritable,
    TMPDIR: temporaryFolder(),
    XDG_CACHE_HOME: undefined,
    POCL_CACHE_DIR: undefined,
  });
  const cacheIn = ({ TMPDIR }) => join(TMPDIR, `nodencl-pocl-${process.geteuid()}`);

  it('works, with a private cache', async () => {
    const env = homeless();
    expect(await runKernel(env)).to.match(/^7 /);
    expect(fs.readdirSync(cacheIn(env))).to.not.be.empty;
    expect(fs.statSync(cacheIn(env)).mode & 0o777).to.equal(0o700);
  });

  it('takes no cache that others can write, and names POCL_CACHE_DIR', async () => {
    const env = homeless();
    fs.mkdirSync(cacheIn(env));
    fs.chmodSync(cacheIn(env), 0o777);
    expect(await runKernel(env))
      .to.include('Set POCL_CACHE_DIR')
      .and.not.include('pocl-opencl-icd');
    expect(fs.readdirSync(cacheIn(env))).to.be.empty;
  });

  it("keeps the user's own POCL_CACHE_DIR, and names it when it is wrong", async () => {
    const output = await runKernel({ ...homeless(), POCL_CACHE_DIR: join(unwritable, 'cache') });
    expect(output).to.include(`POCL_CACHE_DIR is set to ${unwritable}`);
  });
});

describe("PoCL's single-channel half images", () => {
  it('are refused in every version', async () => {
    const script = `new (require('nodencl').clContext)({}, { warn() {} })
      .createBuffer(2, 'readonly', 'none', { width: 1, height: 1, format: { channels: 'R', type: 'half' } })
      .then(() => console.log('taken'), (error) => console.log(error.parameter))`;
    for (const version of ['3.1', '6.0', '12.0']) {
      const env = { TEST_DRIVER_VERSION: `OpenCL 3.0 PoCL ${version}` };
      expect(await outputOf(node(['-e', script], { env })), version).to.equal('imageDims.format\n');
    }
  });
});
