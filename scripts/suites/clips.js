// The video command: its quick tests, its longer ones, and those with other releases of FFmpeg.
const { delimiter } = require('node:path');
const { prepareFfmpeg } = require('../platforms/ffmpeg-releases');
const { onlyDrivers } = require('../test-builds');

const LONGER = ['test/command/ffmpeg-*.test.js', 'test/command/shades.test.js'];
const pocl = () => onlyDrivers('pocl');

const withRelease = (version) => ({
  slow: true,
  files: ['test/command/ffmpeg*.test.js'],
  async prepare() {
    const PATH = [await prepareFfmpeg(version), process.env.PATH].join(delimiter);
    return { ...pocl(), PATH };
  },
});

module.exports = {
  clips: { slow: true, files: LONGER, prepare: pocl },
  command: {
    files: ['test/command', ...LONGER.map((files) => `--ignore=${files}`)],
    prepare: pocl,
  },
  ffmpeg4: withRelease('4.3'),
  ffmpeg7: withRelease('7.1'),
};
