import { withMatrix, type Colour } from '../picture/colours';
import {
  apply,
  invert,
  mapThree,
  multiply,
  transpose,
  type Matrix,
  type Vector,
} from '../picture/matrix';
import { MATRICES, PRIMARIES, type Chromaticity } from '../picture/tags';

const D65: Chromaticity = [0.3127, 0.329];

const toXyz = ([x, y]: Chromaticity): Vector => [x / y, 1, (1 - x - y) / y];

function rgbToXyz({ primaries }: Colour): Matrix {
  const unscaled = transpose(mapThree(PRIMARIES[primaries].corners, toXyz));
  const luminances = apply(invert(unscaled), toXyz(D65));
  return mapThree(unscaled, (row) => mapThree(row, (value, column) => value * luminances[column]));
}

export const luminanceWeights = (colour: Colour): Vector => rgbToXyz(colour)[1];

/** From linear RGB in one colour's primaries to another's. */
export const gamutMatrix = (from: Colour, to: Colour): Matrix =>
  multiply(invert(rgbToXyz(to)), rgbToXyz(from));

/** From R'G'B' to Y'CbCr, non-constant luminance. */
export function yCbCrMatrix(colour: Colour): Matrix {
  const lumaWeights = MATRICES[withMatrix(colour).matrix].lumaWeights!;
  const difference = (channel: 0 | 2): Vector =>
    mapThree(
      lumaWeights,
      (weight, column) => (Number(column === channel) - weight) / (2 - 2 * lumaWeights[channel]),
    );
  return [lumaWeights, difference(2), difference(0)];
}
