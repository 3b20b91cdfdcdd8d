// The options that say how to read a clip, and on which devices to work.
import type { ContextParams } from '../../index';
import { formatNames, type OpenClipOptions } from '../../video/index';
import { checkPart } from '../../video/io/part';
import { FLAG, TEXT, TEXTS, type Reader } from './option-reader';
import { reworded } from './wording';

export const RANGES = ['limited', 'full', 'tv', 'pc'] as const;

export const INPUT_OPTIONS = {
  'input-size': TEXT,
  'input-format': TEXT,
  'input-colour': TEXT,
  'input-range': TEXT,
  rate: TEXT,
  'field-order': TEXT,
  start: TEXT,
  end: TEXT,
  force: FLAG,
  device: TEXTS,
};

/** For each parameter of `openClip`, what the user knows it as. */
export const INPUT_TERMS = {
  size: '--input-size',
  width: 'width of the input',
  height: 'height of the input',
  format: '--input-format',
  colour: '--input-colour',
  range: '--input-range',
  rate: '--rate',
  start: '--start',
  end: '--end',
};

export const DEVICE_TERMS = {
  device: '--device',
  platformIndex: 'platform of --device',
  deviceIndex: 'device of --device',
};

type InputReader = Reader<keyof typeof INPUT_OPTIONS>;

export function readInput(read: InputReader): OpenClipOptions {
  const [width, height] = read.numbers('input-size', /^(\d+)x(\d+)$/i, 'one such as 1920x1080');
  const part = { start: read.text('start'), end: read.text('end') };
  try {
    checkPart(part);
  } catch (error) {
    throw reworded(error, INPUT_TERMS);
  }
  return {
    size: width === undefined ? undefined : { width, height: height! },
    format: read.choice('input-format', formatNames),
    colour: read.colour('input-colour'),
    range: read.choice('input-range', RANGES),
    rate: read.text('rate'),
    fieldOrder: read.choice('field-order', ['tff', 'bff', 'progressive']),
    force: read.flag('force'),
    ...part,
  };
}

function deviceOf(text: string): ContextParams {
  const [, platformIndex, deviceIndex] = /^(\d+):(\d+)$/.exec(text)?.map(Number) ?? [];
  return platformIndex === undefined ? { device: text } : { platformIndex, deviceIndex };
}

export const readDevices = (read: InputReader): ContextParams[] =>
  read.texts('device')?.map(deviceOf) ?? [{}];
