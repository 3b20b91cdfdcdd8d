// Functions for `shade`, each with its twin in JavaScript.

const SAME = { text: 'Pixel same(Pixel p) { return p; }', twin: () => ({}) };

const GAIN = {
  text: 'Pixel lift(Pixel p, float gain) { p.r *= gain; p.g *= gain; p.b *= gain; return p; }',
  twin: ({ r, g, b }, { gain }) => ({ r: r * gain, g: g * gain, b: b * gain }),
};

/** A helper, a branch and the pixel's place. It has no step for rounding to fall either side of. */
const GRADE = {
  text: `
    float knee(float v) {
      if (v > 0.2f) return 0.2f + 0.5f * (v - 0.2f);
      return v;
    }
    Pixel grade(Pixel p) {
      p.r = knee(p.r) + 0.01f * (p.x % 5);
      if (p.y % 2) p.g = mix(p.g, p.b, 0.25f);
      p.b = pow(fabs(p.b), 1.1f);
      return p;
    }`,
  twin: ({ r, g, b, x, y }) => ({
    r: (r > 0.2 ? 0.2 + 0.5 * (r - 0.2) : r) + 0.01 * (x % 5),
    g: y % 2 ? 0.75 * g + 0.25 * b : g,
    b: Math.abs(b) ** 1.1,
  }),
};

const FADE = {
  text: 'Pixel fade(Pixel p) { p.a *= 0.5f + 0.1f * (p.x % 6); return p; }',
  twin: Object.assign(({ a, x }) => ({ a: a * (0.5 + 0.1 * (x % 6)) }), { setsAlpha: true }),
};

/** A look that bends and mixes the channels, so that the kind of interpolation shows. */
const look = ([r, g, b]) => [
  0.1 + 0.7 * r * r + 0.15 * g * b,
  0.1 + 0.6 * Math.sqrt(g + 0.1) + 0.2 * r * b,
  0.2 + 0.5 * b + 0.15 * Math.sin(5 * r * g),
];

module.exports = { FADE, GAIN, GRADE, SAME, look };
