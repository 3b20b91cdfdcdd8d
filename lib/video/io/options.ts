// The checks that reading and writing a clip share.
import { OpenCLError, type FileLocation } from '../../index';
import { checkOneOf } from '../../base/options';
import { formatNames, type FormatName } from '../picture/formats';
import { wrong } from './clip/errors';
import type { Warn } from './clip/description';
import { formatInName, nameOf } from './clip/names';
import { checkRate } from './clip/ratio';
import type { ClipOptions, FieldOrder, Ratio } from './clip/types';

export const CLIP_KEYS = ['format', 'colour', 'range', 'rate', 'fieldOrder', 'logger', 'signal'];

const FIELD_ORDERS = ['progressive', 'tff', 'bff'] as const;
const MAX_SECONDS = 1e9;

interface Common {
  format: FormatName | undefined;
  rate: Ratio | undefined;
  fieldOrder: FieldOrder | undefined;
  warn: Warn;
}

export const checkFlag = (parameter: string, value: unknown): boolean =>
  checkOneOf(parameter, [true, false], value ?? false);

/** Seconds, or `[h:]m:s`. */
export function checkTime(parameter: string, value: unknown): number | undefined {
  if (value === undefined) return undefined;
  if (typeof value === 'number' && value >= 0 && value <= MAX_SECONDS) return value;
  const isClock =
    typeof value === 'string' && /^(\d*\.?\d+|\d+(:[0-5]?\d){1,2}(\.\d+)?)$/.test(value);
  const seconds = isClock
    ? value.split(':').reduce((sum, part) => 60 * sum + Number(part), 0)
    : NaN;
  if (seconds <= MAX_SECONDS) return seconds;
  throw OpenCLError.invalidArgument(
    parameter,
    'seconds, or a time such as 1:30 or 1:02:03.5',
    value,
  );
}

export function checkCommon(location: FileLocation, options: ClipOptions): Common {
  const isPath = typeof location === 'string' && /^[^\0]+$/.test(location);
  if (!isPath && !Number.isInteger((location as { fd?: unknown } | undefined)?.fd))
    throw OpenCLError.invalidArgument('location', 'a path or { fd }', location);
  const { format, fieldOrder, logger } = options;
  const named = formatInName(location);
  if (format !== undefined) checkOneOf('format', formatNames, format);
  if (named && format && format !== named)
    throw wrong('format', `${named}, as the name ${nameOf(location)} says`, format);
  if (fieldOrder !== undefined) checkOneOf('fieldOrder', FIELD_ORDERS, fieldOrder);
  return {
    format: format ?? named,
    rate: checkRate('rate', options.rate),
    fieldOrder,
    warn: (message) => (logger?.warn ? logger : console).warn?.(message),
  };
}
