// Which of the formats that a file can hold suits a picture best.
import { describeFormat, type FormatName } from '../../picture/formats';

const CHROMA = { '4:2:0': 0, '4:2:2': 1, '4:4:4': 2, rgb: 2 };

/** For alpha, depth and chroma: how much more `from` has than `to`. */
function surplus(from: FormatName, to: FormatName): [alpha: number, bits: number, chroma: number] {
  const [first, second] = [describeFormat(from), describeFormat(to)];
  return [
    Math.max(Number(first.hasAlpha) - Number(second.hasAlpha), 0),
    Math.max(first.depth - second.depth, 0),
    Math.max(CHROMA[first.sampling] - CHROMA[second.sampling], 0),
  ];
}

/** Alpha counts for more than depth, and depth for more than chroma. */
export function lossOf(from: FormatName, to: FormatName): number {
  const [alpha, bits, chroma] = surplus(from, to);
  return 100 * alpha + 3 * bits + chroma;
}

/** Whether they differ only in how their samples lie in memory. */
export function hasSameSamples(first: FormatName, second: FormatName): boolean {
  const isSameKind = describeFormat(first).sampling === describeFormat(second).sampling;
  return isSameKind && lossOf(first, second) + lossOf(second, first) === 0;
}

/** Nothing where all is kept. */
export function lossInWords(
  from: FormatName,
  to: FormatName,
  isOpaque: boolean,
): string | undefined {
  const [alpha, bits, chroma] = surplus(from, to);
  const { depth } = describeFormat(from);
  const losses = [
    alpha && !isOpaque && 'alpha',
    bits && `${bits} of its ${depth} bits`,
    chroma && 'some chroma',
  ];
  return losses.filter(Boolean).join(' and ') || undefined;
}

/** The one that loses least, and then the one that changes least. */
export function nearestFormat(wanted: FormatName, formats: readonly FormatName[]): FormatName {
  const isRgb = (format: FormatName): boolean => describeFormat(format).sampling === 'rgb';
  const costs = formats.map(
    (format) =>
      1000 * lossOf(wanted, format) +
      lossOf(format, wanted) +
      Number(isRgb(format) !== isRgb(wanted)) +
      Number(format !== wanted) / 2,
  );
  return formats[costs.indexOf(Math.min(...costs))]!;
}
