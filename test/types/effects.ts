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
