import { CURVES } from '../../colour/conversion';
import { fitPolynomial } from '../../colour/polynomial';
import { fromPq } from '../../colour/pq';
import { floats, type Stage } from '../../stages/stage';
import template from './pq-pieces.cl';

const PIECES = 16;
const COEFFICIENTS = 7;

/** The signal whose rough square root, as the kernel takes it, is `piece` sixteenths. */
function startOf(piece: number): number {
  const [bits] = new Int32Array(Float32Array.of(piece / PIECES).buffer);
  return piece === 0 ? 0 : new Float32Array(Int32Array.of(2 * bits! - 0x3f800000).buffer)[0]!;
}

export function pqInPieces(): Stage {
  const starts = Array.from({ length: PIECES }, (_, piece) => startOf(piece));
  const polynomials = starts.map((start, piece) =>
    fitPolynomial((within) => fromPq(start + within), 0, startOf(piece + 1) - start, COEFFICIENTS),
  );
  const coefficients = polynomials[0]!.map(
    (_, k) => `(float16)(${floats(...polynomials.map((each) => each[k]!))})`,
  );
  const constants = {
    starts: floats(...starts),
    coefficients: coefficients.join(),
    count: COEFFICIENTS,
  };
  return {
    template,
    perPixel: true,
    inLoop: 'last',
    words: 'PQ to light',
    libraries: CURVES,
    constants,
  };
}
