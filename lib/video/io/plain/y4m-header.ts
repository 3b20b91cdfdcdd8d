// The first line of a YUV4MPEG2 stream.
import { tagNumbers } from '../../picture/colours';
import { describeFormat, type FormatName } from '../../picture/formats';
import { MAX_DIMENSION } from '../../picture/layout';
import type { ChromaLocation } from '../../picture/picture';
import { wrong } from '../clip/errors';
import type { Description } from '../clip/description';
import { parseRatio } from '../clip/ratio';
import type { ClipFacts, FieldOrder } from '../clip/types';

export const Y4M_MAGIC = 'YUV4MPEG2';

const SPACES = new Map<string, readonly [FormatName, ChromaLocation?]>([
  ['420jpeg', ['yuv420p', 'center']],
  ['420mpeg2', ['yuv420p', 'left']],
  ['420paldv', ['yuv420p', 'topleft']],
  ['420', ['yuv420p', 'center']],
  ['422', ['yuv422p']],
  ['444', ['yuv444p']],
  ...(['420', '422', '444'] as const).flatMap((sampling) =>
    ([10, 12] as const).map(
      (depth) => [`${sampling}p${depth}`, [`yuv${sampling}p${depth}le`]] as const,
    ),
  ),
]);

export const Y4M_FORMATS: readonly FormatName[] = [...SPACES.values()].map(([format]) => format);

const ORDERS: Record<FieldOrder, string> = { progressive: 'p', tff: 't', bff: 'b' };
const RANGES = ['limited', 'full'] as const;
/** FFmpeg 5 refuses a longer line. */
const MAX_WRITTEN_LENGTH = 95;
const UNSPECIFIED = 2;

/** Safe to print, whatever the file held. */
const shown = (text: string): string => text.slice(0, 40).replace(/[^ -~]/g, '?');

/** The format has no colour tags, so ours are an extension: H.273's three numbers. */
function parseTags(text: string | undefined): Description['tags'] {
  const numbers = /^\d+,\d+,\d+$/.test(text ?? '') ? text!.split(',').map(Number) : [];
  const [primaries, transfer, matrix] = numbers.map((tag) =>
    tag === UNSPECIFIED ? undefined : tag,
  );
  return { primaries, transfer, matrix };
}

export function parseHeader(line: string, name: string): Description {
  const tags = new Map<string, string>();
  for (const word of line.slice(Y4M_MAGIC.length).split(/\s+/)) {
    const keyLength = word.startsWith('X') ? word.indexOf('=') + 1 : 1;
    tags.set(word.slice(0, keyLength), word.slice(keyLength));
  }
  const refuse = (parameter: string, expected: string, tag: string): never => {
    const value = tags.get(tag);
    const received = value === undefined ? `no ${tag} tag` : shown(tag + value);
    throw wrong(parameter, expected, `${received} in ${name}`);
  };
  const dimension = (parameter: string, tag: string): number => {
    const value = /^\d+$/.test(tags.get(tag) ?? '') ? Number(tags.get(tag)) : 0;
    if (value >= 1 && value <= MAX_DIMENSION) return value;
    return refuse(parameter, `an integer from 1 to ${MAX_DIMENSION}`, tag);
  };
  const [width, height] = [dimension('y4m width', 'W'), dimension('y4m height', 'H')];
  for (const tag of ['F', 'A']) {
    if (!/^\d+:\d+$/.test(tags.get(tag) ?? '0:0')) refuse('y4m ratio', 'one such as 25:1', tag);
  }
  const spaceTag = tags.has('C') ? 'C' : 'XYSCSS=';
  const [format, chromaLocation] =
    SPACES.get(tags.get(spaceTag)?.toLowerCase() ?? '420jpeg') ??
    refuse('y4m colour space', `one of ${[...SPACES.keys()].join(', ')}`, spaceTag);
  return {
    format,
    width,
    height,
    chromaLocation,
    tags: parseTags(tags.get('XCICP=')),
    range: RANGES.find((range) => range === tags.get('XCOLORRANGE=')?.toLowerCase()),
    rate: parseRatio(tags.get('F')),
    aspect: parseRatio(tags.get('A')),
    fieldOrder: (Object.keys(ORDERS) as FieldOrder[]).find((key) => ORDERS[key] === tags.get('I')),
  };
}

export function formatHeader({ picture, rate, aspect, fieldOrder }: ClipFacts): string {
  const { format, width, height, colour, range, chromaLocation } = picture;
  const isSited = describeFormat(format).depth === 8 && format.includes('420');
  const [space] = [...SPACES].find(
    ([, [name, location]]) => name === format && (!isSited || location === chromaLocation),
  )!;
  const line =
    `${Y4M_MAGIC} W${width} H${height} F${rate!.join(':')} I${ORDERS[fieldOrder]} ` +
    `A${aspect?.join(':') ?? '0:0'} C${space} XCOLORRANGE=${range.toUpperCase()}`;
  const tagged = `${line} XCICP=${tagNumbers(colour).join()}`;
  return `${tagged.length <= MAX_WRITTEN_LENGTH ? tagged : line}\n`;
}
