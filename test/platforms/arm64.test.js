// The arm64 binary, under qemu. ARM64_NODE is the command that runs Node there.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { execute, outputOf, ROOT } = require('../support');

const arm64Node = (...args) =>
  outputOf(execute(process.env.ARM64_NODE, args, { timeout: 600_000 }));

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
});
