const { prepareReferences } = require('../../test/formats/support/prepare');
const { onlyDrivers } = require('../test-builds');

const filesOf = (...names) => names.map((name) => `test/formats/${name}.test.js`);
const on = (driver, settings) => async () => ({
  ...onlyDrivers(driver),
  ...(await prepareReferences()),
  ...settings,
});

module.exports = {
  transitions: {
    slow: true,
    files: filesOf('transitions'),
    prepare: on('pocl', { NODENCL_ALL_TRANSITIONS: '1' }),
  },
  'formats-deep': {
    slow: true,
    files: filesOf('language', 'meanings', 'command'),
    prepare: on('pocl'),
  },
  formats: { files: filesOf('refusals', 'portable', 'transitions'), prepare: on('pocl') },
  'formats-oclgrind': {
    slow: true,
    files: filesOf('portable'),
    prepare: on('oclgrind', { OCLGRIND_CHECK_API: '1' }),
    complaint: /runtime error detected|Invalid (read|write)|Unaligned/,
  },
  'formats-rusticl': { slow: true, files: filesOf('portable'), prepare: on('rusticl') },
};
