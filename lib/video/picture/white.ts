// Brings primaries with another white to D65, so that white stays white.
import { apply, invert, mapThree, type Matrix, type Vector } from './matrix';

export type Chromaticity = readonly [x: number, y: number];
/** Red, green and blue. */
export type Corners = readonly [Chromaticity, Chromaticity, Chromaticity];

export const D65: Chromaticity = [0.3127, 0.329];

/** From XYZ to the responses that Bradford's adaptation scales. */
const BRADFORD: Matrix = [
  [0.8951, 0.2664, -0.1614],
  [-0.7502, 1.7135, 0.0367],
  [0.0389, -0.0685, 1.0296],
];

export const toXyz = ([x, y]: Chromaticity): Vector => [x / y, 1, (1 - x - y) / y];

export function underD65(corners: Corners, white: Chromaticity): Corners {
  const responses = (colour: Chromaticity): Vector => apply(BRADFORD, toXyz(colour));
  const [from, to] = [responses(white), responses(D65)];
  return mapThree(corners, (corner) => {
    const adapted = mapThree(responses(corner), (value, cone) => (value * to[cone]) / from[cone]);
    const [x, y, z] = apply(invert(BRADFORD), adapted);
    return [x / (x + y + z), y / (x + y + z)] as const;
  });
}
