import { parseArgs } from 'node:util';
import { OpenCLError, type ContextParams, type FileLocation } from '../../index';
import {
  clipKind,
  colourNames,
  formatNames,
  type CreateClipOptions,
  type Domain,
  type OpenClipOptions,
  type Size,
  type VideoSignal,
} from '../../video/index';

type Colour = VideoSignal['colour'];

export interface Steps {
  deinterlace?: 'field' | 'frame';
  size?: Partial<Size>;
  toneMap?: { to: Colour; peak?: number };
  lut?: string;
  shades: string[];
  shadeIn?: Domain;
  values: Map<string, string>;
  overlay?: { path: string; x: number; y: number; opacity?: number };
}

export interface Settings {
  input: FileLocation;
  output: FileLocation;
  reading: OpenClipOptions;
  writing: CreateClipOptions;
  steps: Steps;
  dither: boolean;
  /** For an image. */
  frame: number | undefined;
  devices: ContextParams[];
  json: boolean;
}

const TEXT = { type: 'string' } as const;
const TEXTS = { type: 'string', multiple: true } as const;
const FLAG = { type: 'boolean' } as const;

const OPTIONS = {
  'input-size': TEXT,
  'input-format': TEXT,
  'input-colour': TEXT,
  'input-range': TEXT,
  rate: TEXT,
  'field-order': TEXT,
  force: FLAG,
  deinterlace: TEXT,
  size: TEXT,
  'tone-map': TEXT,
  peak: TEXT,
  lut: TEXT,
  shade: TEXTS,
  'shade-in': TEXT,
  set: TEXTS,
  overlay: TEXT,
  'overlay-at': TEXT,
  'overlay-opacity': TEXT,
  format: TEXT,
  colour: TEXT,
  range: TEXT,
  dither: FLAG,
  frame: TEXT,
  container: TEXT,
  'encoder-options': TEXTS,
  overwrite: FLAG,
  device: TEXTS,
  json: FLAG,
  help: { type: 'boolean', short: 'h' },
} as const;

type Name = keyof typeof OPTIONS;
type Texts = Partial<
  Record<
    {
      [Key in Name]: (typeof OPTIONS)[Key] extends { type: 'string'; multiple?: undefined }
        ? Key
        : never;
    }[Name],
    string
  >
>;

const RANGES = ['limited', 'full', 'tv', 'pc'] as const;
const RATES = ['field', 'frame'] as const;
/** Options whose value may be left out, and what counts as one when it follows after a space. */
const OPTIONAL = new Map<string, readonly string[]>([
  ['--deinterlace', RATES],
  ['--tone-map', colourNames],
]);
/** Each has no meaning without the other. */
const NEEDS: Partial<Record<Name, Name>> = {
  peak: 'tone-map',
  set: 'shade',
  'shade-in': 'shade',
  'overlay-at': 'overlay',
  'overlay-opacity': 'overlay',
};

/** Joins options to their values, for parseArgs knows no optional value, nor one with a dash. */
function joined(args: readonly string[]): string[] {
  const [rest, result] = [[...args], [] as string[]];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') return [...result, word, ...rest];
    const option = word.replace(/^(--(?:input-)?colo)r\b/, '$1ur');
    const isText = (OPTIONS[option.slice(2) as Name] as typeof TEXT | undefined)?.type === 'string';
    const [next, choices] = [rest[0], OPTIONAL.get(option)];
    const takesNext = next !== undefined && (choices?.includes(next) ?? !next.startsWith('--'));
    if (option.startsWith('--') && isText && takesNext) result.push(`${option}=${rest.shift()}`);
    else result.push(choices ? `${option}=` : option);
  }
  return result;
}

function refuse(name: Name, expected: string, text: unknown): never {
  throw OpenCLError.invalidArgument(`--${name}`, expected, text);
}

/** Reads the options that have one text. Each method gives nothing for one that is not there. */
class Reader {
  constructor(private readonly texts: Texts) {}

  choice<Choice extends string>(name: keyof Texts, choices: readonly Choice[]): Choice | undefined {
    const text = this.texts[name] as Choice | undefined;
    if (text === undefined || choices.includes(text)) return text;
    return refuse(name, `one of ${choices.join(', ')}`, text);
  }

  /** The pattern's groups, as numbers. */
  numbers(name: keyof Texts, pattern: RegExp, expected: string): (number | undefined)[] {
    const text = this.texts[name];
    if (text === undefined) return [];
    const groups = pattern.exec(text)?.slice(1) ?? refuse(name, expected, text);
    return groups.map((group) => (group ? Number(group) : undefined));
  }

  number(name: keyof Texts): number | undefined {
    return this.numbers(name, /^(\d*\.?\d+)$/, 'a number')[0];
  }

