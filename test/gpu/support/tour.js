// Programs that use the library from end to end, and look at no result. The argument names one.
const { clContext } = require('nodencl');
const { filter, map, reduce, scan, sort } = require('nodencl/compute');
const { createConverter, frameLayout, source } = require('nodencl/video');
const { cubeText } = require('../../video/support/recipes');
const { GRADE, look } = require('../../video/support/shades');
const { RIPPLE, SHARPEN } = require('./chains');

const KERNELS = `
  kernel void add(global const float *input, global float *output, local float *room, float amount) {
    room[get_local_id(0)] = input[get_global_id(0)];
    barrier(CLK_LOCAL_MEM_FENCE);
    output[get_global_id(0)] = room[0] + amount;
  }
  kernel void copy(read_only image2d_t input, write_only image2d_t output, sampler_t sampler) {
    const int2 at = (int2)(get_global_id(0), get_global_id(1));
    write_imagef(output, at, read_imagef(input, sampler, at));
  }`;
const [ITEMS, BYTES] = [4096, 16384];
const REST = { room: { localBytes: 4096 }, amount: 1 };
const SIZE = { width: 64, height: 16 };

const addOn = (context) =>
  context.createProgram(KERNELS, { name: 'add', globalWorkItems: ITEMS, workItemsPerGroup: 64 });

async function useBuffers(context, add, type) {
  const create = (...rest) => context.createBuffer(BYTES, 'readwrite', type, ...rest);
  const [input, output] = [await create(), await create()];
  await input.hostAccess('writeonly', context.queue.load, Buffer.alloc(BYTES, 1));
  await add.run({ input, output, ...REST }, context.queue.process);
  await output.hostAccess('readonly', context.queue.unload);
  await context.fillBuffer(input, 7);
  await context.copyBuffer(input, output);
  const halves = { input: input.subarray(BYTES / 2), output: output.subarray(0, BYTES / 2) };
  await add.run({ ...halves, ...REST }, { globalWorkItems: ITEMS / 2, workItemsPerGroup: 64 });
  const images = { input: await create({ width: 32, height: 32 }) };
  images.output = await create({ width: 32, height: 32 });
  await add
    .kernel('copy', { globalWorkItems: [32, 32], workItemsPerGroup: [32, 2] })
    .run({ ...images, sampler: {} });
  await images.output.hostAccess('readonly');
  for (const buffer of [input, output, images.input, images.output]) buffer.release();
}

async function stream(context, inputBytes, outputBytes, process) {
  const pipeline = context.createPipeline({ inputBytes, outputBytes, process });
  let frames = 0;
  for await (const frame of pipeline.frames(Buffer.alloc(5 * inputBytes)))
    frames += frame.length / outputBytes;
  if (frames !== 5) throw new Error(`A pipeline made ${frames} frames of 5`);
}

/** Runs an effect or a meter on frames in buffers. */
async function runOnBuffers(context, effect, values) {
  const create = (bytes) => context.createBuffer(bytes, 'readwrite');
  for (const [name, { format, width, height }] of Object.entries(effect.sources))
    values[name] = await create(frameLayout(format, width, height).bytes);
  if (effect.outputBytes) values.output = await create(effect.outputBytes);
  await effect.run(values);
  await values.output?.hostAccess('readonly');
}

async function useCore(open, memory) {
  const context = open({ memory, overlapping: true, profiling: true });
  const add = await addOn(context);
  const hasSvm = context.device.svmCapabilities.includes('CL_DEVICE_SVM_COARSE_GRAIN_BUFFER');
  for (const type of hasSvm ? ['none', 'coarse'] : ['none']) await useBuffers(context, add, type);
  await stream(context, BYTES, BYTES, ({ input, output, queue }) =>
    add.run({ input, output, ...REST }, queue),
  );
  await context.waitFinish();
  context.trace();
}

const TOURS = {
  unified: (open) => useCore(open, 'unified'),
  staged: (open) => useCore(open, 'staged'),

  async arrays(open) {
    const context = open();
    const add = await addOn(context);
    const [input, output] = [new Float32Array(ITEMS), new Float32Array(ITEMS)];
    await add.run({ input, output, ...REST });
    await add.tune({ input, output, ...REST });
    const sum = { type: 'float', reduce: 'a + b', identity: '0' };
    await (await map(context, 'float* output', 'output[i] = i;')).run({ output });
    await (await reduce(context, sum)).run({ input });
    await (await scan(context, sum)).run({ input, output });
    await (await filter(context, { type: 'float', keep: 'x > 0' })).run({ input, output });
    await (await sort(context, { type: 'float' })).run({ keys: output });
  },

  async steps(open) {
    const context = open();
    const clip = (name, format, others) =>
      source(name, { format, colour: 'bt709', ...SIZE, ...others });
    const fields = clip('fields', 'uyvy422', { interlaced: true, colour: 'bt2100-hlg' });
    const chain = fields
      .deinterlace({ previous: fields, next: fields, order: 'tff', field: 0 })
      .scale({ width: 48, height: 12 })
      .toneMap({ to: 'bt709' })
      .shade(GRADE.text)
      .lut(cubeText({ cube: { size: 3, at: look } }))
      .blur({ sigma: 2 })
      .crop({ x: 2, y: 1, width: 40, height: 10 })
      .pad({ ...SIZE, x: 4, y: 2 })
      .mix(clip('other', 'v210'), { amount: 0.5 })
      .overlay(clip('logo', 'rgba', { width: 9, height: 5 }), { x: 3, y: 1 })
      .shade(SHARPEN)
      .shade(RIPPLE, { pictures: { to: clip('to', 'rgba') } });
    await runOnBuffers(context, await chain.compile(context, { format: 'nv12' }), { progress: 0 });
    const scopes = { levels: true, light: true, histogram: true, waveform: true, bars: true };
    await runOnBuffers(context, await clip('a', 'v210').measure(context, scopes), {});
    const [from, to] = ['v210', 'yuv420p'].map((format) => ({ format, colour: 'bt709' }));
    const converter = await createConverter(context, { ...SIZE, from, to });
    await stream(context, converter.inputBytes, converter.outputBytes, ({ input, output, queue }) =>
      converter.run({ input, output }, queue),
    );
  },
};

async function main(name) {
  const contexts = [];
  await TOURS[name]((params) => contexts[contexts.push(new clContext(params)) - 1]);
  for (const context of contexts) await context.close();
  console.log('The tour has ended');
}

void main(process.argv[2]);
