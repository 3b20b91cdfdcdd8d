// What a report says of the frames, in our terms.
import { formatNames, type FormatName } from '../../picture/formats';
import type { Description } from '../clip/description';
import { parseRatio } from '../clip/ratio';
import type { FieldOrder, HdrMetadata } from '../clip/types';
import { numberOf, sideData, type Report } from './probe';

const LOCATIONS = ['left', 'center', 'topleft'] as const;

export const isFloat = (pixelFormat: string): boolean => /^(gbra?p|gray)f/.test(pixelFormat);

export const isGrey = (pixelFormat: string): boolean => /^gray\d*([lb]e)?$/.test(pixelFormat);

/** WebM keeps alpha beside the frames, where only libvpx's decoders look for it. */
export const hasSideAlpha = ({ video }: Report): boolean =>
  /^vp[89]$/.test(video.codec_name ?? '') &&
  Object.entries(video.tags ?? {}).some(
    ([key, value]) => /^alpha_mode$/i.test(key) && value === '1',
  );

export const hasAlpha = (report: Report): boolean =>
  hasSideAlpha(report) ||
  /^(yuva|gbrap|ya|pal8|[av]uy[av]|ayuv)|rgba|bgra|argb|abgr/.test(report.video.pix_fmt!);

/** Ours, or the least of ours that holds it. */
function formatFor(report: Report, isLimited: boolean): FormatName {
  const { pix_fmt: pixelFormat = '', codec_name: codec } = report.video;
  if (codec === 'v210') return 'v210';
  if (isFloat(pixelFormat)) return 'rgbaf32';
  if (formatNames.includes(pixelFormat as FormatName) && !hasSideAlpha(report))
    return pixelFormat as FormatName;
  const isDeep = /(9|1[0246]|3[026]|48|64)[lb]e$/.test(pixelFormat);
  // RGB is always full range.
  const isLuma = isGrey(pixelFormat) && isLimited;
  if (/rgb|bgr|gbr|pal8|gray|^ya|mono|xyz|bayer/.test(pixelFormat) && !isLuma)
    return isDeep ? 'rgba64le' : hasAlpha(report) ? 'rgba' : 'rgb24';
  const depth = /(9|10)[lb]e$/.test(pixelFormat) || !isDeep ? 10 : 12;
  if (hasAlpha(report)) return `yuva444p${depth}le`;
  if (pixelFormat.startsWith('yuv422p16')) return 'p216le';
  const sampling = /420|410|nv21|^p0/.test(pixelFormat)
    ? '420'
    : /422|411|^[py]2/.test(pixelFormat)
      ? '422'
      : '444';
  if (isDeep) return `yuv${sampling}p${depth}le`;
  return pixelFormat.startsWith('yuvj') ? `yuvj${sampling}p` : `yuv${sampling}p`;
}

function fieldOrderOf({ video, frame }: Report): FieldOrder {
  if (Number(frame.interlaced_frame) === 1) return Number(frame.top_field_first) ? 'tff' : 'bff';
  const order = video.field_order ?? '';
  return /^t[tb]$/.test(order) ? 'tff' : /^b[tb]$/.test(order) ? 'bff' : 'progressive';
}

function hdrOf(report: Report): HdrMetadata | undefined {
  const [display, light] = [sideData(report, /^Mastering/), sideData(report, /^Content light/)];
  const value = (key: string): number => {
    const [numerator = NaN, denominator = 1] = display?.[key]?.split('/').map(Number) ?? [];
    return numerator / denominator;
  };
  const points = ['red', 'green', 'blue', 'white_point'];
  const chromaticities = points.flatMap((point) => [value(`${point}_x`), value(`${point}_y`)]);
  const [minLuminance, maxLuminance] = [value('min_luminance'), value('max_luminance')];
  // Zeros say that it is not known.
  const isMastered = maxLuminance > minLuminance && chromaticities.every((each) => each > 0);
  const [maxCll, maxFall] = [numberOf(light?.max_content), numberOf(light?.max_average)];
  if (!isMastered && !maxCll) return undefined;
  return {
    ...(isMastered && { mastering: { chromaticities, minLuminance, maxLuminance } }),
    ...(maxCll ? { maxCll, maxFall } : {}),
  };
}

function sizeOf(report: Report): Pick<Description, 'width' | 'height'> {
  const { frame, video, release } = report;
  const crop = release.appliesCrop ? sideData(report, /^Frame Cropping/) : undefined;
  const edge = (name: string): number => Number(crop?.[`crop_${name}`] ?? 0);
  return {
    width: Number(frame.width ?? video.width) - edge('left') - edge('right'),
    height: Number(frame.height ?? video.height) - edge('top') - edge('bottom'),
  };
}

/** All but the rate, and as they are stored. */
export function describeFrames(report: Report): Description {
  const { video, frame } = report;
  const stated = (key: string): string | undefined =>
    [frame[key], video[key]].find((value) => value && !/^(unknown|unspec|reserved)/.test(value));
  const format = formatFor(report, stated('color_range') === 'tv');
  const isRgb = /rgb|bgr|gbr/.test(format);
  const isFull = stated('color_range') === 'pc' || video.pix_fmt?.startsWith('yuvj');
  const matrix = stated('color_space');
  const isExr = video.codec_name === 'exr';
  return {
    format,
    ...sizeOf(report),
    tags: {
      primaries: stated('color_primaries'),
      transfer: isExr || format === 'rgbaf32' ? 'linear' : stated('color_transfer'),
      matrix: isRgb ? 'gbr' : matrix === 'gbr' ? undefined : matrix,
    },
    // FFmpeg takes all RGB for full range.
    range: isRgb || isFull ? 'full' : 'limited',
    chromaLocation: LOCATIONS.find((location) => location === stated('chroma_location')),
    alpha: isExr && hasAlpha(report) ? 'premultiplied' : undefined,
    hdr: hdrOf(report),
    aspect: parseRatio(video.sample_aspect_ratio ?? frame.sample_aspect_ratio),
    fieldOrder: fieldOrderOf(report),
  };
}

/** The filters that turn the frames upright, or with `keepRotation`, the angle that does. */
export function turn(
  report: Report,
  stored: Description,
  keepRotation: boolean,
): { description: Description; filters: string[] } {
  const text = sideData(report, /display ?matrix/i)?.displaymatrix;
  const terms = text?.match(/(?<= )-?\d+/g)?.map(Number) ?? [1, 0, 0, 0, 1];
  const isUpright = Math.abs(terms[0]!) >= Math.abs(terms[1]!);
  const signOf = (at: number, counts: boolean): number => (counts ? Math.sign(terms[at]!) : 0);
  // x' = a x + c y, and y' = b x + d y.
  const [a, b] = [signOf(0, isUpright), signOf(1, !isUpright)];
  const [c, d] = [signOf(3, !isUpright), signOf(4, isUpright)];
  const isMirrored = a * d - b * c < 0;
  if (keepRotation && !isMirrored) {
    const rotation = (Math.round((Math.atan2(-b, a) * 180) / Math.PI) + 360) % 360;
    return { description: { ...stored, rotation }, filters: [] };
  }
  const flips = [...(a + c < 0 ? ['hflip'] : []), ...(b + d < 0 ? ['vflip'] : [])];
  if (isUpright) return { description: stored, filters: flips };
  const { width: height, height: width, aspect } = stored;
  return {
    description: { ...stored, width, height, aspect: aspect && [aspect[1], aspect[0]] },
    filters: ['transpose=cclock_flip', ...flips],
  };
}
