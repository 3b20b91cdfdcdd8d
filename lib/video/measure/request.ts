// What a meter is asked for, and where each of its tables of counts lies.
import { OpenCLError } from '../../index';
import { checkNumber, checkObject, checkOneOf, integers } from '../../base/options';
import { formatOf } from '../picture/formats';
import type { Picture } from '../picture/picture';

export const MEASURES = [
  'levels',
  'light',
  'histogram',
  'waveform',
  'vectorscope',
  'bars',
] as const;

export interface Request {
  readonly picture: Picture;
  readonly levels: boolean;
  readonly light: boolean;
  readonly histogram: boolean;
  readonly bars: boolean;
  readonly waveform: { readonly columns: number; readonly levels: number } | undefined;
  readonly vectorscope: { readonly size: number } | undefined;
}

export type TableName = 'light' | 'histogram' | 'bars' | 'vectorscope' | 'waveform';

/** In words of 32 bits. A table that is not needed has none. */
export interface Tables {
  readonly places: Readonly<Record<TableName, { at: number; words: number; isLocal: boolean }>>;
  readonly words: number;
  /** The first so many are counted in local memory, and added up at the end. */
  readonly localWords: number;
}

const USUAL = { columns: 512, levels: 256, size: 256 };
const MAX_COLUMNS = 4096;
const MAX_CELLS = 1024;
/** The peak, and the two halves of the sum. */
const LIGHT_WORDS = 3;
/** The sums of the columns have room after them for the rest of a span. */
const WIDEST_SPAN = 96;

/** The sizes of a scope that is asked for, each within its limit. */
function checkScope<Key extends keyof typeof USUAL>(
  name: string,
  value: unknown,
  limits: Record<Key, number>,
): Record<Key, number> | undefined {
  if (value === undefined || value === false) return undefined;
  const keys = Object.keys(limits) as Key[];
  const given = checkObject(name, keys, value === true ? {} : value);
  const sizeOf = (key: Key): number =>
    checkNumber(
      `${name}.${key}`,
      given[key] ?? Math.min(USUAL[key], limits[key]),
      integers(1, limits[key]),
    );
  return Object.fromEntries(keys.map((key) => [key, sizeOf(key)])) as Record<Key, number>;
}

export function checkRequest(
  given: Partial<Record<(typeof MEASURES)[number], unknown>>,
  picture: Picture,
): Request {
  const { depth } = formatOf(picture.format);
  const flag = (name: keyof typeof given): boolean =>
    checkOneOf(name, [true, false], given[name] ?? false);
  const cells = Math.min(2 ** depth, MAX_CELLS);
  const columns = Math.min(picture.width, MAX_COLUMNS);
  const request: Request = {
    picture,
    levels: flag('levels'),
    light: flag('light'),
    histogram: flag('histogram'),
    bars: flag('bars'),
    waveform: checkScope('waveform', given.waveform, { columns, levels: cells }),
    vectorscope: checkScope('vectorscope', given.vectorscope, { size: cells }),
  };
  const asked = MEASURES.filter((name) => request[name]);
  if (asked.length === 0)
    throw OpenCLError.invalidArgument('options', `at least one of ${MEASURES.join(', ')}`, given);
  const ofCodes = asked.find((name) => name !== 'light');
  if (depth === 32 && ofCodes) {
    const expected = `one that has codes for ${ofCodes}, such as rgba64le`;
    throw OpenCLError.invalidArgument('format', expected, picture.format);
  }
  return request;
}

export function layOutTables(request: Request, localBytes: number): Tables {
  const { picture, waveform, vectorscope } = request;
  const { depth, hasAlpha } = formatOf(picture.format);
  const sizes: Record<TableName, number> = {
    histogram: request.levels || request.histogram ? (hasAlpha ? 4 : 3) * 2 ** depth : 0,
    bars: request.bars ? picture.width + WIDEST_SPAN + picture.height : 0,
    vectorscope: vectorscope ? vectorscope.size ** 2 : 0,
    waveform: waveform ? 3 * waveform.columns * waveform.levels : 0,
    light: request.light ? LIGHT_WORDS : 0,
  };
  const places = {} as Record<TableName, Tables['places'][TableName]>;
  let end = 0;
  const place = (name: TableName, isLocal: boolean): void => {
    places[name] = { at: end, words: sizes[name], isLocal };
    end += sizes[name];
  };
  for (const name of ['histogram', 'bars', 'vectorscope'] as const)
    if (4 * (end + sizes[name]) <= localBytes) place(name, true);
  const localWords = end;
  for (const name of Object.keys(sizes) as TableName[]) if (!places[name]) place(name, false);
  return { places, words: end, localWords };
}
