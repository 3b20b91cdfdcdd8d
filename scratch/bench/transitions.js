// The processor time of gl-transitions at 1080p RGBA, against llvmpipe's. On each side a frame is
// two pictures in from memory, and one out to memory. `transitions:all` takes all, and not a sample.
const { clContext } = require('nodencl');
const { runGl, transitionJob } = require('../../test/formats/support/gl');
const { compileShade, scene } = require('../../test/formats/support/pictures');
const { prepareReferences } = require('../../test/formats/support/prepare');
const { loadTransitions, picturesFor } = require('../../test/formats/support/transitions');
const { quantile } = require('../statistics');
const { atMost, picked, table, three } = require('./tables');

const SIZE = { width: 1920, height: 1080 };
const PROGRESS = [0.1, 0.3, 0.5, 0.7, 0.9];
const ONE_IN = 4;
const MOST_SHARE = 2 / 3;

/** The first frame is not counted on either side, since a driver finishes its build there. */
function llvmpipeMs({ glsl, defaultParams }, pictures) {
  const frame = (progress) =>
    `upload _from upload _to value progress 1 ${progress} draw output read output -`;
  const commands = [frame(0.5), 'clock', ...PROGRESS.map(frame), 'clock'];
  const { printed } = runGl({ ...transitionJob(glsl, pictures, defaultParams), commands });
  const [start, end] = printed.split('\n').map(Number);
  return (end - start) / PROGRESS.length;
}

async function oursMs(context, { glsl }, pictures) {
  const { effect, run } = await compileShade(context, glsl, pictures);
  const output = await run({ progress: 0.5 });
  const start = process.cpuUsage();
  for (const progress of PROGRESS) await run({ progress, output });
  const { user, system } = process.cpuUsage(start);
  effect.dispose();
  return (user + system) / 1000 / PROGRESS.length;
}

async function measure(names) {
  Object.assign(process.env, await prepareReferences());
  const all = loadTransitions();
  const wanted = picked(names, ['all', ...all.map(({ name }) => name)]);
  const chosen = all.filter(({ name }, at) =>
    names ? wanted.includes(name) || wanted.includes('all') : at % ONE_IN === 0,
  );
  const [from, to] = [scene(0, SIZE), scene(1, SIZE)];
  const context = new clContext();
  const data = [];
  for (const transition of chosen) {
    const pictures = picturesFor(transition, from, to);
    const [ours, gl] = [
      await oursMs(context, transition, pictures),
      llvmpipeMs(transition, pictures),
    ];
    const { name } = transition;
    data.push({ name, oursMs: three(ours), llvmpipeMs: three(gl), share: three(ours / gl) });
  }
  await context.close();
  const shares = data.map(({ share }) => share);
  const ranked = data.toSorted((first, second) => first.share - second.share);
  const rows = Object.entries({ Best: 0, Median: 0.5, Worst: 1 }).map(([rank, part]) => {
    const each = ranked[Math.round(part * (ranked.length - 1))];
    return [`${rank} of ${data.length}`, each.name, each.oursMs, each.llvmpipeMs, each.share];
  });
  const heading = ['By share', 'Transition', 'nodencl, ms', 'llvmpipe, ms', 'Share'];
  return {
    data,
    tables: { transitions: table(heading, rows) },
    targets: [
      atMost("the median transition's share of llvmpipe's time", quantile(shares, 0.5), MOST_SHARE),
    ],
  };
}

module.exports = { measure };
