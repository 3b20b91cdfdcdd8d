// What a file's name says of its contents.
import { extname } from 'node:path';
import type { FileLocation } from '../../../index';
import { formatNames, type FormatName } from '../../picture/formats';

/** Frames with no header, YUV4MPEG2, one picture, or a container that FFmpeg handles. */
export type ClipKind = 'raw' | 'y4m' | 'image' | 'movie';

const EXTENSIONS: Record<ClipKind, readonly string[]> = {
  raw: ['yuv', 'rgb', 'raw', ...formatNames],
  y4m: ['y4m'],
  image: 'png jpg jpeg tif tiff bmp webp dpx exr tga ppm'.split(' '),
  movie: 'mov mp4 m4v mkv webm mxf avi nut ts mts m2ts mpg mpeg vob flv ogv wmv dv gif'.split(' '),
};

export const extensionOf = (location: FileLocation): string =>
  typeof location === 'string' ? extname(location).slice(1).toLowerCase() : '';

/** The kind of clip that a name stands for, or nothing if it does not say. */
export function clipKind(location: FileLocation): ClipKind | undefined {
  const kinds = Object.keys(EXTENSIONS) as ClipKind[];
  return kinds.find((kind) => EXTENSIONS[kind].includes(extensionOf(location)));
}

/** As in `clip.v210`. */
export const formatInName = (location: FileLocation): FormatName | undefined =>
  formatNames.find((format) => format === extensionOf(location));

export function nameOf(location: FileLocation): string {
  if (typeof location === 'string') return location;
  return ['standard input', 'standard output'][location.fd] ?? `descriptor ${location.fd}`;
}
