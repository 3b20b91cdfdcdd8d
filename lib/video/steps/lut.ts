import { checkObject } from '../../base/options';
import { checkColour } from '../picture/colours';
import { recoloured } from '../picture/picture';
import { formOf, through, type Flow } from '../stages/flow';
import gatherText from '../stages/gather.cl';
import type { Link, Lowering } from '../stages/link';
import { fixed } from '../stages/stage';
import { parseCube, type Cube, type CubeTable } from './cube';
import { lowerToPixels } from './inputs';
import template from './lut.cl';

export interface LutLink extends Link {
  readonly kind: 'lut';
  readonly input: Link;
  readonly tables: Cube;
}

export function lutLink(input: Link, cube: string | Uint8Array, options: unknown): LutLink {
  const { to } = checkObject('options', ['to'], options);
  const isRgb = formOf(input.picture).components !== 'ycbcr';
  const picture =
    to === undefined ? input.picture : recoloured(input.picture, checkColour('to', to, isRgb));
  return { kind: 'lut', picture, input, tables: parseCube(cube) };
}

function inQuads(triples: Float32Array): Float32Array {
  const quads = new Float32Array((triples.length / 3) * 4);
  for (let n = 0; n < triples.length; n++) quads[n + Math.floor(n / 3)] = triples[n]!;
  return quads;
}

function lookedUp(flow: Flow, table: CubeTable | undefined, dimensions: number): Flow {
  if (!table) return flow;
  const { size, low, high, values } = table;
  const scales = low.map((start, channel) => (size - 1) / (high[channel]! - start));
  const uniforms = {
    table: { kind: 'table', type: 'global const float *', data: inQuads(values) },
    size: fixed('int', size),
    scales: fixed('float3', scales),
    offsets: fixed(
      'float3',
      scales.map((scale, channel) => -low[channel]! * scale),
    ),
  } as const;
  const words = `${dimensions}D LUT of ${size} points`;
  const stage = {
    template,
    perPixel: true,
    inLoop: 'last',
    words,
    libraries: [gatherText],
    constants: { dimensions },
    uniforms,
  } as const;
  return through(flow, stage, { unbounded: true });
}

export const lowerLut: Lowering<LutLink> = ({ input, tables, picture }, planning) => {
  const signal = lowerToPixels(input, planning, 'signal');
  const flow = lookedUp(lookedUp(signal, tables.shaper, 1), tables.cube, 3);
  if (picture === input.picture) return flow;
  return { ...flow, form: { ...flow.form, colour: picture.colour } };
};
