// The pixel stages between two forms of a 4:4:4 picture.
import { through, type Flow, type Form } from '../stages/flow';
import { floats } from '../stages/stage';
import alphaText from './alpha.cl';
import { gamutMatrix, yCbCrMatrix } from './colorimetry';
import { sameLight, sameMatrix, type Colour } from '../picture/colours';
import decodeText from './decode.cl';
import encodeText from './encode.cl';
import { invert, type Matrix } from '../picture/matrix';
import matrixText from './matrix.cl';
import powerText from './power.cl';
import tablesText from './tables.cl';
import { TRANSFERS } from '../picture/tags';
import transferText from './transfer.cl';

export const CURVES = [powerText, tablesText, transferText];

/** More than float64 arithmetic leaves of a matrix coefficient that should be zero. */
const ROUNDING = 1e-12;
/** Limited range has room above white, up to 10-bit code 1019. */
const SUPER_WHITE = (1019 - 64) / 876;
/** PQ's formula has a pole at about 2. */
const HIGHEST_MIRRORED_PQ = 1.5;
/** Far past any code, and within what the curves can compute. */
const HIGHEST_SIGNAL = 8;
const HIGHEST_LIGHT = 1e9;
const HIGHEST_LIGHT_IN_TABLES = 500;

const reformed = (flow: Flow, changes: Partial<Form>): Form => ({ ...flow.form, ...changes });

function multiplied(flow: Flow, matrix: Matrix, words: string, changes: Partial<Form>): Flow {
  // Zeros are made exact, so that the kernel skips their terms.
  const coefficients = matrix.flat().map((value) => (Math.abs(value) < ROUNDING ? 0 : value));
  const needsFineLight =
    flow.form.components === 'light' && coefficients.some((value) => value < 0);
  const constants = { matrix: floats(...coefficients) };
  return through(
    flow,
    { template: matrixText, perPixel: true, words, constants, needsFineLight },
    { form: reformed(flow, changes), isCheap: flow.isCheap },
  );
}

function decoded(flow: Flow, mirrored: boolean): Flow {
  const { curve, words } = TRANSFERS[flow.form.colour.transfer];
  const highestPq = mirrored ? HIGHEST_MIRRORED_PQ : 1;
  const constants = {
    curve,
    mirrored,
    limited: curve === 'pq' || flow.unbounded,
    highestSignal: floats(curve === 'pq' ? highestPq : HIGHEST_SIGNAL),
  };
  return through(
    flow,
    {
      template: decodeText,
      inLoop: 'last',
      perPixel: true,
      words: `${words} to light`,
      constants,
      libraries: CURVES,
    },
    { form: reformed(flow, { components: 'light', mirrored }), unbounded: false },
  );
}

function encoded(flow: Flow, { colour, fullRange }: Form, mirrored: boolean): Flow {
  const { curve, words } = TRANSFERS[colour.transfer];
  const constants = {
    curve: mirrored && curve === 'pq' ? 'pqUnlimited' : curve,
    mirrored,
    unbounded: flow.unbounded,
    highestLight: floats(
      ['bt1886', 'srgb'].includes(curve) ? HIGHEST_LIGHT_IN_TABLES : HIGHEST_LIGHT,
    ),
    highestSignal: floats(fullRange || curve === 'pq' ? 1 : SUPER_WHITE),
  };
  return through(
    flow,
    {
      template: encodeText,
      inLoop: 'first',
      perPixel: true,
      words: `light to ${words}`,
      constants,
      libraries: CURVES,
    },
    {
      form: reformed(flow, { components: 'rgb', colour, mirrored }),
      unbounded: curve === 'linear' && mirrored,
    },
  );
}

/** Light in other primaries. It is no longer the old signal's mirror, so encoding clips it. */
export function inPrimariesOf(flow: Flow, colour: Colour): Flow {
  const from = flow.form.colour;
  if (from.primaries === colour.primaries) return flow;
  const words = `${from.primaries} to ${colour.primaries} primaries`;
  return multiplied(flow, gamutMatrix(from, colour), words, { colour, mirrored: false });
}

export function withPremultiplied(flow: Flow, premultiplied: boolean): Flow {
  const form = reformed(flow, { premultiplied });
  if (!flow.hasAlpha || flow.form.premultiplied === premultiplied) return { ...flow, form };
  const words = premultiplied ? 'multiply by alpha' : 'divide by alpha';
  return through(
    flow,
    { template: alphaText, perPixel: true, words, constants: { divides: !premultiplied } },
    { form, isCheap: flow.isCheap && premultiplied, unbounded: flow.unbounded || !premultiplied },
  );
}

function passesThroughLight(from: Form, to: Form): boolean {
  const ends = [from, to].filter(({ components }) => components === 'light').length;
  if (ends === 2) return from.colour.primaries !== to.colour.primaries;
  return ends === 1 || !sameLight(from.colour, to.colour);
}

const changesComponents = (from: Form, to: Form): boolean =>
  from.components !== to.components ||
  (from.components === 'ycbcr' && !sameMatrix(from.colour, to.colour));

/** Whether the change needs chroma at every pixel. */
export const changesPixels = (
  { form, hasAlpha }: Pick<Flow, 'form' | 'hasAlpha'>,
  to: Form,
): boolean =>
  passesThroughLight(form, to) ||
  changesComponents(form, to) ||
  (hasAlpha && form.premultiplied !== to.premultiplied);

function throughLight(given: Flow, to: Form): Flow {
  const from = given.form;
  const wasMirrored = from.components === 'light' && from.mirrored;
  const mirrored = (wasMirrored || to.mirrored) && sameLight(from.colour, to.colour);
  let flow = given;
  // Curves apply to straight colour. A matrix alone is linear, and does not mind.
  if (flow.form.components !== 'light' || to.components !== 'light')
    flow = withPremultiplied(flow, false);
  if (flow.form.components !== 'light') flow = decoded(flow, mirrored);
  flow = inPrimariesOf(flow, to.colour);
  return to.components === 'light' ? flow : encoded(flow, to, mirrored);
}

export function convertPixels(given: Flow, to: Form): Flow {
  let flow = given;
  const needsLight = passesThroughLight(flow.form, to);
  if (flow.form.components === 'ycbcr' && (needsLight || changesComponents(flow.form, to))) {
    flow = multiplied(flow, invert(yCbCrMatrix(flow.form.colour)), "Y'CbCr to R'G'B'", {
      components: 'rgb',
    });
  }
  if (needsLight) flow = throughLight(flow, to);
  if (to.components === 'ycbcr' && flow.form.components !== 'ycbcr') {
    flow = multiplied(flow, yCbCrMatrix(to.colour), "R'G'B' to Y'CbCr", { components: 'ycbcr' });
  }
  return withPremultiplied(flow, to.premultiplied);
}
