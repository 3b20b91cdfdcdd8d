// One chain, written once, for both the library and the float64 reference.

const { source } = require('nodencl/video');
const { assertPlanesClose } = require('./compare');
const { FORMATS, mildNoise, pack, unpack } = require('./pictures');
const { describeSide, toCodes } = require('./reference');
const { follow } = require('./reference-steps');

/** The text of a .cube file, from tables `{ size, low?, high?, at(rgb) }` whose `at` takes 0 to 1. */
function cubeText({ shaper, cube }) {
  const [header, rows] = [[], []];
  for (const [table, axes] of [
    [shaper, 1],
    [cube, 3],
  ]) {
    if (!table) continue;
    const { size, low = 0, high = 1, at } = table;
    header.push(`LUT_${axes}D_SIZE ${size}`);
    if (low !== 0 || high !== 1) header.push(`LUT_${axes}D_INPUT_RANGE ${low} ${high}`);
    for (let n = 0; n < size ** axes; n++) {
      const point = [0, 1, 2].map((c) => (Math.floor(n / size ** (c % axes)) % size) / (size - 1));
      rows.push(
        at(point)
          .map((value) => value.toFixed(7))
          .join(' '),
      );
    }
  }
  return [...header, ...rows, ''].join('\n');
}

class Recipe {
  constructor(fields) {
    Object.assign(this, fields);
  }

  #then(name, options, chain) {
    const frames = { ...this.frames, ...options.other?.frames };
    return new Recipe({ ...this, chain, frames, steps: [...this.steps, { name, options }] });
  }

  /** `twin(pixel, values)` is `text` in JavaScript, and returns the fields that change. */
  shade({ text, twin }, options = {}) {
    return this.#then('shade', { ...options, twin }, this.chain.shade(text, options));
  }

  lut(tables) {
    return this.#then('lut', tables, this.chain.lut(cubeText(tables)));
  }

  toneMap(options) {
    return this.#then('toneMap', options, this.chain.toneMap(options));
  }

  scale(options) {
    return this.#then('scale', options, this.chain.scale(options));
  }

  crop(options) {
    return this.#then('crop', options, this.chain.crop(options));
  }

  pad(options) {
    return this.#then('pad', options, this.chain.pad(options));
  }

  overlay(other, options) {
    return this.#then('overlay', { ...options, other }, this.chain.overlay(other.chain, options));
  }

  mix(other, options) {
    return this.#then('mix', { ...options, other }, this.chain.mix(other.chain, options));
  }

  /** The description of the output, whose missing keys follow the chain. */
  #outputFor(output) {
    const { format, colour, range, chromaLocation, alpha } = this.description;
    const mapped = this.steps.findLast(({ name }) => name === 'toneMap')?.options.to;
    const isSameKind = FORMATS[output.format ?? format].isRgb === FORMATS[format].isRgb;
    return {
      format,
      colour: mapped ?? colour,
      range: isSameKind ? range : undefined,
      chromaLocation,
      alpha,
      ...output,
    };
  }

  /** The planes of codes that the library makes, over bytes that show where it wrote nothing. */
  async render(context, output = {}, values = {}) {
    const effect = await this.chain.compile(context, output);
    const frame = Buffer.alloc(effect.outputBytes, 0xa5);
    await effect.run({ ...this.frames, ...values, output: frame });
    effect.dispose();
    return unpack(effect.output.format, frame, effect.output.width, effect.output.height);
  }

  exactly(output = {}, values = {}) {
    const target = describeSide(this.#outputFor(output));
    return toCodes(follow(this, target, values), target);
  }

  /** Codes may be off by their own rounding and a quarter of a ten-bit code. */
  async check(context, output = {}, values = {}) {
    const { depth } = FORMATS[this.#outputFor(output).format];
    const tolerance = depth === 32 ? 2e-4 : 0.5 + 0.25 * 2 ** (depth - 10);
    assertPlanesClose(
      await this.render(context, output, values),
      this.exactly(output, values),
      tolerance,
    );
  }
}

/** A source of 'v210 bt2020 full', holding `codes` (or `codes(format, width, height)`), or mild noise. */
function given(name, words, width, height, { codes, ...others } = {}) {
  const [format, colour = 'bt709', range] = words.split(' ');
  const description = { format, colour, range, width, height, ...others };
  const seed = [...name].reduce((sum, letter) => 31 * sum + letter.charCodeAt(0), 7) % 2 ** 30;
  const planes = Array.isArray(codes)
    ? codes
    : codes
      ? codes(format, width, height)
      : mildNoise(format, width, height, seed);
  const frames = { [name]: pack(format, planes) };
  return new Recipe({
    description,
    codes: planes,
    steps: [],
    frames,
    chain: source(name, description),
  });
}

module.exports = { cubeText, given };
