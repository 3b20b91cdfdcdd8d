// Reads .cube files, in Adobe's dialect and in Resolve's.
import { decodeSource, OpenCLError } from '../../index';

type Triple = readonly [number, number, number];

export interface CubeTable {
  /** Points along each axis. */
  size: number;
  /** The input at the first point. */
  low: Triple;
  /** The input at the last point. */
  high: Triple;
  /** R, G, B triples, with red changing fastest. */
  values: Float32Array;
}

/** At least one of the two. The shaper applies first. */
export interface Cube {
  /** The 1D table. */
  shaper?: CubeTable;
  /** The 3D table. */
  cube?: CubeTable;
}

/** Room for 256 points at six decimals, and less than the longest string. */
export const MAX_CUBE_BYTES = 500e6;

const TABLES = [
  { key: 'shaper', prefix: 'LUT_1D', axes: 1, maxSize: 65536 },
  { key: 'cube', prefix: 'LUT_3D', axes: 3, maxSize: 256 },
] as const;

/** How many numbers follow each keyword. */
const KEYWORDS = new Map([
  ['LUT_1D_SIZE', 1],
  ['LUT_3D_SIZE', 1],
  ['DOMAIN_MIN', 3],
  ['DOMAIN_MAX', 3],
  ['LUT_1D_INPUT_RANGE', 2],
  ['LUT_3D_INPUT_RANGE', 2],
  ['LUT_IN_VIDEO_RANGE', 0],
  ['LUT_OUT_VIDEO_RANGE', 0],
]);

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;
const WHOLE_NUMBER = new RegExp(`^${NUMBER}$`);
const ROW = new RegExp(String.raw`^(${NUMBER})\s+(${NUMBER})\s+(${NUMBER})$`);

type Header = Map<string, { numbers: number[]; line: Line }>;

interface Line {
  number: number;
  /** Without its comment and the space around it. Empty at the end of the file. */
  text: string;
}

function refuse(line: Line, expected: string): never {
  const shown = line.text.length > 60 ? `${line.text.slice(0, 60)}...` : line.text;
  const received = shown === '' ? 'the end of the file' : JSON.stringify(shown);
  const message = `Invalid cube: expected ${expected} at line ${line.number}, but received ${received}`;
  throw Object.assign(new OpenCLError('ERR_INVALID_ARG_VALUE', message), { parameter: 'cube' });
}

