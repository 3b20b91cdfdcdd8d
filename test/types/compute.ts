// Compiled, never run. Each @ts-expect-error fails the build if its line is accepted.
import type { clContext } from 'nodencl';
import { filter, map, reduce, scan, sort } from 'nodencl/compute';

export async function typedCompute(context: clContext, text: string): Promise<unknown[]> {
  const [x, y] = [new Float32Array(4), Buffer.alloc(16)];
  const saxpy = await map(context, 'float a, const float* x, float* y', 'y[i] += a * x[i];');
  await saxpy.run({ a: 2, x, y });
  await saxpy.run({ a: 2, x, y, length: 3 }, context.queue.process);
  // @ts-expect-error a missing array
  await saxpy.run({ a: 2, x });
  // @ts-expect-error an array for a number
  await saxpy.run({ a: x, x, y });
  // @ts-expect-error a wrong name
  await saxpy.run({ a: 2, x, y, z: 1 });
  await (await map(context, text, text)).run({ anything: 1 });

  const sum = { reduce: 'a + b', identity: '0' };
  const parameters = 'const float* x, const float* y';
  const dot = await reduce(context, { parameters, type: 'float', map: 'x[i] * y[i]', ...sum });
  const total: number = await dot.run({ x, y });
  // @ts-expect-error the default name, where there are parameters
  await dot.run({ input: x });
  const wide: bigint = await (await reduce(context, { type: 'ulong', ...sum })).run({ input: y });
  const four: number[] = await (await reduce(context, { type: 'int4', ...sum })).run({ input: y });
  const argmax = await reduce(context, {
    preamble: 'typedef struct { float value; int index; } Best;',
    parameters: 'const float* x',
    type: 'Best',
    map: '{ x[i], i }',
    reduce: 'b.value > a.value ? b : a',
    identity: '{ -INFINITY, -1 }',
  });
  const index: number = (await argmax.run({ x })).index;
  // @ts-expect-error no such member
  void (await argmax.run({ x })).place;
  (await argmax.struct('Best')).pack({ value: 1, index: 2 });

  const sums = await scan(context, { type: 'float', ...sum, exclusive: true });
  await sums.run({ input: x, output: y, exclusive: false });
  // @ts-expect-error no output
  await sums.run({ input: x });

  const pairs = await sort(context, { type: 'float', values: 'uint' });
  await pairs.run({ keys: x, values: y });
  // @ts-expect-error no values
  await pairs.run({ keys: x });
  // @ts-expect-error values, for a sort that has none
  await (await sort(context, { type: 'float' })).run({ keys: x, values: y });
  // @ts-expect-error keys that have no order
  await sort(context, { type: 'float4' });

  const positive = await filter(context, { type: 'float', keep: 'x > 0' });
  const count: number = await positive.run({ input: x, output: y });
  const above = await filter(context, { type: 'float', parameters: 'float low', keep: 'x > low' });
  await above.run({ input: x, output: y, low: 1 });
  // @ts-expect-error a missing value
  await above.run({ input: x, output: y });
  return [total, wide, four, index, count];
}
