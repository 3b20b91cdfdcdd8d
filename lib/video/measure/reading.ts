// What a meter's counts mean.
import { WHITE_NITS } from '../colour/pq';
import { codeScale } from '../formats/quantisation';
import { formatOf } from '../picture/formats';
import type { Picture } from '../picture/picture';
import { LIGHT_SCALE } from './plan';
import type { Request, TableName, Tables } from './request';
import type { Bars, Levels, Light, Measurements } from './types';

/** The root mean square, above black and of 255, up to which a row or a column is black. */
const BLACK_LIMIT = 6;

const split = (words: Uint32Array, parts: number): Uint32Array[] =>
  Array.from({ length: parts }, (_, part) =>
    words.subarray((part * words.length) / parts, ((part + 1) * words.length) / parts),
  );

/** The lowest and highest legal code of a component. Full range has no others. */
function legalRange(picture: Picture, component: number): [number, number] {
  const format = formatOf(picture.format);
  if (picture.range === 'full' || component === 3) return [0, 2 ** format.depth - 1];
  const { zeros, excursions } = codeScale(format, false);
  return [zeros[0]!, zeros[0]! + excursions[component]!];
}

export function levelsOf(histogram: readonly ArrayLike<number>[], picture: Picture): Levels[] {
  const isRgb = formatOf(picture.format).sampling === 'rgb';
  const names = isRgb ? ['R', 'G', 'B', 'A'] : ['Y', 'Cb', 'Cr', 'A'];
  return histogram.map((counts, index) => {
    const [low, high] = legalRange(picture, index);
    let [min, max, samples, sum, below, above] = [0, 0, 0, 0, 0, 0];
    for (let code = 0; code < counts.length; code++) {
      const count = counts[code]!;
      if (count === 0) continue;
      if (samples === 0) min = code;
      max = code;
      samples += count;
      sum += count * code;
      if (code < low) below += count;
      if (code > high) above += count;
    }
    const [mean, outside] = [sum / samples, (below + above) / samples];
    return { component: names[index]!, min, max, mean, samples, below, above, outside };
  });
}

function lightOf(words: Uint32Array, { width, height }: Picture): Light {
  const peak = new Float32Array(words.buffer, words.byteOffset, 1)[0]!;
  const sum = (words[1]! + words[2]! * 2 ** 32) / LIGHT_SCALE;
  return { peak: WHITE_NITS * peak, mean: (WHITE_NITS * sum) / (width * height) };
}

function barsOf(energies: Uint32Array, { width, height }: Picture): Bars {
  const blackAtEnds = (lines: Uint32Array, pixels: number): [number, number] => {
    const isLit = (energy: number): boolean => energy > pixels * BLACK_LIMIT ** 2;
    const [first, last] = [lines.findIndex(isLit), lines.findLastIndex(isLit)];
    return [first < 0 ? lines.length : first, lines.length - 1 - last];
  };
  const [left, right] = blackAtEnds(energies.subarray(0, width), height);
  const [top, bottom] = blackAtEnds(energies.subarray(-height), width);
  return { top, bottom, left, right };
}

export function readCounts(
  counts: Uint32Array,
  request: Request,
  { places }: Tables,
): Partial<Measurements> {
  const { picture, waveform, vectorscope } = request;
  const table = (name: TableName): Uint32Array =>
    counts.subarray(places[name].at, places[name].at + places[name].words);
  const histogram = split(table('histogram'), formatOf(picture.format).hasAlpha ? 4 : 3);
  return {
    ...(request.levels && { levels: levelsOf(histogram, picture) }),
    ...(request.light && { light: lightOf(table('light'), picture) }),
    ...(request.histogram && { histogram }),
    ...(waveform && { waveform: { ...waveform, counts: split(table('waveform'), 3) } }),
    ...(vectorscope && { vectorscope: { ...vectorscope, counts: table('vectorscope') } }),
    ...(request.bars && { bars: barsOf(table('bars'), picture) }),
  };
}
