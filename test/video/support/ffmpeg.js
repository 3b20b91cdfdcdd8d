const { execFileSync } = require('node:child_process');
const { describeSide } = require('./reference');

/** These are codecs to FFmpeg; the other formats are pixel formats of raw video. */
const CODECS = ['v210', 'r210'];

const inputArguments = (format, width, height) => [
  ...(format === 'v210' ? ['-f', 'v210'] : ['-f', 'rawvideo', '-pix_fmt', format]),
  ...['-video_size', `${width}x${height}`],
];

const outputArguments = (format) =>
  CODECS.includes(format) ? ['-c:v', format] : ['-pix_fmt', format];

const ZSCALE_TRANSFERS = { gamma22: 'bt470m', gamma28: 'bt470bg' };

/** The zscale filter for a conversion between two signals. */
function zscale({ from, to }) {
  const settings = (description, suffix) => {
    const { isRgb, matrix, primaries, transfer, chromaLocation, full } = describeSide(description);
    const curve = ZSCALE_TRANSFERS[transfer] ?? transfer;
    const names = [
      isRgb ? 'gbr' : matrix,
      primaries,
      curve,
      chromaLocation,
      full ? 'full' : 'limited',
    ];
    return names.map((name, n) => `${'mptcr'[n]}${suffix}=${name}`);
  };
  return `zscale=${[...settings(from, 'in'), ...settings(to, ''), 'npl=203'].join(':')}`;
}

/** Output options for a filter graph. zscale's slices have seams, so it gets one thread. */
const filtered = (graph) => ['-filter_threads', '1', '-vf', graph];

/** Runs FFmpeg and returns the raw video that it makes. */
function rawVideo(args, input, cwd) {
  const all = ['-v', 'error', ...args, '-f', 'rawvideo', '-'];
  return execFileSync('ffmpeg', all, { input, cwd, maxBuffer: Infinity });
}

/** One frame through FFmpeg. `extra` holds output options. */
function ffmpegConvert(frame, { width, height, from, to }, extra = []) {
  const source = [...inputArguments(from.format, width, height), '-i', '-'];
  return rawVideo([...source, ...extra, ...outputArguments(to.format)], frame);
}

module.exports = { ffmpegConvert, filtered, inputArguments, outputArguments, rawVideo, zscale };
