// Our own statement of colour, as text, for files that have no tags for it.
import { tagNumbers } from '../../picture/colours';
import type { ChromaLocation, Picture } from '../../picture/picture';
import type { Description } from './description';

const MARK = /^nodencl CICP=(\d+),(\d+),(\d+),([01]) (left|center|topleft)/;

export const markOf = ({ colour, range, chromaLocation }: Picture): string =>
  `nodencl CICP=${tagNumbers(colour).join()},${Number(range === 'full')} ${chromaLocation}`;

export function parseMark(
  text: string | undefined,
): Pick<Description, 'tags' | 'range' | 'chromaLocation'> | undefined {
  const parts = MARK.exec(text ?? '');
  if (!parts) return undefined;
  const [primaries, transfer, matrix, isFull] = parts.slice(1).map(Number);
  return {
    tags: { primaries, transfer, matrix },
    range: isFull ? 'full' : 'limited',
    chromaLocation: parts[5] as ChromaLocation,
  };
}
