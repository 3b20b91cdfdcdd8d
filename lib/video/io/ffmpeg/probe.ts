// What ffprobe says of a file, in our terms.
import { wrong } from '../clip/errors';
import { formatNames, type FormatName } from '../../picture/formats';
import type { Description, Warn } from '../clip/found';
import { clipKind } from '../clip/names';
import { parseRatio, valueOf } from '../clip/ratio';
import type { ClipSound, FieldOrder, Ratio } from '../clip/types';
import { ask, releaseOf, urlOf } from './child';

type Fields = Partial<Record<string, string>> & {
  side_data_list?: { displaymatrix?: string }[];
  disposition?: { attached_pic?: number };
};

/** The signs of a display matrix: x' = a x + c y, and y' = b x + d y. */
export type Orientation = Record<'a' | 'b' | 'c' | 'd', number>;

export interface Probe {
  description: Description;
  orientation: Orientation;
  pixelFormat: string;
  codec: string;
  isImage: boolean;
  frameCount: number | undefined;
  sound: ClipSound | undefined;
  release: number;
}

const LOCATIONS = ['left', 'center', 'topleft'] as const;
/** How far the mean rate may be from the nominal one, through rounded timestamps alone. */
const RATE_TOLERANCE = 0.0005;

/** The options that name the input. A `%` in an image's name would make it a pattern. */
export function inputArguments(path: string): string[] {
  const isPattern = clipKind(path) === 'image' && /[%*?[{]/.test(urlOf(path));
  return [...(isPattern ? ['-f', 'image2', '-pattern_type', 'none'] : []), '-i', urlOf(path)];
}

/** Ours, or the least of ours that holds it. */
function formatFor(pixelFormat: string, codec: string): FormatName {
  if (codec === 'v210') return 'v210';
  if (formatNames.includes(pixelFormat as FormatName)) return pixelFormat as FormatName;
  const isDeep = /(9|1[0246]|3[026]|48|64)[lb]e$/.test(pixelFormat);
  const hasAlpha = /^(yuva|gbrap|ya|pal8|[av]uy[av]|ayuv)|rgba|bgra|argb|abgr/.test(pixelFormat);
  if (/rgb|bgr|gbr|pal8|gray|^ya|mono|xyz|bayer/.test(pixelFormat))
    return isDeep ? 'rgba64le' : hasAlpha ? 'rgba' : 'rgb24';
  const depth = /(9|10)[lb]e$/.test(pixelFormat) || !isDeep ? 10 : 12;
  if (hasAlpha) return `yuva444p${depth}le`;
  if (pixelFormat.startsWith('yuv422p16')) return 'p216le';
  const sampling = /420|410|nv21|^p0/.test(pixelFormat)
    ? '420'
    : /422|411|^[py]2/.test(pixelFormat)
      ? '422'
      : '444';
  if (isDeep) return `yuv${sampling}p${depth}le`;
  return pixelFormat.startsWith('yuvj') ? `yuvj${sampling}p` : `yuv${sampling}p`;
}

/** Frames are passed on one for one, so a rate that varies becomes its mean. */
function rateOf(stream: Fields, path: string, warn: Warn): Ratio | undefined {
  const [nominal, mean] = [stream.r_frame_rate, stream.avg_frame_rate].map(parseRatio);
  if (!nominal || !mean) return nominal ?? mean;
  const differsFrom = (rate: number): boolean =>
    Math.abs(rate / valueOf(mean) - 1) > RATE_TOLERANCE;
  if (!differsFrom(valueOf(nominal))) return nominal;
  // Interlaced streams may count fields.
  if (differsFrom(valueOf(nominal) / 2))
    warn(`${path} has a frame rate that varies. Using its mean, ${valueOf(mean).toFixed(3)}`);
  return mean;
}

/** A decoded frame knows best. */
function fieldOrderOf(stream: Fields, frame: Fields): FieldOrder {
  if (Number(frame.interlaced_frame) === 1) return Number(frame.top_field_first) ? 'tff' : 'bff';
  const order = stream.field_order ?? '';
  return /^t[tb]$/.test(order) ? 'tff' : /^b[tb]$/.test(order) ? 'bff' : 'progressive';
}

function orientationOf(...holders: Fields[]): Orientation {
  const sideData = holders.flatMap((holder) => holder.side_data_list ?? []);
  const text = sideData.find(({ displaymatrix }) => displaymatrix)?.displaymatrix;
  const [a = 1, b = 0, , c = 0, d = 1] = text?.match(/(?<= )-?\d+/g)?.map(Number) ?? [];
  const [across, down] = Math.abs(a) >= Math.abs(b) ? [1, 0] : [0, 1];
  const signOf = (term: number, weight: number): number => Math.sign(term) * weight || 0;
  return { a: signOf(a, across), b: signOf(b, down), c: signOf(c, down), d: signOf(d, across) };
}

function describe(stream: Fields, frame: Fields, rate: Ratio | undefined): Description {
  const stated = (key: string): string | undefined =>
    [frame[key], stream[key]].find((value) => value && !/^(unknown|unspec|reserved)/.test(value));
  const format = formatFor(stream.pix_fmt!, stream.codec_name!);
  const isRgb = /rgb|bgr|gbr/.test(format);
  const isFull = stated('color_range') === 'pc' || stream.pix_fmt!.startsWith('yuvj');
  const matrix = stated('color_space');
  return {
    format,
    width: Number(frame.width ?? stream.width),
    height: Number(frame.height ?? stream.height),
    tags: {
      primaries: stated('color_primaries'),
      transfer: stated('color_transfer'),
      matrix: isRgb ? 'gbr' : matrix === 'gbr' ? undefined : matrix,
    },
    // FFmpeg takes all RGB for full range.
    range: isRgb || isFull ? 'full' : 'limited',
    chromaLocation: LOCATIONS.find((location) => location === stated('chroma_location')),
    rate,
    aspect: parseRatio(stream.sample_aspect_ratio ?? frame.sample_aspect_ratio),
    fieldOrder: fieldOrderOf(stream, frame),
  };
}

export async function probe(path: string, warn: Warn, signal?: AbortSignal): Promise<Probe> {
  const run = (...args: string[]): ReturnType<typeof ask> =>
    ask('ffprobe', ['-of', 'json', ...args, ...inputArguments(path)], `read ${path}`, signal);
  const asked = [
    run('-v', 'error', '-show_format', '-show_streams', '-show_library_versions'),
    run('-v', 'quiet', '-show_frames', '-select_streams', 'V:0', '-read_intervals', '%+#2'),
  ] as const;
  const [, firstFrames] = await Promise.allSettled(asked);
  const answer = JSON.parse((await asked[0]).output) as {
    streams: Fields[];
    format: Fields;
    library_versions: Fields[];
  };
  const { streams, format } = answer;
  const decoded = firstFrames.status === 'fulfilled' ? firstFrames.value.output : '{}';
  const frame = (JSON.parse(decoded) as { frames?: Fields[] }).frames?.[0] ?? {};
  const stream = streams.find(
    ({ codec_type: type, disposition }) => type === 'video' && !disposition?.attached_pic,
  );
  if (!stream) throw wrong('input', 'a file with video', `${path}, which has none`);
  if (!stream.pix_fmt || !Number(stream.width))
    throw wrong(
      'input',
      'video that FFmpeg can decode',
      `${stream.codec_name ?? 'other data'} in ${path}`,
    );

  const isImage = /^image2|_pipe$/.test(format.format_name ?? '');
  const rate = isImage ? undefined : rateOf(stream, path, warn);
  const seconds = Number(stream.duration ?? format.duration);
  const estimate = Number(stream.nb_frames) || Math.round(seconds * valueOf(rate ?? [0, 1]));
  const tracks = streams.filter(({ codec_type: type }) => type === 'audio');
  const start = Number(frame.best_effort_timestamp_time ?? stream.start_time);
  const lead = Math.max(start - Number(format.start_time), 0) || 0;
  const library = answer.library_versions.find(({ name }) => name === 'libavformat');
  return {
    description: describe(stream, frame, rate),
    orientation: orientationOf(stream, frame),
    pixelFormat: stream.pix_fmt,
    codec: stream.codec_name!,
    isImage,
    frameCount: isImage ? 1 : estimate || undefined,
    sound:
      tracks.length > 0 ? { codecs: tracks.map((one) => one.codec_name ?? ''), lead } : undefined,
    release: releaseOf(`libavformat ${library?.major}.${library?.minor}`),
  };
}