/** Gives the next line that says anything, each time it is called. */
function lineReader(text: string): () => Line {
  // DOS ends a file with \x1A.
  // eslint-disable-next-line no-control-regex
  const pattern = /([^\r\n#\x1A]*)[^\r\n]*(?:\r\n?|\n)?/y;
  let number = 0;
  return () => {
    while (pattern.lastIndex < text.length) {
      number++;
      const content = pattern.exec(text)?.[1]?.trim();
      if (content && !/^(?:BMD_)?TITLE\b/i.test(content)) return { number, text: content };
    }
    return { number: Math.max(number, 1), text: '' };
  };
}

const fitsFloat = (value: number): boolean => Number.isFinite(Math.fround(value));

function refuseNumbers(line: Line, expected: string): never {
  const hint = /[,;]/.test(line.text) ? ', with decimal points and only spaces between them,' : '';
  refuse(line, expected + hint);
}

/** The keywords, and the line after them. */
function readHeader(nextLine: () => Line): [Header, Line] {
  const header: Header = new Map();
  for (let line = nextLine(); ; line = nextLine()) {
    if (/^(?:[-+.\d]|$)/.test(line.text)) return [header, line];
    const [word = '', ...words] = line.text.split(/\s+/, 5);
    const keyword = word.toUpperCase();
    const count = KEYWORDS.get(keyword);
    if (count === undefined) {
      const isPath = line.number === 1 && /\.cube$/i.test(line.text);
      const known = `a keyword (TITLE, ${[...KEYWORDS.keys()].join(', ')})`;
      refuse(line, isPath ? "the file's text or bytes, not its name," : known);
    }
    const numbers = words.map((text) => (WHOLE_NUMBER.test(text) ? Number(text) : NaN));
    if (numbers.length !== count || !numbers.every(fitsFloat)) {
      refuseNumbers(line, `${keyword} and ${count} number${count === 1 ? '' : 's'}`);
    }
    const earlier = header.get(keyword);
    if (earlier && String(earlier.numbers) !== String(numbers)) {
      refuse(line, `no change to the ${keyword} of line ${earlier.line.number}`);
    }
    header.set(keyword, { numbers, line });
  }
}

/** Adobe's domain belongs to the table that the picture meets first. */
function domainOf(header: Header, prefix: string, isFirst: boolean): [Triple, Triple] {
  const range = header.get(`${prefix}_INPUT_RANGE`);
  const ends = ['DOMAIN_MIN', 'DOMAIN_MAX'].map((key) => (isFirst ? header.get(key) : undefined));
  const [low, high] = ends.map((domain, end): Triple => {
    const shared = range?.numbers[end] ?? end;
    const [red = shared, green = shared, blue = shared] = domain?.numbers ?? [];
    if (range && domain?.numbers.some((value) => value !== shared)) {
      refuse(domain.line, `the same input range as line ${range.line.number} gives`);
    }
    return [red, green, blue];
  }) as [Triple, Triple];
  const stated = range ?? ends[1] ?? ends[0];
  if (stated && low.some((value, c) => Math.fround(value) >= Math.fround(high[c] as number))) {
    refuse(stated.line, 'an input range whose maximum is above its minimum');
  }
  return [low, high];
}

/** Resolve's "video range" puts black and white at 64 and 940 of 1023. */
const fromVideoRange = (value: number): number => (1023 * value - 64) / 876;

function undoVideoRange(header: Header, first: CubeTable, last: CubeTable): void {
  if (header.has('LUT_IN_VIDEO_RANGE')) {
    for (const end of ['low', 'high'] as const) {
      const [red, green, blue] = first[end];
      first[end] = [fromVideoRange(red), fromVideoRange(green), fromVideoRange(blue)];
    }
  }
  if (header.has('LUT_OUT_VIDEO_RANGE')) last.values = last.values.map(fromVideoRange);
}

function textOf(file: unknown): string {
  if (typeof file !== 'string' && !(file instanceof Uint8Array)) {
    throw OpenCLError.invalidArgument('cube', "a .cube file's text or bytes", file);
  }
  if (file.length > MAX_CUBE_BYTES) {
    throw OpenCLError.invalidArgument('cube', `a file of at most ${MAX_CUBE_BYTES / 1e6} MB`, file);
  }
  return typeof file === 'string' ? file : decodeSource(file);
}

/** The tables of a .cube file. A bad one is refused with its line. */
export function parseCube(file: string | Uint8Array): Cube {
  const nextLine = lineReader(textOf(file));
  const [header, firstRow] = readHeader(nextLine);
  let line = firstRow;
  const result: Cube = {};

  for (const { key, prefix, axes, maxSize } of TABLES) {
    const declared = header.get(`${prefix}_SIZE`);
    if (!declared) continue;
    const [size = 0] = declared.numbers;
    if (!Number.isInteger(size) || size < 2 || size > maxSize) {
      refuse(declared.line, `a size from 2 to ${maxSize}`);
    }
    const [low, high] = domainOf(header, prefix, !result.shaper);
    const rows = size ** axes;
    const values = new Float32Array(3 * rows);
    for (let row = 0; row < rows; row++, line = nextLine()) {
      const match = ROW.exec(line.text);
      for (let c = 0; c < 3; c++) {
        const value = Number(match?.[c + 1]);
        if (!fitsFloat(value)) refuseNumbers(line, `three numbers, as row ${row + 1} of ${rows},`);
        values[3 * row + c] = value;
      }
    }
    result[key] = { size, low, high, values };
  }

  const [first, last] = [result.shaper ?? result.cube, result.cube ?? result.shaper];
  if (!first || !last) refuse(line, 'LUT_3D_SIZE or LUT_1D_SIZE');
  if (line.text !== '') refuse(line, `no more rows than a size of ${last.size} takes`);
  undoVideoRange(header, first, last);
  return result;
}
