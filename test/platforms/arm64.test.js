// The arm64 binary, under qemu. ARM64_NODE is the command that runs Node there.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { execute, outputOf, ROOT } = require('../support');

const arm64Node = (...args) =>
  outputOf(execute(process.env.ARM64_NODE, args, { timeout: 600_000 }));

/** Halves the signal of white v210, and prints the luma of a pixel on each side of x = 24. */
const EFFECT = `import { clContext } from 'nodencl';
  import { source } from 'nodencl/video';
  const context = new clContext({}, { warn() {} });
  const effect = await source('clip', { format: 'v210', width: 48, height: 2, colour: 'bt709' })
    .shade('Pixel dim(Pixel p, float by) { if (p.x >= 24) { p.r *= by; p.g *= by; p.b *= by; } return p; }', { in: 'signal' })
    .compile(context, { format: 'yuv422p10le' });
  const words = [512 | (940 << 10) | (512 << 20), 940 | (512 << 10) | (940 << 20)];
  const clip = Buffer.from(Uint32Array.from({ length: 64 }, (_, index) => words[index % 2]).buffer);
  const output = await context.createBuffer(effect.outputBytes, 'writeonly');
  await effect.run({ clip, output, by: 0.5 });
  await output.hostAccess('readonly');
  console.log(output.as(Uint16Array).subarray(23, 25).join());
  await context.close();`;

describe('on arm64', function () {
  this.timeout(600_000);

  it("runs the README's example with the prebuilt binary", async () => {
    const readme = fs.readFileSync(join(ROOT, 'README.md'), 'utf8');
    const [, example] = /^```js\n(import [^`]*createProgram[^]*?)^```/m.exec(readme);
    const [, promised] = /console\.log\(.*\); \/\/ (\d+)/.exec(example);
    const binary =
      "process.report.getReport().sharedObjects.find((path) => path.endsWith('.node'))";
    expect(
      await arm64Node('--input-type=module', '-e', `${example}; console.log(${binary});`),
    ).to.equal(`${promised}\n${join(ROOT, 'prebuilds/linux-arm64/nodencl.node')}\n`);
  });

  it('runs an effect', async () => {
    expect(await arm64Node('--input-type=module', '-e', EFFECT)).to.equal(`940,${64 + 876 / 2}\n`);
  });

  it("lets go of the caller's memory", async () => {
    const test = ['test/functional/callers-memory.test.js', '-g', 'is let go after'];
    const report = await arm64Node(require.resolve('mocha/bin/mocha.js'), '--fail-zero', ...test);
    expect(report)
      .to.match(/[1-9]\d* passing/)
      .and.not.include('pending');
  });
});
