const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { node, outputOf, sequence, temporaryFolder } = require('../support');
const { correlation, moments } = require('./support/statistics');

const [WIDTH, HEIGHT] = [192, 128];
const PIXELS = WIDTH * HEIGHT;

describe('the film grain example', () => {
  it('adds new noise to each grey frame, and leaves black alone', async () => {
    const [input, output] = ['in.y4m', 'out.y4m'].map((name) => join(temporaryFolder(), name));
    const frames = [502, 502, 64].flatMap((luma) => [
      Buffer.from('FRAME\n'),
      Buffer.from(new Uint16Array(3 * PIXELS).fill(512).fill(luma, 0, PIXELS).buffer),
    ]);
    const header = `YUV4MPEG2 W${WIDTH} H${HEIGHT} F25:1 Ip A1:1 C444p10\n`;
    writeFileSync(input, Buffer.concat([Buffer.from(header), ...frames]));
    await outputOf(node(['examples/film-grain.js', input, output]));

    const file = readFileSync(output);
    const [first, second, black] = sequence(3, (frame) => {
      const start = file.indexOf('FRAME\n') + 6 + frame * (6 + 6 * PIXELS);
      return sequence(PIXELS, (at) => file.readUInt16LE(start + 2 * at));
    });
    const { mean, variance } = moments(first);
    expect(mean).to.be.closeTo(502, 1);
    // 3% of the 876 codes, and a little more for the grain that each colour has of its own.
    expect(Math.sqrt(variance)).to.be.within(26, 28);
    expect(correlation(first, second)).to.be.closeTo(0, 0.03);
    for (const step of [1, WIDTH])
      expect(correlation(first.slice(step), first.slice(0, -step))).to.be.closeTo(0, 0.03);
    expect(new Set(black)).to.have.all.keys(64);
  });
});
