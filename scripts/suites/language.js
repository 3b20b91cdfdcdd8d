const { onlyDrivers } = require('../test-builds');

const prepare = () => onlyDrivers('pocl');

module.exports = {
  language: { files: ['test/language/{reading,results}.test.js'], prepare },
  'language-sweep': {
    slow: true,
    files: ['test/language/{pictures,random,fuzz}.test.js'],
    prepare,
  },
};
