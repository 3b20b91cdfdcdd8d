// Users test their own code with these, which run it in another realm, or fake its timers.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { installNpmTools } = require('../../scripts/npm-tools');
const { execute, outputOf } = require('../support');
const { nodeOfVersion, projectWithRelease } = require('./support/project');

const LOAD = "const modules = [require('nodencl'), require('nodencl/video')];";
const SCENARIO = "require('./scenario')(...modules)";

const withFakeTimers = (fake) => ({ before: `${fake}; ${LOAD}`, after: `${LOAD} ${fake};` });

describe('the package under test runners', function () {
  this.timeout(900_000);
  let project;

  before(async () => {
    project = await projectWithRelease();
    fs.copyFileSync(join(__dirname, 'support', 'scenario.js'), join(project, 'scenario.js'));
  });

  // A hang ends at this limit, which no faked timer can hold up.
  const run = (program, ...args) =>
    outputOf(execute(program, args, { cwd: project, timeout: 120_000 }));

  /** Three files, which one thread runs in turn, loading nodencl anew for each. */
  function writeTests(runner, fake) {
    for (const [name, start] of Object.entries({ real: LOAD, ...withFakeTimers(fake) })) {
      const test = `${start} test('${name}', () => ${SCENARIO}, 100000);`;
      fs.writeFileSync(join(project, `${runner}-${name}.test.js`), test);
    }
  }

  function expectAllPass(report) {
    expect(JSON.parse(report)).to.include({ numPassedTests: 3, success: true });
  }

  it('works in Jest, with real and fake timers', async () => {
    const jest = join(await installNpmTools('jest@30'), 'jest', 'bin', 'jest.js');
    writeTests('jest', 'jest.useFakeTimers()');
    expectAllPass(
      await run(process.execPath, jest, '--runInBand', '--no-watchman', '--json', 'jest-'),
    );
  });

  it("works in Vitest's vmThreads, with real and fake timers", async () => {
    const vitest = join(await installNpmTools('vitest@5'), 'vitest', 'vitest.mjs');
    writeTests('vitest', 'vi.useFakeTimers()');
    const options = [
      '--pool=vmThreads',
      '--maxWorkers=1',
      '--globals',
      '--reporter=json',
      '--outputFile=report.json',
    ];
    await run(await nodeOfVersion(24), vitest, 'run', ...options, 'vitest-');
    expectAllPass(fs.readFileSync(join(project, 'report.json'), 'utf8'));
  });

  for (const when of ['before', 'after']) {
    it(`works with Sinon's timers, which replace node:timers too, installed ${when} it loads`, async () => {
      const timers = join(await installNpmTools('@sinonjs/fake-timers@15'), '@sinonjs/fake-timers');
      const start = withFakeTimers(`require(${JSON.stringify(timers)}).install()`)[when];
      const source = `${start} ${SCENARIO}.then(() => require('node:fs').writeSync(1, 'done'));`;
      expect(await run(process.execPath, '-e', source)).to.equal('done');
    });
  }
});
