// Compiled, never run: each line that must not compile is marked.
import { clContext } from 'nodencl';
import { source, type PlanarFrame } from 'nodencl/video';

export async function check(
  context: clContext,
  frame: Buffer,
  decoded: PlanarFrame,
): Promise<void> {
  const size = { width: 1920, height: 1080 };
  const logo = source('logo', { format: 'rgba', ...size, colour: 'srgb' });
  const effect = await source('camera', {
    format: 'v210',
    ...size,
    colour: { primaries: 9, transfer: 'pq', matrix: 9 },
  })
    .toneMap({ to: 'bt709' })
    .shade(
      `float helper(float v, int unrelated) { return v; }
      // Pixel old(Pixel p, float gone)
      Pixel warm(Pixel p, const float amount, float2 centre, global const float *table) { return p; }`,
    )
    .overlay(logo, { x: 'logoX', y: 60 })
    .compile(context, { format: 'v210', dither: true });

  const frames = { camera: decoded, logo: frame, output: frame };
  const values = {
    amount: 0.1,
    centre: [1, 2] as [number, number],
    table: new Float32Array(2),
    logoX: 3,
  };
  await effect.run({ ...frames, ...values }, context.queue.process);
  // @ts-expect-error A source is missing.
  await effect.run({ camera: frame, output: frame, ...values });
  // @ts-expect-error The output is missing.
  await effect.run({ camera: frame, logo: frame, ...values });
  // @ts-expect-error A shade's value is missing.
  await effect.run({ ...frames, centre: values.centre, table: values.table, logoX: 3 });
  // @ts-expect-error A scalar is no array.
  await effect.run({ ...frames, ...values, amount: [1] });
  // @ts-expect-error A table is no number.
  await effect.run({ ...frames, ...values, table: 1 });
  // @ts-expect-error A position is no string.
  await effect.run({ ...frames, ...values, logoX: '3' });
  // @ts-expect-error A helper's parameter is no value.
  await effect.run({ ...frames, ...values, unrelated: 1 });
  // @ts-expect-error There is no such format.
  source('a', { format: 'v211', ...size, colour: 'bt709' });

  const fromFile = await logo.shade(frame).compile(context);
  await fromFile.run({ logo: frame, output: frame, anything: 1 });
}
