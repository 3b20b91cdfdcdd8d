// Compiled, never run. Each @ts-expect-error fails the build if its line is accepted.
import { defineKernel } from 'nodencl';
import type { clContext, OpenCLProgram } from 'nodencl';

export async function typedStructs(context: clContext, bytes: Buffer): Promise<unknown[]> {
  const source = defineKernel(`
    typedef enum { NORMAL, SCREEN } Blend;
    struct Light { float3 colour; unsigned int on; };
    float dim(struct Light light) { return light.colour.x / 2; }
    typedef struct {
      const float gain, lift; // of the signal
      unsigned long frame;
      struct Light lights[COUNT * 2];
      short grid[2][3];
      Blend blend;
    } Scene;
    typedef struct { MORE_MEMBERS int a; } Made;
    typedef struct { union { int a; float b; }; int c; } Nested;
    kernel void k(const Scene scene, Made made, Nested nested) {}`);
  const program = await context.createProgram(source);
  const light = { colour: [1, 2, 3], on: true };
  const grid = [Int16Array.of(1, 2, 3), [4, 5, 6]];
  const scene = { gain: 1, lift: 0, frame: 1, lights: [light, bytes], grid, blend: 'SCREEN' };
  const others = { made: { a: 1, more: 2 }, nested: { b: 1, c: 2 } };
  await program.run({ scene, ...others });
  await program.run({ scene: bytes, ...others });
  // @ts-expect-error a wrong name
  await program.run({ scene: { ...scene, gian: 1 }, ...others });
  // @ts-expect-error a missing member of an inner struct
  await program.run({ scene: { ...scene, lights: [{ on: 1 }] }, ...others });
  // @ts-expect-error too few dimensions
  await program.run({ scene: { ...scene, grid: [1, 2] }, ...others });

  const scenes = await program.struct('Scene');
  const [unpacked] = scenes.unpack(scenes.pack([scene]));
  const frame: bigint = unpacked.frame;
  const red: number = unpacked.lights[0].colour[0];
  scenes.pack(unpacked, bytes);
  // @ts-expect-error another struct
  (await program.struct('Light')).pack(scene);

  const untyped: OpenCLProgram = program;
  const anything = await untyped.struct('Scene');
  return [frame, red, anything.unpack(anything.pack({ any: 1 }))[0].any];
}
