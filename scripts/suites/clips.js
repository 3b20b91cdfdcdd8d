// The video command's longer tests, and those with other releases of FFmpeg.
const { delimiter } = require('node:path');
const { prepareFfmpeg } = require('../platforms/ffmpeg-releases');
const { onlyDrivers } = require('../test-builds');

const withRelease = (version) => ({
  slow: true,
  files: ['test/command/ffmpeg*.test.js'],
  async prepare() {
    const PATH = [await prepareFfmpeg(version), process.env.PATH].join(delimiter);
    return { ...onlyDrivers('pocl'), PATH };
  },
});

module.exports = { ffmpeg4: withRelease('4.3'), ffmpeg7: withRelease('7.1') };
