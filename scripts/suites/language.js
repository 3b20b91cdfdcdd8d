const { onlyDrivers } = require('../test-builds');

const filesOf = (...names) => names.map((name) => `test/language/${name}.test.js`);
const prepare = () => onlyDrivers('pocl');

module.exports = {
  language: { files: filesOf('reading', 'results'), prepare },
  'language-sweep': {
    slow: true,
    files: filesOf('pictures', 'random', 'fuzz'),
    prepare,
  },
};
