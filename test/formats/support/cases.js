// One or two effects of each format, with their references.
const { runAsC } = require('./dctl');
const { isfJob, runGl, shadertoyJob, transitionJob } = require('./gl');
const { compileShade, effectText, expectAlike, scene } = require('./pictures');

const [FIRST, SECOND, SMALL] = [scene(0), scene(1), scene(2, { width: 31, height: 20 })];
const drawn = (job) => runGl(job).made[0];

/** `defaults` are what the reference is told, where a run has no value. */
const CASES = {
  'wipe.glsl': {
    pictures: { from: FIRST, to: SECOND },
    defaults: { direction: [1, 0.5], softness: 0.2, edgeColor: [0.9, 0.4, 0.1], hasEdge: true },
    runs: [{ progress: 0.4 }, { progress: 0.7, direction: [0, 1], softness: 0.5, hasEdge: false }],
    reference: (...given) => drawn(transitionJob(...given)),
  },
  'push.glsl': {
    pictures: { from: FIRST, to: SECOND, bend: SMALL },
    defaults: { tiles: [2, 1] },
    runs: [{ progress: 0.31 }, { progress: 0.8, tiles: [1, 3] }],
    reference: (...given) => drawn(transitionJob(...given)),
  },
  'glow.fs': {
    pictures: { inputImage: FIRST },
    defaults: { amount: 0.4, tint: [1, 0.8, 0.6, 1], shift: [2, 1], mode: 0, pulses: true },
    runs: [
      {},
      { time: 4, frame: 2, shift: [-3.5, 0] },
      { mode: 5, pulses: false, amount: 0.9, flash: true },
    ],
    reference: (...given) => drawn(isfJob(...given, { size: FIRST })),
  },
  'ripple.glsl': {
    pictures: { iChannel0: FIRST, iChannel1: SMALL },
    runs: [{}, { time: 1.5, frame: 7, mouse: [50, 10, 0, 0] }],
    reference: (...given) => drawn(shadertoyJob(...given)),
  },
  'grade.dctl': {
    pictures: { chain: FIRST },
    runs: [{}, { gain: 0.7, steps: 5, inverts: true, curve: 2, tint: [0.5, 1, 1], frame: 9 }],
    reference: (text, { chain }, values) => runAsC(text, chain, values),
  },
  'emboss.dctl': {
    pictures: { chain: FIRST },
    runs: [{ reach: 5 }],
    reference: (text, { chain }, values) => runAsC(text, chain, values),
  },
};

/** Makes a test of each. */
function itRunsEachFormat(context, options) {
  for (const [name, { pictures, defaults, runs, reference }] of Object.entries(CASES)) {
    it(`runs ${name} as its reference does`, async () => {
      const text = effectText(name);
      const { run } = await compileShade(context, text, pictures, options);
      for (const values of runs)
        expectAlike(await run(values), reference(text, pictures, { ...defaults, ...values }));
    });
  }
}

module.exports = { itRunsEachFormat };
