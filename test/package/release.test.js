// The tarball of `npm run release`, and the checks that guard it.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { INSTALLED } = require('../../scripts/platforms/installed-release');
const { checkBinary } = require('../../scripts/release/check-binary');
const { installMingw, unpackDebian11 } = require('../../scripts/release/toolchains');
const { ROOT, temporaryFolder } = require('../support');
const { nodeOfVersion, run } = require('./support/project');

const TARGETS = ['linux-arm64', 'linux-x64', 'win32-x64'];
const OWN = `${process.platform}-${process.arch}`;

const shipped = (target) => join(INSTALLED, 'prebuilds', target, 'nodencl.node');
const objection = (target, file) =>
  checkBinary(target, file).then(
    () => expect.fail('expected an objection'),
    (error) => error.message,
  );

describe('the release', function () {
  this.timeout(900_000);

  it('has the files of `npm pack`, with a binary for each of three platforms', async () => {
    const files = (await run(ROOT, 'tar', '-tzf', process.env.NODENCL_TARBALL)).trim().split('\n');
    const packed = await run(ROOT, 'npm', 'pack', '--dry-run', '--json');
    const expected = new Set([
      ...Object.values(JSON.parse(packed))[0].files.map(({ path }) => path),
      ...TARGETS.map((target) => `prebuilds/${target}/nodencl.node`),
    ]);
    expect(files).to.have.members([...expected].map((path) => `package/${path}`));
  });

  it("loads with Debian 11's C and C++ libraries, where this machine's build does not", async () => {
    const root = await unpackDebian11();
    const [triple] = fs.readdirSync(join(root, 'lib')).filter((name) => name.endsWith('-gnu'));
    const libraries = ['lib', 'usr/lib'].map((folder) => join(root, folder, triple));
    const loader = [
      join(libraries[0], 'ld-2.31.so'),
      '--inhibit-cache',
      '--library-path',
      libraries.join(':'),
    ];
    const load = `try { console.log(typeof require(process.argv[1]).connect) } catch ({ message }) { console.log(message) }`;
    const attempt = async (file) => run(ROOT, ...loader, await nodeOfVersion(20), '-e', load, file);
    expect(await attempt(shipped(OWN))).to.equal('function\n');
    expect(await attempt(join(ROOT, 'build/Release/nodencl.node'))).to.match(/GLIBC.* not found/);
  });

  it('times its waits on a C library older than pthread_cond_clockwait', async () => {
    const program = join(temporaryFolder(), 'wait');
    const sources = ['test/package/support/timed-wait.cpp', 'scripts/release/linux/old_glibc.cpp'];
    await run(
      ROOT,
      'g++',
      ...sources,
      '-pthread',
      '-Wl,--wrap=pthread_cond_clockwait,--wrap=dlsym',
      '-o',
      program,
    );
    expect(await run(ROOT, program)).to.equal('looked up 1, timed out 1, waited long enough 1\n');
  });

  it('refuses a Linux binary for its architecture, its needs and its exports', async () => {
    expect(await objection('linux-x64', shipped('linux-arm64'))).to.include('it is for AArch64');
    expect(await objection(OWN, join(ROOT, 'build/Release/nodencl.node')))
      .to.match(/it needs .*libstdc\+\+\.so\.6.*GLIBC_2\.3\d/)
      .and.match(/it exports .*_Z/);
  });

  it('refuses a Windows binary that needs the DLLs of its compiler', async () => {
    const folder = temporaryFolder();
    fs.writeFileSync(join(folder, 'a.cpp'), 'extern "C" int* make() { return new int; }');
    await run(folder, installMingw(), '-shared', 'a.cpp', '-o', 'a.node');
    expect(await objection('win32-x64', join(folder, 'a.node')))
      .to.match(/it needs .*libstdc\+\+-6\.dll/)
      .and.include('it exports make')
      .and.include('it does not export napi_register_module_v1');
  });
});
