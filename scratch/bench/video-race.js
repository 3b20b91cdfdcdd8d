// One video job against FFmpeg: whole process against whole process, the same frames of the same
// files, output discarded, nothing subtracted.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { availableParallelism, devNull, totalmem } = require('node:os');
const { join } = require('node:path');
const { describeFormat } = require('nodencl/video');
const { ROOT } = require('../../scripts/files');
const { inputArguments } = require('../../test/video/support/ffmpeg');
const { unpack } = require('../../test/video/support/pictures');
const { prepareInputs, writeInput } = require('./video-inputs');
const { HD, INPUTS } = require('./video-jobs');

const LEAST_SECONDS = 4;
const ROUNDS = 2;
const TRIAL_FRAMES = 24;
const FIRST_FRAMES = 400;
const CORES = `${availableParallelism()}`;
const FRAME_BYTES = 5120 * HD.height;
/** The command cannot go round a short file, so it has a long one, which must stay in memory. */
const LONG_CLIP = 'long.v210';
const MOST_LONG_FRAMES = Math.floor(totalmem() / 3 / FRAME_BYTES);

/** Stops glibc returning each frame's memory, whose page faults would swamp FFmpeg's real work. */
const KEEP_MEMORY = {
  MALLOC_ARENA_MAX: '1',
  MALLOC_MMAP_MAX_: '0',
  MALLOC_TRIM_THRESHOLD_: `${2 ** 31}`,
};

/** From before the process starts until it has ended. */
function secondsOf(folder, [file, ...args], env) {
  const start = performance.now();
  const options = { cwd: folder, encoding: 'utf8', env: { ...process.env, ...env } };
  const { status, stderr, error } = spawnSync(file, args, options);
  if (status !== 0) throw error ?? new Error(`${file} ${args.join(' ')} failed:\n${stderr}`);
  return (performance.now() - start) / 1000;
}

/** Returns a function that runs our side. */
function ourSide(folder, name, { inputs, command }) {
  let written;
  return (frames, output = devNull, env = {}) => {
    if (!command) {
      return secondsOf(
        folder,
        [process.execPath, join(__dirname, 'video-job.js'), name, frames, output],
        env,
      );
    }
    if (written !== frames) writeInput(inputs[0], join(folder, LONG_CLIP), (written = frames));
    const words = ['video', LONG_CLIP, output, '--overwrite', ...command.split(' ')];
    return secondsOf(
      folder,
      [process.execPath, join(ROOT, 'dist', 'cli', 'main.js'), ...words],
      env,
    );
  };
}

/** The same for FFmpeg. With no `threadType`, it runs as it does when given only the graph. */
function theirSide(folder, { inputs, command }, graph, threadType) {
  const tuning = (...words) => (threadType ? words : []);
  const reading = inputs.flatMap((name) => {
    const { format, width, height, isStill } = INPUTS[name];
    return [
      ...tuning('-threads', CORES, '-thread_type', threadType),
      ...(isStill || command ? [] : ['-stream_loop', '-1']),
      ...inputArguments(format, width, height),
      ...['-i', command ? LONG_CLIP : name],
    ];
  });
  const filtering = [...tuning('-filter_complex_threads', CORES), '-filter_complex', graph];
  const encoding = ['-c:v', 'v210', ...tuning('-threads', CORES)];
  const run = (frames, output) => {
    const writing = ['-frames:v', frames, '-f', ...(output ? ['rawvideo', output] : ['null', '-'])];
    const args = [
      '-nostdin',
      '-v',
      'error',
      '-y',
      ...reading,
      ...filtering,
      ...encoding,
      ...writing,
    ];
    return secondsOf(folder, ['ffmpeg', ...args], threadType && KEEP_MEMORY);
  };
  return Object.assign(run, { graph, threadType });
}

function fastestOf(sides) {
  const times = sides.map((run) => Math.min(run(TRIAL_FRAMES), run(TRIAL_FRAMES)));
  return sides[times.indexOf(Math.min(...times))];
}

/** For each plane of two frames, their peak signal-to-noise ratio. */
function decibelsBetween({ format, width, height }, ...frames) {
  const peak = 2 ** describeFormat(format).depth - 1;
  const [ours, theirs] = frames.map((frame) => unpack(format, frame, width, height));
  return ours.map(({ values }, c) => {
    const error = values.reduce((sum, code, n) => sum + (code - theirs[c].values[n]) ** 2, 0);
    return 10 * Math.log10((peak ** 2 * values.length) / error);
  });
}

/** Throws unless both sides make much the same picture, in each plane. */
function checkAgreement(folder, sides, { title, decibels = 40 }) {
  const frames = sides.map((run) => {
    run(4, 'sample.v210');
    return fs.readFileSync(join(folder, 'sample.v210')).subarray(2 * FRAME_BYTES);
  });
  decibelsBetween({ format: 'v210', ...HD }, ...frames).forEach((found, c) => {
    if (!(found >= decibels))
      throw new Error(`${title}: plane ${c} is only ${found} dB from FFmpeg's`);
  });
}

/** The two take turns, and each side's best time counts, since all noise adds to it. */
function timeBoth(ours, theirs, frames, mostFrames) {
  const times = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const seconds = ours(frames);
    if (seconds < LEAST_SECONDS && frames < mostFrames) {
      // Start-up makes a short run look slow, so this aims past the mark.
      const aim = LEAST_SECONDS * (seconds < LEAST_SECONDS / 2 ? 1.5 : 1.2);
      return timeBoth(
        ours,
        theirs,
        4 * Math.ceil(Math.min((frames * aim) / seconds, mostFrames) / 4),
        mostFrames,
      );
    }
    times[0].push(seconds);
    times[1].push(theirs(frames));
  }
  const [oursMs, ffmpegMs] = times.map((all) => (1000 * Math.min(...all)) / frames);
  return { frames, oursMs, ffmpegMs, ratio: ffmpegMs / oursMs };
}

function race(folder, name, job) {
  prepareInputs(folder, job.inputs);
  const ours = ourSide(folder, name, job);
  ours(TRIAL_FRAMES);
  const theirs = fastestOf(
    job.graphs.flatMap((graph) =>
      ['slice', 'frame'].map((type) => theirSide(folder, job, graph, type)),
    ),
  );
  checkAgreement(folder, [ours, theirs], job);
  const times = timeBoth(ours, theirs, FIRST_FRAMES, job.command ? MOST_LONG_FRAMES : Infinity);
  const { graph, threadType } = theirs;
  const untunedMs = (1000 * theirSide(folder, job, graph)(times.frames)) / times.frames;
  fs.rmSync(join(folder, LONG_CLIP), { force: true });
  return { name, work: job.title, ...times, untunedMs, least: job.target, graph, threadType };
}

/** Seconds for a process to make one frame, when the driver has nothing in its cache. */
function coldStart(folder, name, job) {
  prepareInputs(folder, job.inputs);
  const cache = fs.mkdtempSync(join(folder, 'cache-'));
  return ourSide(folder, name, job)(1, devNull, { POCL_CACHE_DIR: cache });
}

module.exports = { coldStart, decibelsBetween, KEEP_MEMORY, race, secondsOf };