  colour(name: keyof Texts): Colour | undefined {
    const text = this.texts[name];
    if (text === undefined || colourNames.some((preset) => preset === text)) return text as Colour;
    const tags = text.split(/[,/]/).map((tag) => (/^\d+$/.test(tag) ? Number(tag) : tag));
    const [primaries = '', transfer = '', matrix] = tags;
    if (tags.length === 2 || tags.length === 3) return { primaries, transfer, matrix };
    return refuse(name, `one of ${colourNames.join(', ')}, or primaries,transfer,matrix`, text);
  }
}

/** As a shell would, but for backslashes, which Windows has in its paths. */
function wordsOf(text: string): string[] {
  const word = /(?:[^\s"']|"[^"]*"|'[^']*')+/g;
  if (text.replace(word, '').trim()) refuse('encoder-options', 'quotes in pairs', text);
  return (text.match(word) ?? []).map((one) => one.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

function valueOf(text: string): [name: string, value: string] {
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? refuse('set', 'name=value', text);
  return [name!.trim(), value!];
}

function deviceOf(text: string): ContextParams {
  const [, platformIndex, deviceIndex] = /^(\d+):(\d+)$/.exec(text)?.map(Number) ?? [];
  return platformIndex === undefined ? { device: text } : { platformIndex, deviceIndex };
}

function stepsOf(values: Texts & { shade?: string[]; set?: string[] }, read: Reader): Steps {
  const [width, height] = read.numbers('size', /^(?=.*\d)(\d*)x(\d*)$/i, 'WxH, Wx or xH');
  const [x = 0, y = 0] = read.numbers('overlay-at', /^(-?\d+),(-?\d+)$/, 'X,Y in pixels');
  const { deinterlace, 'tone-map': toneMap, overlay: path } = values;
  const to = (toneMap ? read.colour('tone-map') : read.colour('colour')) ?? 'bt709';
  return {
    deinterlace: deinterlace === '' ? 'field' : read.choice('deinterlace', RATES),
    size: values.size === undefined ? undefined : { width, height },
    toneMap: toneMap === undefined ? undefined : { to, peak: read.number('peak') },
    lut: values.lut,
    shades: values.shade ?? [],
    shadeIn: read.choice('shade-in', ['light', 'signal']),
    values: new Map(values.set?.map(valueOf)),
    overlay:
      path === undefined ? undefined : { path, x, y, opacity: read.number('overlay-opacity') },
  };
}

/** Throws for bad arguments, before anything has been done. Nothing where help is asked for. */
export function parseVideoArguments(args: readonly string[]): Settings | undefined {
  const parsed = parseArgs({
    args: joined(args),
    options: OPTIONS,
    allowPositionals: true,
    tokens: true,
  });
  const { values, positionals, tokens } = parsed;
  if (values.help) return undefined;
  if (positionals.length !== 2 || positionals.includes(''))
    throw OpenCLError.invalidArgument('names', 'an input and an output', positionals);
  for (const name of ['lut', 'overlay'] as const) {
    const count = tokens.filter((token) => token.kind === 'option' && token.name === name).length;
    if (count > 1) refuse(name, 'one', count);
  }
  for (const [name, needed] of Object.entries(NEEDS) as [Name, Name][]) {
    if (name in values && !(needed in values))
      refuse(name, `none without --${needed}`, values[name]);
  }
  const [input, output] = positionals.map((name, fd) => (name === '-' ? { fd } : name));
  const read = new Reader(values);
  const [frame] = read.numbers('frame', /^(\d{1,15})$/, 'a whole number');
  const isImage = clipKind(output!) === 'image';
  if (frame !== undefined && !isImage) refuse('frame', 'none, unless OUTPUT is an image', frame);
  const [width, height] = read.numbers('input-size', /^(\d+)x(\d+)$/i, 'one such as 1920x1080');
  return {
    input: input!,
    output: output!,
    reading: {
      size: width === undefined ? undefined : { width, height: height! },
      format: read.choice('input-format', formatNames),
      colour: read.colour('input-colour'),
      range: read.choice('input-range', RANGES),
      rate: values.rate,
      fieldOrder: read.choice('field-order', ['tff', 'bff', 'progressive']),
      force: values.force,
    },
    writing: {
      format: read.choice('format', formatNames),
      colour: read.colour('colour'),
      range: read.choice('range', RANGES),
      container: read.choice('container', ['y4m', 'raw']),
      encoderOptions: values['encoder-options']?.flatMap(wordsOf),
      overwrite: values.overwrite,
    },
    steps: stepsOf(values, read),
    dither: values.dither ?? false,
    frame: isImage ? (frame ?? 0) : undefined,
    devices: values.device?.map(deviceOf) ?? [{}],
    json: values.json ?? false,
  };
}
