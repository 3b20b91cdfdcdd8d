// Where the lines and targets of the scopes lie, for a picture's signal.
import { describeFormat, type Picture } from '../../video/index';
import { yCbCrMatrix } from '../../video/colour/colorimetry';
import { codeScale } from '../../video/formats/quantisation';
import { formatOf } from '../../video/picture/formats';
import { apply, mapThree, type Vector } from '../../video/picture/matrix';
import type { Scopes } from './page/protocol';

type Marks = readonly (readonly [label: number, signal: number])[];

/** Where there is not room for all, the earlier are drawn. */
const PERCENTS: Marks = [0, 100, 50, 25, 75].map((percent) => [percent, percent / 100]);
/** In cd/m2, from BT.2100 table 4. */
const PQ_MARKS: Marks = [
  [0, 0],
  [10_000, 1],
  [1000, 0.751827],
  [203, 0.580689],
  [10, 0.299699],
  [100, 0.508078],
  [1, 0.149946],
  [4000, 0.902572],
];
const BARS: Record<string, Vector> = {
  R: [1, 0, 0],
  Mg: [1, 0, 1],
  B: [0, 0, 1],
  Cy: [0, 1, 1],
  G: [0, 1, 0],
  Yl: [1, 1, 0],
};

export function ticksOf({ format, range, colour }: Picture): Pick<Scopes, 'unit' | 'ticks'> {
  const { zeros, excursions } = codeScale(formatOf(format), range === 'full');
  const { depth } = describeFormat(format);
  const isPq = colour.transfer === 'smpte2084';
  const ticks = (isPq ? PQ_MARKS : PERCENTS).map(([label, signal]) => {
    const code = Math.round(zeros[0]! + excursions[0]! * signal);
    const isLimit = signal === 0 || signal === 1;
    return { at: (code + 0.5) / 2 ** depth, label: String(label), code, isLimit };
  });
  return { unit: `${isPq ? 'cd/m²' : '%'} and ${depth}-bit codes`, ticks };
}

/** Of 75% and 100% bars. */
export function targetsOf({ colour, range }: Picture): Scopes['targets'] {
  const swing = range === 'full' ? 1 : 224 / 256;
  return [0.75, 1].flatMap((level) =>
    Object.entries(BARS).map(([label, rgb]) => {
      const [, cb, cr] = apply(
        yCbCrMatrix(colour),
        mapThree(rgb, (value) => value * level),
      );
      return { label, cb: 0.5 + cb * swing, cr: 0.5 + cr * swing, isFull: level === 1 };
    }),
  );
}
