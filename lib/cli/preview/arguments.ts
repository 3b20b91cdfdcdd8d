import { OpenCLError, type ContextParams } from '../../index';
import type { OpenClipOptions, OutputOptions } from '../../video/index';
import { EFFECT_OPTIONS, readSteps, type Steps } from '../video/effect-options';
import { INPUT_OPTIONS, readDevices, readInput } from '../video/input-options';
import { FLAG, readOptions, refuse, TEXT, type Option, type Reader } from '../video/option-reader';
import { PICTURE_OPTIONS, readPicture } from '../video/picture-options';

export interface Settings {
  /** Without one, the test picture. */
  input: string | undefined;
  reading: OpenClipOptions;
  steps: Steps;
  output: OutputOptions;
  devices: ContextParams[];
  /** The options as `nodencl video` would take them, but for `--set`. */
  words: string[];
  port: number;
  opens: boolean;
  json: boolean;
}

const OF_VIDEO = {
  ...INPUT_OPTIONS,
  ...EFFECT_OPTIONS,
  ...PICTURE_OPTIONS,
};
const OPTIONS = {
  ...OF_VIDEO,
  port: TEXT,
  'no-open': FLAG,
  json: FLAG,
  help: { ...FLAG, short: 'h' },
};
const MAX_PORT = 65_535;

type Name = keyof typeof OF_VIDEO;

function wordsOf(read: Reader<Name>): string[] {
  return (Object.entries(OF_VIDEO) as [Name, Option][]).flatMap(([name, option]) => {
    if (option.type === 'boolean') return read.flag(name) ? [`--${name}`] : [];
    const texts = option.multiple ? read.texts(name) : [read.text(name)];
    return (name === 'set' ? [] : (texts ?? [])).flatMap((text) => {
      if (!text) return text === undefined ? [] : [`--${name}`];
      return option.optional || text.startsWith('-') ? [`--${name}=${text}`] : [`--${name}`, text];
    });
  });
}

/** Throws for bad arguments, before anything has been done. Nothing where help is asked for. */
export function parsePreviewArguments(args: readonly string[]): Settings | undefined {
  const read = readOptions(args, OPTIONS);
  if (read.flag('help')) return undefined;
  const [input, ...others] = read.positionals;
  if (input === '' || input === '-' || others.length > 0)
    throw OpenCLError.invalidArgument('names', "one clip's file, or none", read.positionals);
  const needsClip =
    (Object.keys(INPUT_OPTIONS) as Name[]).find(
      (name) => name !== 'device' && read.text(name) !== undefined,
    ) ?? (['crop', 'peak'] as const).find((name) => /^(auto|measure)$/.test(read.text(name) ?? ''));
  if (!input && needsClip) refuse(needsClip, 'none without a clip', read.text(needsClip));
  const [port, devices] = [read.count('port') ?? 0, readDevices(read)];
  if (port > MAX_PORT) refuse('port', `one up to ${MAX_PORT}`, port);
  if (devices.length > 1) refuse('device', 'one', devices.length);
  return {
    input,
    reading: readInput(read),
    steps: readSteps(read, read.colour('colour')),
    output: {
      ...readPicture(read),
      dither: read.flag('dither'),
    },
    devices,
    words: wordsOf(read),
    port,
    opens: !read.flag('no-open'),
    json: read.flag('json'),
  };
}
