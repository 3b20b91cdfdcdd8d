// The package as users get it, in empty folders outside the checkout.
const fs = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { expect } = require('chai');
const { startPreview } = require('../preview/support/browser');
const { node, ROOT, temporaryFolder } = require('../support');
const { expectJobsRun, install, newProject, run } = require('./support/project');

describe('the package', function () {
  this.timeout(900_000);
  let tarball, project;

  before(async () => {
    const folder = temporaryFolder();
    await run(ROOT, 'npm', 'pack', '--pack-destination', folder);
    tarball = join(folder, fs.readdirSync(folder)[0]);
    project = newProject();
    await install(project, '--ignore-scripts', tarball, '@types/node@20');
  });

  it('holds the binary and what a build needs, and nothing else', async () => {
    const files = (await run(ROOT, 'tar', '-tzf', tarball))
      .trim()
      .split('\n')
      .map((path) => path.replace('package/', ''));
    const needed =
      /^(dist\/.*\.(js|d\.ts|cl)|dist\/cli\/preview\/page\/(index\.html|style\.css)|src\/.*\.(cpp|h)|scripts\/(install|compile-addon)\.js|binding\.gyp|package\.json|README\.md|LICENSE)$/;
    expect(files.filter((path) => !needed.test(path))).to.deep.equal([
      `prebuilds/${process.platform}-${process.arch}/nodencl.node`,
    ]);
  });

  it('runs with no install script, by require, by import and as a command', async () => {
    await expectJobsRun(project);
    expect(await run(project, 'npx', '--no-install', 'nodencl', 'devices')).to.include(
      'Portable Computing Language',
    );
  });

  it('has a benchmark and a preview that need nothing from the checkout', async () => {
    const main = join(project, 'node_modules', 'nodencl', 'dist', 'cli', 'main.js');
    const report = await run(project, process.execPath, main, 'bench', '--json', '--timeout=600');
    const [{ chains, leftOut }] = JSON.parse(report).devices;
    expect(leftOut).to.deep.equal([]);
    expect(chains.map(({ frames }) => frames > 0)).to.deep.equal([true, true, true, true]);

    const preview = await startPreview(['--no-open'], { cwd: project }, main);
    try {
      for (const name of ['', 'style.css', 'main.js'])
        expect((await fetch(preview.url + name)).status, name).to.equal(200);
    } finally {
      await preview.stop();
    }
  });

  it('compiles nothing at install where its binary fits', async () => {
    const folder = newProject();
    await install(folder, tarball);
    expect(fs.existsSync(join(folder, 'node_modules', 'nodencl', 'build'))).to.be.false;
    await expectJobsRun(folder);
  });

  it('says what to run where no binary fits, and that builds one', async () => {
    const folder = newProject();
    await install(folder, '--ignore-scripts', tarball);
    fs.writeFileSync(
      join(
        folder,
        'node_modules/nodencl/prebuilds',
        `${process.platform}-${process.arch}`,
        'nodencl.node',
      ),
      'for another system',
    );
    const { status, stderr } = await node(['job.cjs'], { cwd: folder });
    expect(status).to.equal(1);
    await run(folder, 'sh', '-c', /^ {2}(node ".*install\.js")$/m.exec(stderr)[1]);
    await expectJobsRun(folder);
  });

  it('installs from a git URL', async () => {
    const folder = newProject();
    await install(folder, `git+${pathToFileURL(ROOT)}`);
    await expectJobsRun(folder);
  });

  it('is clean for publint and attw', async () => {
    expect(await run(ROOT, 'npx', '--no-install', 'publint', '--strict', tarball)).to.include(
      'All good',
    );
    await run(ROOT, 'npx', '--no-install', 'attw', tarball);
  });

  for (const version of ['5', 'latest']) {
    it(`compiles for a strict consumer with TypeScript ${version}`, async () => {
      const tools = newProject();
      await install(tools, '--ignore-scripts', `typescript@${version}`);
      const files = ['consumer.cts', 'consumer.mts'];
      for (const name of files)
        fs.copyFileSync(join(ROOT, 'test/types/consumer.ts'), join(project, name));
      await run(
        project,
        join(tools, 'node_modules/.bin/tsc'),
        '--noEmit',
        '--strict',
        '--module',
        'nodenext',
        '--target',
        'es2022',
        ...files,
      );
    });
  }
});
