import { OpenCLError, type ContextParams, type FileLocation } from '../../index';
import { clipKind, type CreateClipOptions, type OpenClipOptions } from '../../video/index';
import { Sequence } from '../../video/io/images/sequence';
import { EFFECT_OPTIONS, readSteps, type Steps } from './effect-options';
import { INPUT_OPTIONS, readDevices, readInput } from './input-options';
import { FLAG, readOptions, refuse, TEXT, TEXTS } from './option-reader';
import { PICTURE_OPTIONS, readPicture } from './picture-options';

export interface Settings {
  input: FileLocation;
  output: FileLocation;
  reading: OpenClipOptions;
  writing: CreateClipOptions;
  steps: Steps;
  dither: boolean;
  /** For one image. */
  frame: number | undefined;
  devices: ContextParams[];
  json: boolean;
}

const OPTIONS = {
  ...INPUT_OPTIONS,
  ...EFFECT_OPTIONS,
  ...PICTURE_OPTIONS,
  'output-rate': TEXT,
  frame: TEXT,
  'first-number': TEXT,
  container: TEXT,
  'encoder-options': TEXTS,
  overwrite: FLAG,
  json: FLAG,
  help: { ...FLAG, short: 'h' },
};

/** As a shell would, but for backslashes, which Windows has in its paths. */
function wordsOf(text: string): string[] {
  const word = /(?:[^\s"']|"[^"]*"|'[^']*')+/g;
  if (text.replace(word, '').trim()) refuse('encoder-options', 'quotes in pairs', text);
  return (text.match(word) ?? []).map((one) => one.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** Throws for bad arguments, before anything has been done. Nothing where help is asked for. */
export function parseVideoArguments(args: readonly string[]): Settings | undefined {
  const read = readOptions(args, OPTIONS);
  const { positionals } = read;
  if (read.flag('help')) return undefined;
  if (positionals.length !== 2 || positionals.includes(''))
    throw OpenCLError.invalidArgument('names', 'an input and an output', positionals);
  const [input, output] = positionals.map((name, fd) => (name === '-' ? { fd } : name));
  const [frame, outputRate] = [read.count('frame'), read.text('output-rate')];
  const isImage = clipKind(output!) === 'image';
  if (frame !== undefined && !isImage) refuse('frame', 'none, unless OUTPUT is an image', frame);
  const isOneImage = isImage && (frame !== undefined || !Sequence.of(output!));
  if (isOneImage && outputRate !== undefined)
    refuse('output-rate', 'none for one image', outputRate);
  return {
    input: input!,
    output: output!,
    reading: readInput(read),
    writing: {
      ...readPicture(read),
      outputRate,
      sequence: !isOneImage,
      firstNumber: read.count('first-number'),
      container: read.choice('container', ['y4m', 'raw']),
      encoderOptions: read.texts('encoder-options')?.flatMap(wordsOf),
      overwrite: read.flag('overwrite'),
    },
    steps: readSteps(read, read.colour('colour')),
    dither: read.flag('dither'),
    frame: isOneImage ? (frame ?? 0) : undefined,
    devices: readDevices(read),
    json: read.flag('json'),
  };
}
