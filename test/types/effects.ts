// Compiled, never run. Each @ts-expect-error fails the build if its line is accepted.
import type { clContext } from 'nodencl';
import { source } from 'nodencl/video';

export async function typedEffect(context: clContext, frame: Buffer): Promise<void> {
  const camera = source('camera', { format: 'v210', width: 1920, height: 1080, colour: 'bt709' });
  const logo = source('logo', { format: 'rgba', width: 256, height: 128, colour: 'srgb' });
  const effect = await camera
    .shade('Pixel warm(Pixel p, float amount) { p.r *= 1 + amount; return p; }')
    .overlay(logo, { x: 'logoX', y: 60 })
    .compile(context, { format: 'v210' });
  const frames = { camera: frame, logo: { planes: [frame], strides: [1024] }, output: frame };
  await effect.run({ ...frames, amount: 0.1, logoX: 1600 });
  // @ts-expect-error a missing value
  await effect.run({ ...frames, amount: 0.1 });
  // @ts-expect-error a frame for a number
  await effect.run({ ...frames, amount: frame, logoX: 1600 });
}

export async function typedShade(context: clContext, frame: Buffer): Promise<void> {
  const picture = { format: 'v210', width: 1920, height: 1080, colour: 'bt709' } as const;
  const effect = await source('camera', picture)
    .shade(
      `Pixel legal(Pixel p, int unused) { return p; }
      Pixel ripple(Pixel p, Picture input, Picture other, [[range(0, 40)]] float depth = 8,
        float3 tint = (float3)(1, 1, 1), float speed) { return legal(p, 0); }`,
      { pictures: { other: source('second', picture).blur({ sigma: 'sigma' }) } },
    )
    .compile(context);
  const needed = { camera: frame, second: frame, output: frame, sigma: 2, speed: 1 };
  await effect.run(needed);
  await effect.run({ ...needed, depth: 4, tint: [1, 0, 0] });
  // @ts-expect-error text for a number
  await effect.run({ ...needed, depth: '4' });
  // @ts-expect-error no frame for the other picture
  await effect.run({ camera: frame, output: frame, sigma: 2, speed: 1 });
  // @ts-expect-error a value that has no default
  await effect.run({ camera: frame, second: frame, output: frame, sigma: 2 });
}
