const { suiteContext } = require('../video/support/context');
const { itRunsEachFormat } = require('./support/cases');

describe('each format', () => itRunsEachFormat(suiteContext()));
