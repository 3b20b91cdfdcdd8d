// What a process that uses nodencl can still do, each in a process of its own.
const { expect } = require('chai');
const { onlyDrivers } = require('../../scripts/test-builds');
const { execute, node, outputOf } = require('../support');

const PRELUDE = `
  const { clContext, getPlatformInfo } = require('nodencl');
  const { FOLD, SLOW } = require('./test/support/kernels');
  const context = new clContext({ overlapping: true }, { warn() {} });`;

const scriptOf = (body) => `${PRELUDE} (async () => { ${body} })()`;
const start = (body, options) => node(['-e', scriptOf(body)], options);
const printedBy = async (body, options) => (await outputOf(start(body, options))).trim();

const FOR_EVER = `
  const endless = await context.createProgram('kernel void k(volatile global int* flag) { while (*flag == 0) {} }');
  const flag = await context.createBuffer(4, 'readwrite', 'fine');
  const spin = () => endless.run({ flag }, { queue: 1, globalWorkItems: 1 });`;

describe('a process that uses nodencl', () => {
  it('stays for pending work, and then ends with no close', async () => {
    const body = `
      const program = await context.createProgram(SLOW, { globalWorkItems: 1 });
      globalThis.data = await context.createBuffer(4, 'readwrite', undefined, undefined, 'owner');
      program.run({ data, turns: 1e8, value: 5 }, 1);
      data.hostAccess('readonly').then(() => console.log(data[0]));`;
    expect(await printedBy(body)).to.equal('5');
  });

  it('can exit under a kernel that never ends', async () => {
    const { status } = await start(
      `${FOR_EVER} await spin(); setTimeout(() => process.exit(3), 200);`,
    );
    expect(status).to.equal(3);
  });

  it('keeps the libuv pool free while kernels are pending', async () => {
    const body = `${FOR_EVER}
      for (let count = 0; count < 16; count++) spin();
      const finished = context.waitFinish(1);
      await require('fs').promises.stat('.');
      flag[0] = 1;
      await finished;
      console.log('done');`;
    expect(await printedBy(body)).to.equal('done');
  });

  it('has no thread that wakes while its context is idle', async () => {
    const body = `
      const { readdirSync, readFileSync } = require('fs');
      const { setTimeout: sleep } = require('timers/promises');
      const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
      await program.run({ data: new Uint32Array(1), value: 1 }, 1);
      await sleep(1000);
      const read = (id, file) => readFileSync('/proc/self/task/' + id + '/' + file, 'utf8');
      const ours = () => readdirSync('/proc/self/task').filter((id) => /^nodencl-w/.test(read(id, 'comm')));
      const activity = () => ours().map((id) => read(id, 'status').match(/^State.*|.*ctxt_switches.*/gm));
      const before = activity();
      await sleep(300);
      console.log(JSON.stringify([before, activity()]));
      await context.close();`;
    const [before, after] = JSON.parse(await printedBy(body));
    expect(before).to.have.length(6);
    expect(before.join()).to.not.include('running');
    expect(after).to.deep.equal(before);
  });

  it('goes on when a test framework fakes the timers', async () => {
    const body = `
      globalThis.setImmediate = require('timers').setImmediate = () => {};
      const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
      const data = await context.createBuffer(4, 'readwrite');
      for (let runs = 0; runs < 1000; runs++) await program.run({ data, value: 1 });
      console.log('done');`;
    expect(await printedBy(body)).to.equal('done');
  });

  for (const moment of ['before', 'after']) {
    it(`runs and closes when all timers are faked ${moment} the require`, async () => {
      const fake = `
        for (const home of [globalThis, require('timers'), require('timers/promises')]) {
          home.setImmediate = home.setTimeout = () => new Promise(() => {});
        }
        require('timers/promises').scheduler.wait = () => new Promise(() => {});
        globalThis.performance = { now: () => 0 };`;
      const body = `
        ${moment === 'after' ? fake : ''}
        const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
        const data = await context.createBuffer(4, 'readwrite', undefined, undefined, 'owner');
        for (let runs = 0; runs < 1000; runs++) await program.run({ data, value: 1 });
        await context.close();
        console.log('done');`;
      const script = (moment === 'before' ? fake : '') + scriptOf(body);
      expect(await outputOf(node(['-e', script]))).to.equal('done\n');
    });
  }

  it('can be run by the oclgrind command, which finds a stray write', async () => {
    const body = `
      const program = await context.createProgram('kernel void k(global int* a) {\\n a[1] = 1;\\n}');
      await program.run({ a: new Int32Array(1) }, { globalWorkItems: 1 });`;
    const { status, stderr } = await execute('oclgrind', [
      '--data-races',
      process.execPath,
      '-e',
      scriptOf(body),
    ]);
    expect(status, stderr).to.equal(0);
    expect(stderr).to.match(/Invalid write of size 4[^]*a\[1\] = 1/);
  });

  it('keeps its signal handlers and WebAssembly traps', async () => {
    // A module whose one function reads past the end of its memory.
    const wasm =
      '0061736d010000000105016000017f030201000503010001070501016600000a0b010900418080042802000b';
    const body = `
      const signals = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR2'];
      let handled;
      for (const signal of signals) process.on(signal, () => handled());
      const program = await context.createProgram(FOLD + 'constant int fresh = ' + process.pid + ';');
      await program.run({ data: new Uint32Array(1), value: 1 }, { globalWorkItems: 1 });
      const keepRunning = setInterval(() => {}, 1000);
      for (const signal of [...signals, ...signals]) {
        await new Promise((resolve) => ((handled = resolve), process.kill(process.pid, signal)));
      }
      clearInterval(keepRunning);
      const { instance } = await WebAssembly.instantiate(Buffer.from('${wasm}', 'hex'));
      for (const _ of [1, 2]) try { instance.exports.f(); } catch (error) { console.log(error.message); }`;
    expect(await printedBy(body)).to.equal(
      'memory access out of bounds\nmemory access out of bounds',
    );
  });

  for (const type of ['none', 'fine']) {
    it(`gets the pages of freed buffers back at the next collection [${type}]`, async () => {
      const body = `
        const frames = [];
        for (let count = 0; count < 20; count++) {
          frames.push((await context.createBuffer(21e6, 'readwrite', '${type}', undefined, 'owner')).fill(1));
        }
        const before = process.memoryUsage.rss();
        context.releaseBuffers('owner');
        frames.length = 0;
        await require('./test/support').collect();
        await context.close();
        console.log(before - process.memoryUsage.rss());`;
      expect(parseInt(await printedBy(body))).to.be.above(0.8 * 20 * 21e6);
    });

    for (const ending of ['', 'frame.freeAllocation()']) {
      it(`stays under 1 GiB while 6 GB of frames come and go [${type}, ${ending || 'dropped'}]`, async () => {
        const body = `
          for (let count = 0; count < 300; count++) {
            const frame = await context.createBuffer(21e6, 'readwrite', '${type}', undefined, count % 2 ? 'owner' : undefined);
            frame.fill(1);
            ${ending}
          }
          console.log(process.resourceUsage().maxRSS);`;
        expect(Number(await printedBy(body))).to.be.within(21e3, 2 ** 20);
      });
    }

    it(`stays under 1 GiB when each frame is ready before it is awaited [${type}]`, async () => {
      const body = `
        await context.initialise();
        for (let count = 0; count < 150; count++) {
          const frame = context.createBuffer(21e6, 'readwrite', '${type}');
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
          (await frame).fill(1);
        }
        console.log(process.resourceUsage().maxRSS);`;
      expect(Number(await printedBy(body))).to.be.within(21e3, 2 ** 20);
    });
  }
});

