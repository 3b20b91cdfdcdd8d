// Compiled, never run. Each @ts-expect-error fails the build if its line is accepted.
import { defineKernel } from 'nodencl';
import type { clContext, OpenCLBuffer, OpenCLProgram } from 'nodencl';
import { createConverter, frameLayout } from 'nodencl/video';

export async function typedParameters(context: clContext, buffer: OpenCLBuffer): Promise<void> {
  const source = defineKernel(`
    #define SCALE 2
    // kernel void commented(int wrong)
    /* kernel void commented(int wrong) */
    float kernel_helper(float x) { return x / SCALE; }
    __kernel __attribute__((reqd_work_group_size(8, 1, 1))) void first(
        __global const float *input, // the frame, (linear)
        global float* restrict output, local int * tile, unsigned int count, float4 tint,
        read_only image2d_t image, sampler_t sampler, Custom custom) {}
    kernel void second(long value) {}
    kernel void third(void) {}`);
  const first = await context.createProgram(source);
  const good = {
    input: buffer,
    output: new Float32Array(1),
    tile: { localBytes: 4 },
    count: 1,
    tint: [1, 2, 3, 4],
    image: buffer,
    sampler: {},
    custom: 1,
  };
  await first.run(good);
  await context.runProgram(first, { ...good, input: null });
  // @ts-expect-error a wrong name
  await first.run({ ...good, inptu: buffer });
  // @ts-expect-error missing names
  await context.runProgram(first, { input: buffer });
  // @ts-expect-error a number for a pointer
  await first.run({ ...good, input: 1 });
  // @ts-expect-error a buffer for a number
  await first.run({ ...good, count: buffer });
  // @ts-expect-error a number for local memory
  await first.run({ ...good, tile: 4 });
  // @ts-expect-error a plain array for an image
  await first.run({ ...good, image: new Float32Array(4) });

  const second = await context.createProgram(source, { name: 'second' });
  await second.run({ value: 1n });
  // @ts-expect-error the arguments of another kernel
  await second.run(good);
  // @ts-expect-error likewise
  await first.kernel('third').run({ value: 1 });
  await first.kernel('third').run({});
  const untyped: OpenCLProgram = second;
  await untyped.run({});
}

export async function fallbacks(context: clContext, text: string): Promise<void> {
  const programs = [
    await context.createProgram('kernel void plain(int a) {}'),
    await context.createProgram(defineKernel(text)),
    await context.createProgram(defineKernel('kernel void k(ARGUMENTS) {}')),
    await context.createProgram(
      defineKernel('#if 0\nkernel void a(int x) {}\n#endif\nkernel void b(int y) {}'),
    ),
    await context.createProgram(defineKernel('#define MAKE(n) kernel void n(int x) {}\nMAKE(a)')),
    await context.createProgram(
      defineKernel('kernel void k(int x,\n#ifdef Y\nint y,\n#endif\nint z) {}'),
    ),
    await context.createProgram(defineKernel('kernel void k(int x) {}'), { name: text }),
    await context.createProgram(defineKernel('kernel void k(int x) {}'), { name: 'made' }),
  ] as const;
  const anything = { anything: 1 };
  await programs[0].run(anything);
  await programs[1].run(anything);
  await programs[2].run(anything);
  await programs[3].run(anything);
  await programs[4].run(anything);
  await programs[5].run(anything);
  await programs[6].run(anything);
  await programs[7].run(anything);
}

export async function video(context: clContext, source: AsyncIterable<Buffer>): Promise<void> {
  const signal = { format: 'v210', colour: 'bt709' } as const;
  const converter = await createConverter(context, {
    width: 2,
    height: 2,
    from: signal,
    to: signal,
  });
  const pipeline = context.createPipeline({
    inputBytes: frameLayout('v210', 2, 2).bytes,
    outputBytes: converter.outputBytes,
    process: ({ input, output, queue }) => converter.run({ input, output }, queue),
  });
  for await (const frame of pipeline.frames(source)) frame.addRef();
  // @ts-expect-error an unknown format
  frameLayout('v211', 2, 2);
}
