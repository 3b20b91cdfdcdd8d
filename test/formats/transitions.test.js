// The npm package gl-transitions, against a real GL: a sample, or all with NODENCL_ALL_TRANSITIONS.
const { expect } = require('chai');
const { suiteContext } = require('../video/support/context');
const { runGl, transitionJob } = require('./support/gl');
const { chainOf, compileShade, shareWithin } = require('./support/pictures');
const { loadTransitions, picturesFor } = require('./support/transitions');

const SAMPLE = ['cube', 'luma', 'randomsquares'];
const RUNS = [0, 0.23, 0.52, 0.81, 1].map((progress) => ({ progress }));
/** The package's own list misses a comment before the semicolon, and takes a switch's 1 for false. */
const UNLISTED_DEFAULTS = { burn: { color: [0.9, 0.4, 0.2] }, luminance_melt: { direction: true } };
/** The factors with which hashes bring up a float's last digits, on which no two GPUs agree either. */
const AMPLIFIERS = /\b(43758\.5453|12345\.5453|443\.8975|397\.2973|19\.19|127\.1|311\.7)/g;
const calmed = (glsl) => glsl.replace(AMPLIFIERS, (factor) => `0.${factor.replace('.', '')}`);

/** Of a picture's colours: the mean, and the mean step from a pixel to the next. */
function statisticsOf(pixels) {
  const colours = pixels.filter((_, at) => at % 4 < 3);
  const mean = (each) =>
    colours.reduce((sum, code, at) => sum + each(code, at), 0) / colours.length;
  return [mean((code) => code), mean((code, at) => Math.abs(code - (colours[at + 3] ?? code)))];
}

describe('gl-transitions', () => {
  const context = suiteContext();
  const all = loadTransitions();

  /** `[ours, the GL's]` for each run. Only the GL is told the defaults. */
  async function pairsOf(transition, glsl) {
    const pictures = picturesFor(transition);
    const defaults = { ...transition.defaultParams, ...UNLISTED_DEFAULTS[transition.name] };
    const { effect, run } = await compileShade(context, glsl, pictures);
    const { made } = runGl(transitionJob(glsl, pictures, defaults), RUNS);
    const pairs = [];
    for (const [at, values] of RUNS.entries()) pairs.push([await run(values), made[at]]);
    effect.dispose();
    return pairs;
  }

  const leastShare = (pairs) => Math.min(...pairs.map((pair) => shareWithin(...pair, 3)));

  it('makes one kernel of each of the 125', () => {
    expect(all).to.have.length(125);
    for (const transition of all) {
      const { from, ...others } = picturesFor(transition);
      const chains = Object.entries(others).map(([name, each]) => [name, chainOf(name, each)]);
      const chain = chainOf('from', from).shade(transition.glsl, {
        pictures: Object.fromEntries(chains),
      });
      expect(chain.plan(), transition.name).to.have.length(1);
    }
  });

  for (const transition of all) {
    const { name, glsl } = transition;
    if (!process.env.NODENCL_ALL_TRANSITIONS && !SAMPLE.includes(name)) continue;
    it(`runs ${name} within 3 codes on 99% of samples, but for its noise`, async () => {
      const pairs = await pairsOf(transition, glsl);
      if (leastShare(pairs) >= 0.99) return;
      // Its noise must look like the GL's, and with a gentler hash, be the GL's.
      expect(calmed(glsl) !== glsl, `a share of ${leastShare(pairs)}, and no noise`).to.equal(true);
      expect(leastShare([pairs[0], pairs.at(-1)])).to.be.at.least(0.99);
      for (const [ours, theirs] of pairs.map((pair) => pair.map(statisticsOf))) {
        expect(ours[0], 'brightness').to.be.closeTo(theirs[0], 0.05 * theirs[0] + 1);
        expect(ours[1], 'roughness').to.be.closeTo(theirs[1], 0.1 * theirs[1] + 1);
      }
      expect(leastShare(await pairsOf(transition, calmed(glsl)))).to.be.at.least(0.99);
    });
  }
});
