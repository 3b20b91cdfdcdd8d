// The checks that reading and writing a clip share.
import { OpenCLError, type FileLocation } from '../../index';
import { checkOneOf } from '../../base/options';
import { formatNames, type FormatName } from '../picture/formats';
import { wrong } from './clip/errors';
import type { Warn } from './clip/found';
import { formatInName, nameOf } from './clip/names';
import { checkRate } from './clip/ratio';
import type { ClipOptions, FieldOrder, Ratio } from './clip/types';

export const CLIP_KEYS = ['format', 'colour', 'range', 'rate', 'fieldOrder', 'logger', 'signal'];

const FIELD_ORDERS = ['progressive', 'tff', 'bff'] as const;

interface Common {
  format: FormatName | undefined;
  rate: Ratio | undefined;
  fieldOrder: FieldOrder | undefined;
  warn: Warn;
}

export const checkFlag = (parameter: string, value: unknown): boolean =>
  checkOneOf(parameter, [true, false], value ?? false);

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
    rate: checkRate(options.rate),
    fieldOrder,
    warn: (message) => (logger?.warn ? logger : console).warn?.(message),
  };
}
