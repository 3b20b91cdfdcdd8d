// All that an encoder must be told of the frames.
import { isHdr, tagNumbers } from '../../picture/colours';
import { describeFormat } from '../../picture/formats';
import { MATRICES } from '../../picture/tags';
import type { ClipFacts, HdrMetadata } from '../clip/types';
import type { UserOptions } from './user-options';

/** The largest term of an aspect that H.264 and HEVC can hold. */
const MAX_ASPECT_TERM = 65535;
/** The units of HEVC's and H.264's mastering data. */
const [PER_CHROMATICITY, PER_CANDELA] = [50_000, 10_000];
const CHROMA_CODES = { left: 0, center: 1, topleft: 2 };
/** The scaler's names for the matrices, where they are not the tags'. */
const SCALER_MATRICES: Partial<Record<keyof typeof MATRICES, string>> = {
  bt470bg: 'bt470',
  bt2020nc: 'bt2020',
};

/** Some encoders take the tags from their options, and others from the frames. */
export function pictureArguments(
  { picture, aspect, fieldOrder }: ClipFacts,
  user: UserOptions,
): string[] {
  const { colour, format, chromaLocation } = picture;
  const { sampling } = describeFormat(format);
  const isRgb = sampling === 'rgb';
  const range = picture.range === 'full' ? 'pc' : 'tv';
  const [primaries, transfer, matrix] = tagNumbers(isRgb ? { ...colour, matrix: 'gbr' } : colour);
  const tags = Object.entries({
    color_primaries: primaries,
    color_trc: transfer,
    colorspace: matrix,
  });
  const fields = fieldOrder === 'progressive' ? 'prog' : fieldOrder;
  const own = user.joined('filters');
  // Where FFmpeg changes the format, for the user's filters or for the encoder, it must come back
  // by our matrix and to our range.
  const isRestored = !isRgb && (own.length > 0 || range === 'pc') && !/hwupload/.test(own.join());
  const filters = [
    `setparams=field_mode=${fields}:range=${range}:${tags.map((tag) => tag.join('=')).join(':')}`,
    // A scaler keeps the picture's shape only if it knows it.
    ...(aspect || own.length > 0
      ? [`setsar=${(aspect ?? [1, 1]).join('/')}:max=${MAX_ASPECT_TERM}`]
      : []),
    ...own,
    ...(isRestored
      ? [
          `scale=${own.length > 0 ? '' : `in_range=${range}:`}out_range=${range}:out_color_matrix=${SCALER_MATRICES[colour.matrix] ?? colour.matrix}`,
        ]
      : []),
  ];
  const keepsFormat =
    own.length > 0 && isRestored && format.startsWith('yuv') && !/\bformat=[^,]*$/.test(own.join());
  return [
    ...['-vf', filters.join(), '-color_range:v', range],
    ...tags.flatMap(([key, value]) => [`-${key}:v`, `${value}`]),
    ...(keepsFormat ? ['-pix_fmt', format] : []),
    ...(sampling === '4:2:0' ? ['-chroma_sample_location', chromaLocation] : []),
    ...(fieldOrder === 'progressive' ? [] : ['-flags:v', '+ildct+ilme']),
  ];
}

/** Sets the curve in each frame's header, after it is encoded. */
export function proResHdrArguments({ picture: { colour } }: ClipFacts): string[] {
  return isHdr(colour) ? ['-bsf:v', `prores_metadata=color_trc=${colour.transfer}`] : [];
}

function hdrParameters(
  { mastering, maxCll, maxFall = 0 }: HdrMetadata,
  names: readonly [string, string],
): string[] {
  const parameters = maxCll ? [`${names[1]}=${maxCll},${maxFall}`] : [];
  if (!mastering) return parameters;
  const pair = (numbers: readonly number[], unit: number): string =>
    `(${numbers.map((value) => Math.round(value * unit)).join()})`;
  const [red, green, blue, white] = [0, 2, 4, 6].map((at) =>
    pair(mastering.chromaticities.slice(at, at + 2), PER_CHROMATICITY),
  );
  const light = pair([mastering.maxLuminance, mastering.minLuminance], PER_CANDELA);
  return [`${names[0]}=G${green}B${blue}R${red}WP${white}L${light}`, ...parameters];
}

/** What x264 and x265 put in the stream itself, with the user's own parameters last. */
export function encoderParameters(
  codec: string,
  { hdr = {}, rate, picture }: ClipFacts,
  user: UserOptions,
): string[] {
  const isSited = describeFormat(picture.format).sampling === '4:2:0';
  const siting = isSited ? [`chromaloc=${CHROMA_CODES[picture.chromaLocation]}`] : [];
  const ours = {
    x264: [...siting, ...hdrParameters(hdr, ['mastering-display', 'cll'])],
    x265: [
      'log-level=error',
      ...siting,
      `fps=${rate!.join('/')}`,
      ...hdrParameters(hdr, ['master-display', 'max-cll']),
    ],
  };
  return (['x264', 'x265'] as const).flatMap((name) => {
    const all = [...(codec === `lib${name}` ? ours[name] : []), ...user.joined(name)];
    return all.length > 0 ? [`-${name}-params`, all.join(':')] : [];
  });
}
