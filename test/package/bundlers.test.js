// Deployments that take only some of the package's files: bundles, and what a file tracer finds.
const fs = require('node:fs');
const { join } = require('node:path');
const { promisify } = require('node:util');
const { expect } = require('chai');
const { installNpmTools } = require('../../scripts/npm-tools');
const { node, outputOf, temporaryFolder } = require('../support');
const { expectJobsRun, projectWithRelease, WHITE_TWICE } = require('./support/project');

const TARGET = `${process.platform}-${process.arch}`;

/** Node's own report starts with the line that threw, which here is the whole bundle. */
const PRINT_ERRORS =
  "data:text/javascript,process.on('uncaughtException', (error) => console.log(error.message))";

const tool = async (name, major) => require(join(await installNpmTools(`${name}@${major}`), name));

/** Each writes the project's out/bundle.*, and returns its name. A warning is a failure. */
const BUNDLERS = {
  async esbuild(
    project,
    external,
    options = { entryPoints: ['job.cjs'], outfile: 'out/bundle.cjs' },
  ) {
    const { build } = await tool('esbuild', '0.28');
    const common = {
      absWorkingDir: project,
      bundle: true,
      minify: true,
      platform: 'node',
      external,
    };
    expect((await build({ ...common, ...options })).warnings).to.deep.equal([]);
    return options.outfile;
  },
  'esbuild, as an ES module': (project, external) =>
    BUNDLERS.esbuild(project, external, {
      entryPoints: ['job.mjs'],
      outfile: 'out/bundle.mjs',
      format: 'esm',
      // What esbuild asks for when such a bundle has CommonJS in it.
      banner: {
        js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);",
      },
    }),
  async webpack(project, external) {
    const stats = await promisify(await tool('webpack', 5))({
      context: project,
      entry: './job.cjs',
      mode: 'production',
      target: 'node',
      externalsType: 'commonjs',
      externals: external.flatMap((name) => [name, `${name}/video`]),
      output: { path: join(project, 'out'), filename: 'bundle.cjs' },
    });
    expect([...stats.compilation.errors, ...stats.compilation.warnings]).to.deep.equal([]);
    return 'out/bundle.cjs';
  },
};

describe('the package, deployed in part', function () {
  this.timeout(900_000);
  let project;

  before(async () => (project = await projectWithRelease()));

  function deploy(...paths) {
    const folder = temporaryFolder();
    for (const path of paths)
      fs.cpSync(join(project, path), join(folder, path), { recursive: true });
    return folder;
  }

  for (const [name, bundleWith] of Object.entries(BUNDLERS)) {
    describe(`bundled by ${name}`, () => {
      let bundle;

      before(async () => (bundle = await bundleWith(project, [])));

      it('runs beside the installed package', async () => {
        expect(await outputOf(node([bundle], { cwd: project }))).to.equal(WHITE_TWICE);
      });

      it('runs alone, kernels and all, when NODENCL_ADDON names the binary', async () => {
        const env = {
          NODENCL_ADDON: join(project, 'node_modules/nodencl/prebuilds', TARGET, 'nodencl.node'),
        };
        expect(await outputOf(node([bundle], { cwd: deploy('out'), env }))).to.equal(WHITE_TWICE);
      });

      it("says to mark nodencl external when alone, or beside another version's addon", async () => {
        const withOther = deploy('out', 'node_modules/nodencl');
        fs.writeFileSync(
          join(withOther, 'node_modules/nodencl/package.json'),
          '{ "version": "9.0.0" }',
        );
        for (const cwd of [deploy('out'), withOther]) {
          const message = await outputOf(node(['--import', PRINT_ERRORS, bundle], { cwd }));
          expect(message).to.include('Mark nodencl as external').and.not.include('install.js');
        }
      });

      it('runs when that advice is followed', async () => {
        const small = await bundleWith(project, ['nodencl']);
        expect(fs.readFileSync(join(project, small), 'utf8')).to.not.include('NODENCL_ADDON');
        expect(await outputOf(node([small], { cwd: project }))).to.equal(WHITE_TWICE);
      });
    });
  }

  it("runs from the files that Next.js's tracer finds, which leave out the compiler's", async () => {
    const { nodeFileTrace } = await tool('@vercel/nft', 1);
    const jobs = ['job.cjs', 'job.mjs'].map((name) => join(project, name));
    const files = [...(await nodeFileTrace(jobs, { base: project })).fileList];
    await expectJobsRun(deploy(...files));
    expect(files.filter((file) => /node-gyp|\.cpp$/.test(file))).to.deep.equal([]);
  });

  it('finds a Debug build', async () => {
    const folder = deploy('.');
    const root = join(folder, 'node_modules', 'nodencl');
    fs.cpSync(join(root, 'prebuilds', TARGET), join(root, 'build', 'Debug'), { recursive: true });
    fs.rmSync(join(root, 'prebuilds'), { recursive: true });
    await expectJobsRun(folder);
  });

  it("passes over another system's build/Release, as in a folder shared with Docker or WSL", async () => {
    const folder = deploy('.');
    const root = join(folder, 'node_modules', 'nodencl');
    fs.cpSync(join(root, 'prebuilds', 'win32-x64'), join(root, 'build', 'Release'), {
      recursive: true,
    });
    await expectJobsRun(folder);
  });
});
