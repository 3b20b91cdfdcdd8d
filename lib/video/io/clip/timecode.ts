// SMPTE timecode, as in 10:00:00:00, or with a semicolon for drop-frame.
import { valueOf } from './ratio';
import type { Ratio } from './types';

/** Drop-frame skips this many labels in each minute but every tenth. */
const skippedOf = (labels: number, isDrop: boolean): number =>
  isDrop && labels % 30 === 0 ? labels / 15 : 0;

/** The timecode `seconds` later, counted at the rate `to`. Nothing for text that is none. */
export function laterTimecode(
  text: string,
  seconds: number,
  [from, to]: readonly [Ratio, Ratio],
): string | undefined {
  const parts = /^(\d+):(\d+):(\d+)([:;.])(\d+)$/.exec(text);
  const [before, labels] = [Math.round(valueOf(from)), Math.round(valueOf(to))];
  if (!parts || before === 0 || labels === 0) return undefined;
  const minutes = 60 * Number(parts[1]) + Number(parts[2]);
  const skipped = skippedOf(labels, parts[4] !== ':' && to[1] !== 1);
  const label = (60 * minutes + Number(parts[3])) * labels + (Number(parts[5]) * labels) / before;
  const frame =
    Math.floor(label) -
    skipped * (minutes - Math.floor(minutes / 10)) +
    Math.round(seconds * valueOf(to));

  const perMinute = 60 * labels - skipped;
  const perTen = 10 * perMinute + skipped;
  const shortMinutes = Math.max(Math.floor(((frame % perTen) - skipped) / perMinute), 0);
  const later = frame + skipped * (9 * Math.floor(frame / perTen) + shortMinutes);
  const field = (unit: number, limit: number): string =>
    String(Math.floor(later / unit) % limit).padStart(2, '0');
  const clock = [field(3600 * labels, 24), field(60 * labels, 60), field(labels, 60)].join(':');
  return `${clock}${skipped ? ';' : ':'}${field(1, labels)}`;
}
