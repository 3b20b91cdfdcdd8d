import type { Format } from '../picture/formats';

/** For each channel, code = zero + excursion * signal, as in BT.2100 table 9. */
export function codeScale(
  format: Format,
  fullRange: boolean,
): { zeros: number[]; excursions: number[] } {
  const step = 2 ** (format.depth - 8);
  const whole = 2 ** format.depth - 1;
  const [black, white] = fullRange ? [0, whole] : [16 * step, 219 * step];
  const [grey, swing] =
    format.sampling === 'rgb' ? [black, white] : [128 * step, fullRange ? whole : 224 * step];
  return { zeros: [black, grey, grey, 0, 0], excursions: [white, swing, swing, whole, whole] };
}

/**
 * The codes that may be written. SDI reserves those whose top 8 bits are all the same, and a
 * source of fewer bits stops at the highest code that it has itself below them.
 */
export function codeLimits(format: Format, sourceDepth = format.depth): [number, number] {
  const codes = 2 ** Math.min(format.depth, 16);
  if (!format.sdi) return [0, codes - 1];
  const reserved = codes / 256;
  return [reserved, codes - reserved - 2 ** Math.max(0, format.depth - sourceDepth)];
}
