const { dirname } = require('node:path');
const { expect } = require('chai');
const { filesUnder } = require('../../scripts/files');
const { SUITES } = require('../../scripts/test-suites');

const FILES = filesUnder('test').filter((file) => file.endsWith('.test.js'));

/** As mocha reads it: a folder's own files, or a name with *. */
function filesOf(spec) {
  const pattern = spec.replaceAll('.', '\\.').replaceAll('*', '[^/]*');
  return FILES.filter((file) => dirname(file) === spec || new RegExp(`^${pattern}$`).test(file));
}

const isOption = (spec) => spec.startsWith('-');

function runBy({ files }) {
  const ignored = files.flatMap((spec) => filesOf(/^--ignore=(.*)/.exec(spec)?.[1] ?? ''));
  const named = files.filter((spec) => !isOption(spec)).flatMap(filesOf);
  return named.filter((file) => !ignored.includes(file));
}

describe('the suites', () => {
  it('run every test file in CI, but those of PoCL-Remote', () => {
    const inCi = Object.values(SUITES).filter(({ onDemand }) => !onDemand);
    const run = new Set([...inCi, SUITES.remote].flatMap(runBy));
    expect(FILES.filter((file) => !run.has(file))).to.deep.equal([]);
  });

  it('name no test file that is missing, which mocha only warns of', () => {
    const specs = Object.values(SUITES).flatMap(({ files }) => files);
    const paths = specs.filter((spec) => spec.startsWith('test/'));
    expect(paths.filter((spec) => filesOf(spec).length === 0)).to.deep.equal([]);
  });
});
