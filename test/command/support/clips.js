// Small clips whose frames say which they are, and what FFmpeg finds in a file.
const { createClip, openClip } = require('nodencl/video');
const { workspace } = require('.');

const TAGGED = '-color_primaries bt709 -color_trc bt709 -colorspace bt709';
const [DARKEST, STEP, LEVELS] = [24, 4, 50];

/** Flat frames, whose luma is their number, round and round. `more` is further filters. */
const counting = (rate, seconds, more = '') =>
  `-f lavfi -i color=s=64x64:r=${rate}:d=${seconds},geq=${DARKEST}+${STEP}*mod(N\\,${LEVELS}):128:128${more}`;
const numberOf = (luma) => Math.round((luma - DARKEST) / STEP);
const numbered = (indices) => indices.map((index) => index % LEVELS);
/** Silence, and from `at`, a tone. */
const beep = (at, seconds) =>
  `-f lavfi -i aevalsrc=gte(t\\,${at})*sin(6000*t)/2:d=${seconds}:s=48000`;

/** A workspace, with the ways to copy and to judge clips. Copying needs no device. */
function studio(files) {
  const space = workspace(files);
  const { pathOf, launch, ffmpeg } = space;

  async function ask(name, options) {
    const args = ['-v', 'quiet', '-of', 'json', ...options.split(' '), pathOf(name)];
    return JSON.parse((await launch('ffprobe', args)).stdout);
  }

  const decode = async (name, options) =>
    (await ffmpeg(['-i', pathOf(name), ...options.split(' '), '-'])).stdout;

  /** Each frame's timestamp and number. */
  async function framesOf(name) {
    const [{ frames }, lumas] = await Promise.all([
      ask(name, '-select_streams V:0 -show_entries frame=best_effort_timestamp_time'),
      decode(name, '-map 0:V:0 -vsync passthrough -vf extractplanes=y,crop=1:1:8:8 -f rawvideo'),
    ]);
    const times = frames.map((frame) => Number(frame.best_effort_timestamp_time));
    return { times, numbers: [...lumas].map(numberOf) };
  }

  /** The timestamps at which the first sound track starts, turns loud, and ends. */
  async function soundOf(name) {
    const [{ frames }, bytes] = await Promise.all([
      ask(name, '-select_streams a:0 -show_entries frame=best_effort_timestamp_time'),
      decode(name, '-map 0:a:0 -ac 1 -ar 48000 -f s8'),
    ]);
    const start = Number(frames[0].best_effort_timestamp_time);
    const loud = new Int8Array(bytes).findIndex((sample) => Math.abs(sample) > 24);
    return { start, beep: start + loud / 48000, end: start + bytes.length / 48000 };
  }

  /** Gives `each` every frame, and resolves to the clip and its notes. */
  async function readClip(name, options, each) {
    const notes = [];
    const logger = { warn: (note) => /Guessing/.test(note) || notes.push(note) };
    const clip = await openClip(pathOf(name), { logger, ...options });
    try {
      const take = await each(clip, logger);
      const frame = Buffer.alloc(clip.frameBytes);
      while (await clip.readInto(frame)) await take(frame);
    } finally {
      await clip.close();
    }
    return { clip, notes };
  }

  /** All that `openClip` gives. */
  async function open(name, options) {
    const [frames, times] = [[], []];
    const read = await readClip(name, options, (clip) => (frame) => {
      frames.push(Buffer.from(frame));
      times.push(clip.time);
    });
    return { ...read, frames, times, numbers: frames.map((frame) => numberOf(frame[0])) };
  }

  /** With `isUntimed`, the frames are written with no times. */
  async function copy(from, to, { reading, isUntimed, ...writing } = {}) {
    let output;
    try {
      const read = await readClip(from, reading, async (clip, logger) => {
        output = await createClip(pathOf(to), { like: clip, overwrite: true, logger, ...writing });
        return (frame) => output.write(frame, isUntimed ? undefined : clip);
      });
      await output.close();
      return { ...read, output };
    } finally {
      await output?.abort();
    }
  }

  return { ...space, ask, copy, decode, framesOf, open, soundOf };
}

module.exports = { beep, counting, numbered, studio, TAGGED };
