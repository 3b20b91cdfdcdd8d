// What the front end makes of a source before any device sees it.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { refusal, rejection, temporaryFolder } = require('../support');
const { floatPicture } = require('./support/floats');

const { chain } = floatPicture('in', 2, 2, () => [0, 0, 0, 1]);
const planning = async (text, options) => chain.shade(text, options).plan();
const within = (body) => `Pixel f(Pixel p) {\n  ${body}\n  return p;\n}`;

describe('the language: reading a shade', function () {
  it('takes the first function that nothing calls', async function () {
    const text = 'Pixel legal(Pixel p) { return p; }\nPixel look(Pixel p) { return legal(p); }';
    expect((await planning(text))[0]).to.include('shade look');
    expect((await planning(text, { name: 'legal' }))[0]).to.include('shade legal');
  });

  it('refuses a function that forgets to return its pixel', async function () {
    const error = await rejection(
      planning('Pixel f(Pixel p) {\n  p.r = 1;\n}'),
      'without returning',
    );
    expect(error.diagnostics[0]).to.include({ line: 3, severity: 'error' });
  });

  for (const [habit, hint] of [
    ['p.r = abs(p.r);', 'fabs'],
    ['p.rgb = abs(p.rgb);', 'fabs'],
    ['p.r = saturate(p.r);', 'clamp(x, 0, 1)'],
    ['p.r = lerp(p.r, p.g, 0.5f);', 'mix'],
    ['p.r = fract(p.r);', 'floor'],
    ['p.r = p.g % 2;', 'fmod'],
    ['vec3 c = p.rgb;', 'float3'],
    ['p.rgb = float3(1, 2, 3);', '(float3)(...)'],
    ['p.r = powf(p.r, 2);', 'it is pow'],
  ]) {
    it(`hints at ${hint} for ${habit}`, () =>
      rejection(planning(within(habit)), '<shade>:2:', hint));
  }

  it('blames a header for its own errors', async function () {
    const folder = temporaryFolder();
    const header = join(folder, 'look.h');
    fs.writeFileSync(header, '// Curves.\nfloat bend(float v) { return v * gian; }\n');
    const text = `#include "look.h"\n${within('')}`;
    const error = await rejection(planning(text, { file: join(folder, 'look.cl') }), 'v * gian');
    expect(error.diagnostics[0]).to.include({ file: header, line: 2, column: 34 });
    await rejection(planning(text), '<shade>:1:', "'look.h' file not found");
  });

  it('refuses a range or a default that makes no sense', async function () {
    const taking = (parameter) => planning(`Pixel f(Pixel p, ${parameter}) { return p; }`);
    await rejection(taking('[[range(4, 0)]] float by'), 'from the least to the most');
    await rejection(taking('[[range(0, 4)]] float by = 5'), 'within the range');
    await rejection(taking('float by = p.r'), ':1:');
  });

  it('names a picture that is missing, spare or no chain', async function () {
    const text = 'Pixel f(Pixel p, Picture other) { return pixelAt(other, 0, 0); }';
    await refusal(planning(text), 'pictures.other');
    await refusal(planning(text, { pictures: { other: chain, spare: chain } }), 'key of pictures');
    await refusal(planning(text, { pictures: { other: Buffer.alloc(4) } }), 'pictures.other');
    await rejection(
      planning(text.replace('0, 0', '0.5f, 0'), { pictures: { other: chain } }),
      'sampleAt',
    );
  });

  it('fuses a picture that is read only at the pixel being made', async function () {
    const reading = (place) =>
      planning(`Pixel f(Pixel p, Picture other) { return pixelAt(other, ${place}); }`, {
        pictures: { other: chain.shade(within('p.r *= p.g;')) },
      });
    expect(await reading('p.x, p.y')).to.have.length(1);
    expect(await reading('p.y, p.x')).to.have.length(2);
  });

  it('can parse the body of every built-in function', function () {
    const { pictureLibrary } = require('../../dist/video/steps/shade/formats/pictures');
    const routines = [];
    for (let { scope } = pictureLibrary(); scope; scope = scope.outer)
      routines.push(...[...scope.names.values()].flatMap(({ overloads = [] }) => overloads));
    expect(routines.length).to.be.above(200);
    for (const { body, token } of routines) expect(() => body?.(), token.text).not.to.throw();
  });
});
