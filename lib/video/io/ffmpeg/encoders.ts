// Which encoder suits a container and a picture.
import { describeFormat, formatNames, type FormatName } from '../../picture/formats';
import { isHdr } from '../../picture/colours';
import { completeOutput, type Picture } from '../../picture/picture';
import { hasSameSamples, lossOf, nearestFormat } from '../clip/nearest-format';
import { usualColour } from '../clip/untagged';
import type { UserOptions } from './user-options';

interface Encoder {
  /** None leaves the choice to FFmpeg, or to the user's options. */
  name?: string;
  /** What ffprobe calls its streams. */
  codec?: string;
  formats: readonly FormatName[];
  /** It takes these too, but only if they are asked for. */
  onRequest?: readonly FormatName[];
  options?: (picture: Picture) => string[];
  /** What its streams always are, having no way to say otherwise. */
  implies?: (picture: Picture) => Partial<Picture>;
  /** It takes no half of a chroma sample. */
  needsEvenSize?: true;
  /** Its files have no colour tags. */
  isUntagged?: true;
}

export interface Wishes {
  wanted: Picture;
  extension: string;
  inputCodec: string | undefined;
  isFormatChosen: boolean;
  isColourChosen: boolean;
  /** Any alpha channel of `wanted` holds nothing. */
  isOpaque: boolean;
}

export interface Choice {
  name: string | undefined;
  options: string[];
  picture: Picture;
  isUntagged: boolean;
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
  options: () => ['-crf', '18', '-preset', 'fast'],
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
  onRequest: planar(8),
  isUntagged: true,
  options: () => ['-q:v', '2'],
  implies: ({ colour }) => ({ range: 'full', colour: { ...colour, matrix: 'bt470bg' } }),
};
const DEEP_IMAGE: Encoder = { formats: ['rgb24', 'rgba', 'rgba64le'] };
const PLAIN_IMAGE: Encoder = { formats: ['rgb24', 'rgba'], isUntagged: true };
const EXR: Encoder = {
  formats: ['rgbaf32'],
  options: () => ['-compression', 'zip16'],
  // Floats hold any colour in these primaries, which a file that names none has.
  implies: () => ({
    colour: { primaries: 'bt709', transfer: 'linear', matrix: 'gbr' },
    alpha: 'premultiplied',
  }),
};
const OTHER: Encoder = { formats: ['yuv420p'], implies: studio, isUntagged: true };
/** What every player and browser takes. */
const FOR_ANY_PLAYER: readonly FormatName[] = ['yuv420p', 'yuv420p10le'];