describe('the choice of a device', () => {
  const choose = (params, env) =>
    printedBy(
      `const warnings = [];
      const chosen = new clContext(${JSON.stringify(params)}, { warn: (line) => warnings.push(line) });
      await Promise.all([chosen.initialise(), chosen.initialise()]).then(
        () => console.log(chosen.getPlatformInfo().name, chosen.context.deviceIndex, warnings.length),
        (error) => console.log(error.message));`,
      { env },
    );
  const all = onlyDrivers('pocl', 'oclgrind', 'rusticl');

  it('is the first GPU, with no warning', async () => {
    expect(await choose({}, all)).to.equal('Oclgrind 0 0');
  });

  it('is another device where there is no GPU, with one warning', async () => {
    expect(await choose({ overlapping: true }, onlyDrivers('pocl'))).to.equal(
      'Portable Computing Language 0 1',
    );
    expect(await choose({ device: 'cpu' }, onlyDrivers('pocl'))).to.equal(
      'Portable Computing Language 0 0',
    );
    expect(await choose({ device: 'gpu' }, onlyDrivers('pocl'))).to.match(
      /^Invalid device[^]*deviceIndex 0: /,
    );
  });

  it('follows NODENCL_DEVICE unless the program has chosen', async () => {
    expect(await choose({}, { ...all, NODENCL_DEVICE: 'llvmpipe' })).to.equal('rusticl 0 0');
    expect(await choose({ device: 'pocl' }, { ...all, NODENCL_DEVICE: 'llvmpipe' })).to.match(
      /^Portable/,
    );
    expect(await choose({}, { ...all, NODENCL_DEVICE: 'absent' })).to.match(
      /^Invalid NODENCL_DEVICE/,
    );
  });

  it('can be a second device', async () => {
    const env = { ...onlyDrivers('pocl'), POCL_DEVICES: 'pthread pthread' };
    expect(await choose({ platformIndex: 0, deviceIndex: 1 }, env)).to.equal(
      'Portable Computing Language 1 0',
    );
  });

  it('lists a platform that has no device, and no platform where there is no driver', async () => {
    const list = (env) =>
      printedBy('console.log(JSON.stringify(getPlatformInfo().map((p) => p.devices)))', { env });
    expect(await list({ ...onlyDrivers('pocl'), POCL_DEVICES: 'none' })).to.equal('[[]]');
    expect(await list(onlyDrivers())).to.equal('[]');
    expect(await choose({}, onlyDrivers()))
      .to.include('apt-get install')
      .and.include('pocl-opencl-icd');
  });
});
