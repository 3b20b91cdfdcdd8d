// The options that describe the picture that comes out.
import { formatNames, type CreateClipOptions } from '../../video/index';
import { RANGES } from './input-options';
import { FLAG, TEXT, type Reader } from './option-reader';

export const PICTURE_OPTIONS = { format: TEXT, colour: TEXT, range: TEXT, dither: FLAG };

export const readPicture = (
  read: Reader<keyof typeof PICTURE_OPTIONS>,
): Pick<CreateClipOptions, 'format' | 'colour' | 'range'> => ({
  format: read.choice('format', formatNames),
  colour: read.colour('colour'),
  range: read.choice('range', RANGES),
});
