// Which encoder suits a container and a picture.
import { describeFormat, formatNames, type FormatName } from '../../picture/formats';
import { completeOutput, type Picture } from '../../picture/picture';
import { lossOf, nearestFormat } from '../clip/nearest-format';

interface Encoder {
  /** None leaves the choice to FFmpeg, or to the user's options. */
  name?: string;
  /** What ffprobe calls its streams. */
  codec?: string;
  formats: readonly FormatName[];
  options?: (picture: Picture, extension: string) => string[];
  /** What its streams always are, having no way to say otherwise. */
  implies?: (picture: Picture) => Partial<Picture>;
  /** It takes no half of a chroma sample. */
  needsEvenSize?: true;
}

export interface Choice {
  name: string | undefined;
  options: string[];
  picture: Picture;
}

const planar = (...depths: (8 | 10 | 12)[]): FormatName[] =>
  depths.flatMap((depth) =>
    (['420', '422', '444'] as const).map((sampling) =>
      depth === 8 ? (`yuv${sampling}p` as const) : (`yuv${sampling}p${depth}le` as const),
    ),
  );

/** FFmpeg has no raw input for the two that are left out. */
const ANY_FORMAT = formatNames.filter((format) => !/^(r210|rgbaf32|yuvj)/.test(format));
const isRgb = (format: FormatName): boolean => describeFormat(format).sampling === 'rgb';
const studio = (): Partial<Picture> => ({ range: 'limited', chromaLocation: 'left' });

const V210: Encoder = { name: 'v210', codec: 'v210', formats: ['v210'], implies: studio };
/** Faster than prores_ks, whose frames MXF does not take. */
const PRORES: Encoder = {
  name: 'prores',
  codec: 'prores',
  formats: ['yuv422p10le', 'yuv444p10le', 'yuva444p10le'],
  options: ({ format }) => ['-profile:v', format.includes('444') ? '4' : '3'],
  implies: studio,
};
const H264: Encoder = {
  name: 'libx264',
  codec: 'h264',
  formats: planar(8),
  options: () => ['-crf', '16', '-preset', 'fast'],
  needsEvenSize: true,
};
const DEEP_H264: Encoder = { ...H264, formats: planar(10) };
const HEVC: Encoder = {
  name: 'libx265',
  codec: 'hevc',
  formats: planar(8, 10, 12),
  options: (_, extension) => [
    ...['-crf', '18', '-preset', 'fast', '-x265-params', 'log-level=error'],
    // Apple's players take no other tag.
    ...(/^(mov|mp4|m4v)$/.test(extension) ? ['-tag:v', 'hvc1'] : []),
  ],
  needsEvenSize: true,
};
const VP9: Encoder = {
  name: 'libvpx-vp9',
  codec: 'vp9',
  formats: planar(8, 10, 12),
  options: () => ['-crf', '20', '-b:v', '0', '-row-mt', '1', '-cpu-used', '4'],
};
const MPEG4: Encoder = { name: 'mpeg4', formats: ['yuv420p'], options: () => ['-q:v', '2'] };
const FFV1: Encoder = {
  name: 'ffv1',
  codec: 'ffv1',
  formats: [
    ...planar(8, 10, 12),
    ...ANY_FORMAT.filter((name) => /^(yuva|p216|rgb|gbr)/.test(name)),
  ],
};
const JPEG: Encoder = {
  formats: ['yuv444p'],
  options: () => ['-q:v', '2'],
  implies: ({ colour }) => ({ range: 'full', colour: { ...colour, matrix: 'bt470bg' } }),
};
const DEEP_IMAGE: Encoder = { formats: ['rgb24', 'rgba', 'rgba64le'] };
const PLAIN_IMAGE: Encoder = { formats: ['rgb24', 'rgba'] };
const OTHER: Encoder = { formats: ['yuv420p'], implies: studio };

/** Of those that lose least, the first is taken. */
const BY_EXTENSION: [RegExp, Encoder[]][] = [
  [/^mov$/, [{ ...H264, formats: ['yuv420p'] }, PRORES, HEVC, DEEP_H264, V210]],
  [/^(mp4|m4v)$/, [H264, HEVC, DEEP_H264, VP9, MPEG4]],
  [/^(ts|mts|m2ts)$/, [H264, HEVC, DEEP_H264, MPEG4]],
  [/^(mkv|nut)$/, [FFV1]],
  [/^avi$/, [FFV1, V210]],
  [/^webm$/, [VP9]],
  [/^mxf$/, [PRORES]],
  [/^jpe?g$/, [JPEG]],
  [/^(png|tiff?)$/, [DEEP_IMAGE]],
  [/^dpx$/, [{ formats: [...DEEP_IMAGE.formats, 'gbrp10le', 'gbrp12le'] }]],
  [/^(bmp|webp|tga|ppm|gif)$/, [PLAIN_IMAGE]],
];

function fits(
  { needsEvenSize }: Encoder,
  format: FormatName,
  { width, height, interlaced }: Picture,
): boolean {
  const { sampling } = describeFormat(format);
  if (width % 2 === 1 && (format === 'v210' || (needsEvenSize && sampling !== '4:4:4')))
    return false;
  return !needsEvenSize || sampling !== '4:2:0' || height % (interlaced ? 4 : 2) === 0;
}

function choiceOf(
  encoder: Encoder,
  format: FormatName,
  wanted: Picture,
  extension: string,
): Choice {
  const range = isRgb(format) ? 'full' : undefined;
  const picture = completeOutput({ format, range, ...encoder.implies?.(wanted) }, wanted);
  return { name: encoder.name, options: encoder.options?.(picture, extension) ?? [], picture };
}

/** For an encoder that the user has named. FFmpeg would turn RGB to Y'CbCr by the wrong matrix. */
export function choosePicture(wanted: Picture, isFormatChosen: boolean): Choice {
  const formats = ANY_FORMAT.filter((format) => isFormatChosen || !isRgb(format));
  return choiceOf({ formats }, nearestFormat(wanted.format, formats), wanted, '');
}

/** Nothing where none that suits the container is installed. */
export function chooseEncoder(
  extension: string,
  wanted: Picture,
  inputCodec: string | undefined,
  isInstalled: (name: string) => boolean,
): Choice | undefined {
  const encoders = BY_EXTENSION.find(([pattern]) => pattern.test(extension))?.[1] ?? [OTHER];
  const ranked = encoders.flatMap((encoder) => {
    const formats = encoder.formats.filter((format) => fits(encoder, format, wanted));
    if (formats.length === 0 || (encoder.name && !isInstalled(encoder.name))) return [];
    const format = nearestFormat(wanted.format, formats);
    const isInputs = encoder.codec !== undefined && encoder.codec === inputCodec;
    // ProRes 4444 decodes to 12 bits, and should stay ProRes, though FFmpeg encodes it from 10.
    const measured =
      isInputs && encoder === PRORES ? wanted.format.replace('444p12', '444p10') : wanted.format;
    const liking = format === 'v210' ? Number(wanted.format === 'v210') : Number(isInputs) / 2;
    return [{ encoder, format, cost: 2 * lossOf(measured as FormatName, format) - liking }];
  });
  const [best] = ranked.sort((first, second) => first.cost - second.cost);
  return best && choiceOf(best.encoder, best.format, wanted, extension);
}