/** Of those that lose least, the first is taken. */
const BY_EXTENSION: [RegExp, Encoder[]][] = [
  [
    /^mov$/,
    [{ ...H264, formats: ['yuv420p'], onRequest: H264.formats }, PRORES, HEVC, DEEP_H264, V210],
  ],
  [/^(mp4|m4v)$/, [H264, HEVC, DEEP_H264, VP9, MPEG4]],
  [/^(ts|mts|m2ts)$/, [H264, HEVC, DEEP_H264, MPEG4]],
  [/^(mkv|nut)$/, [FFV1]],
  [/^avi$/, [FFV1, V210]],
  [/^webm$/, [VP9]],
  [/^mxf$/, [PRORES]],
  [/^jpe?g$/, [JPEG]],
  [/^png$/, [DEEP_IMAGE]],
  [/^tiff?$/, [{ ...DEEP_IMAGE, isUntagged: true }]],
  [/^exr$/, [EXR]],
  [/^dpx$/, [{ formats: [...DEEP_IMAGE.formats, 'gbrp10le', 'gbrp12le'] }]],
  [/^ppm$/, [{ ...PLAIN_IMAGE, formats: ['rgb24'] }]],
  [/^(bmp|webp|tga|gif)$/, [PLAIN_IMAGE]],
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

function choiceOf(encoder: Encoder, format: FormatName, wishes: Wishes): Choice {
  const { wanted, isColourChosen } = wishes;
  const { isUntagged = false } = encoder;
  // A file with no tags gets the colour that it will be taken for, unless that would clip it.
  const isWide = isHdr(wanted.colour) || wanted.colour.primaries === 'bt2020';
  const isGuessed = isUntagged && !isColourChosen && !isWide;
  const colour = isGuessed ? usualColour({ ...wanted, format }, encoder === JPEG) : undefined;
  const plain = completeOutput(
    { format, colour, range: isRgb(format) ? 'full' : undefined },
    wanted,
  );
  const picture = completeOutput({ ...encoder.implies?.(plain) }, plain);
  return { name: encoder.name, options: encoder.options?.(picture) ?? [], picture, isUntagged };
}

/** The format to come nearest to. */
function aimOf(
  { wanted, extension, isFormatChosen, isOpaque }: Wishes,
  user?: UserOptions,
): FormatName {
  const usersOwn = formatNames.find((format) => format === user?.pixelFormat);
  if (isFormatChosen || usersOwn) return isFormatChosen ? wanted.format : usersOwn!;
  const { depth, hasAlpha } = describeFormat(wanted.format);
  const isOwnProfile = user?.has(/^-profile(:v)?$/) ?? false;
  if (/^(mp4|m4v)$/.test(extension) && !isOwnProfile) return FOR_ANY_PLAYER[Number(depth > 8)]!;
  return hasAlpha && isOpaque && depth > 12 && !/^(png|tiff?|dpx|mkv|nut|avi)$/.test(extension)
    ? 'gbrp12le'
    : wanted.format;
}

/** For an encoder that the user has named, and the formats that FFmpeg lists for it. */
export function choosePicture(
  wishes: Wishes,
  listed: readonly string[],
  user: UserOptions,
): Choice {
  const isListed = (format: FormatName): boolean =>
    listed.some((name) => name.replace('yuvj', 'yuv') === format);
  const taken = ANY_FORMAT.some(isListed) ? ANY_FORMAT.filter(isListed) : ANY_FORMAT;
  const aim = aimOf(wishes, user);
  // FFmpeg would turn RGB to Y'CbCr by the wrong matrix.
  const isRgbMeant = (wishes.isFormatChosen || user.pixelFormat !== undefined) && isRgb(aim);
  const plain = taken.filter((format) => isRgbMeant || !isRgb(format));
  const formats = plain.length > 0 ? plain : taken;
  const needsEvenSize = /26[45]|hevc/.test(user.encoder!) || undefined;
  const fitting = formats.filter((format) =>
    fits({ formats, needsEvenSize }, format, wishes.wanted),
  );
  const implies =
    user.encoder === 'mjpeg'
      ? JPEG.implies
      : /^(prores|v210)/.test(user.encoder!)
        ? studio
        : undefined;
  const nearest = nearestFormat(aim, fitting.length > 0 ? fitting : formats);
  // FFmpeg moves samples to another layout unchanged.
  const { format: own } = wishes.wanted;
  const format = ANY_FORMAT.includes(own) && hasSameSamples(own, nearest) ? own : nearest;
  return choiceOf({ formats, implies }, format, wishes);
}

/** Nothing where none that suits the container is installed. */
export function chooseEncoder(
  wishes: Wishes,
  takes: (name: string, format: FormatName) => boolean,
  user?: UserOptions,
): Choice | undefined {
  const { wanted, extension, inputCodec, isFormatChosen } = wishes;
  const aim = aimOf(wishes, user);
  const encoders = BY_EXTENSION.find(([pattern]) => pattern.test(extension))?.[1] ?? [OTHER];
  const ranked = encoders.flatMap((encoder) => {
    const offered = (isFormatChosen && encoder.onRequest) || encoder.formats;
    const formats = offered.filter(
      (format) => fits(encoder, format, wanted) && (!encoder.name || takes(encoder.name, format)),
    );
    if (formats.length === 0) return [];
    const format = nearestFormat(aim, formats);
    // Many players take no VP9 in an MP4.
    const isInputs = encoder !== VP9 && encoder.codec !== undefined && encoder.codec === inputCodec;
    // ProRes 4444 decodes to 12 bits, and should stay ProRes, though FFmpeg encodes it from 10.
    const measured = isInputs && encoder === PRORES ? aim.replace('444p12', '444p10') : aim;
    const liking = format === 'v210' ? Number(aim === 'v210') : Number(isInputs) / 2;
    const refusal = isFormatChosen && !hasSameSamples(aim, format) ? 1000 : 0;
    return [
      { encoder, format, cost: refusal + 2 * lossOf(measured as FormatName, format) - liking },
    ];
  });
  const [best] = ranked.sort((first, second) => first.cost - second.cost);
  return best && choiceOf(best.encoder, best.format, wishes);
}
