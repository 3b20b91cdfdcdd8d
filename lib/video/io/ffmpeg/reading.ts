// A movie, an image or a sequence, as FFmpeg reads it.
import type { ByteReader } from '../../../index';
import { describeFormat } from '../../picture/formats';
import { SAME_TIME, type Description, type Found, type Warn } from '../clip/description';
import { damaged, wrong } from '../clip/errors';
import { parseMark } from '../clip/mark';
import { parseRatio, USUAL_RATE, valueOf } from '../clip/ratio';
import { interleaving } from '../images/float-planes';
import type { Sequence } from '../images/sequence';
import { statedColour } from '../images/stated-colour';
import { describeContents, MARK_KEY } from './contents';
import { Decoder, reportingSize, type Frames } from './decoder';
import { describeFrames, hasAlpha, hasSideAlpha, isFloat, isGrey, turn } from './frames';
import { clockArguments, inputArguments, secondsText } from './input';
import { isImage, numberOf, probe, sideData, type Report } from './probe';
import { trueRate } from './rate';
import { countFrames, findPlace, lastTime, type Movie, type Place } from './seek';
import { timedFrames } from './timed-frames';

interface Settings {
  keepRotation?: boolean;
  force?: boolean;
  signal?: AbortSignal;
  warn: Warn;
}

/** A file's frames, and the way to decode them from any input with those filters first. */
interface Video {
  description: Description & Pick<Found, 'colourDoubt'>;
  decode: (input: string[], filters: string[], startsAnywhere?: boolean) => Frames;
}

function warnOfMisreading(
  name: string,
  report: Report,
  format: Description['format'],
  warn: Warn,
): void {
  const { pix_fmt: pixelFormat, codec_name: codec } = report.video;
  if (describeFormat(format).depth === 12 && /1[46][lb]e$/.test(pixelFormat!))
    warn(`${name} holds ${pixelFormat}, which is read as ${format}`);
  if (codec === 'exr' && !report.release.hasFloats)
    warn(`${name} is clipped to light from 0 to 1. FFmpeg 4.4 and later keep it all`);
  if (Number(sideData(report, /^DOVI/)?.dv_profile) === 5)
    warn(`${name} is Dolby Vision profile 5, whose colours are not decoded and will be wrong`);
}

/** The options that give our format with every value as it was, and for floats, their planes. */
function layoutOf(
  report: Report,
  description: Description,
): { fit: string; options: string[]; planes?: number } {
  const { format, width, height } = description;
  const pixelFormat = report.video.pix_fmt!;
  // Where FFmpeg must change the format, or a later frame's size, it leaves the range alone.
  const range = isGrey(pixelFormat) ? 'full' : description.range;
  const ranges = format.startsWith('yuv') ? `:in_range=${range}:out_range=${range}` : '';
  const fit = `scale=w=${reportingSize(width)}:h=${height}${ranges}`;
  if (format === 'v210') return { fit, options: ['-c:v', 'v210'] };
  const planes = !isFloat(pixelFormat)
    ? undefined
    : hasAlpha(report)
      ? 4
      : /^gray/.test(pixelFormat)
        ? 1
        : 3;
  const sent = planes ? pixelFormat.replace(/f\d+[lb]e$/, 'f32le') : format;
  // NUT wants a tag, and has none for some formats. We read none.
  return { fit, planes, options: ['-c:v', 'rawvideo', '-pix_fmt', sent, '-tag:v', 'RGBA'] };
}

async function videoOf(
  name: string,
  path: string,
  report: Report,
  settings: Settings,
): Promise<Video> {
  const { keepRotation = false, force = false, warn } = settings;
  const { description: turned, filters: turning } = turn(
    report,
    describeFrames(report),
    keepRotation,
  );
  const isUntagged = turned.tags?.transfer === undefined;
  const hasProfile = isUntagged && sideData(report, /^ICC/) !== undefined;
  const description = {
    ...turned,
    ...(isUntagged && parseMark(report.format.tags?.[MARK_KEY])),
    ...((isImage(report) || hasProfile) && (await statedColour(path, turned.tags))),
  };
  warnOfMisreading(name, report, description.format, warn);
  const { fit, options, planes } = layoutOf(report, turned);
  const { codec_name: codec, time_base: tick } = report.video;
  const otherCodecs = report.streams.flatMap(({ codec_name: other = codec }) =>
    other === codec ? [] : [other!],
  );
  const decode: Video['decode'] = (input, filters, startsAnywhere = false) => {
    const args = [
      ...(hasSideAlpha(report) ? ['-c:v', codec === 'vp9' ? 'libvpx-vp9' : 'libvpx'] : []),
      ...['-noautorotate', ...input, '-map', '0:V:0', '-map_metadata', '-1', '-map_chapters', '-1'],
      ...['-vf', [...filters, ...turning, fit].join(), ...report.release.everyFrame],
      ...['-enc_time_base', tick!, ...options],
    ];
    const decoder = new Decoder({ name, args, otherCodecs, startsAnywhere, force, warn });
    const readInto = decoder.readInto.bind(decoder);
    return {
      readInto: planes ? interleaving(readInto, planes) : readInto,
      nextTimestamp: () => decoder.nextTimestamp(),
      close: () => decoder.close(),
    };
  };
  return { description, decode };
}

function openMovie(movie: Movie, { decode }: Video, place: Place, warn: Warn): ByteReader {
  const { path, report, contents } = movie;
  const { clock } = contents;
  const tick = valueOf(parseRatio(report.video.time_base) ?? [1, 1]);
  // NUT has no timestamps below zero. A shift by whole ticks rounds none.
  const zero = Math.floor(Math.min(clock.origin, 0) / tick) * tick;
  const origin = clock.origin - zero;
  const usedStart = numberOf(report.video.start_time);
  const isBare = clock.earliest === undefined;
  const from = place.from === undefined ? undefined : origin + place.from - SAME_TIME;
  const needsRate = report.release.needsBareRate && report.format.format_name === 'h264';
  const start = (seekTo: number | undefined): Frames =>
    decode(
      [
        '-noaccurate_seek',
        ...(needsRate ? ['-framerate', `${1 / movie.period}`] : []),
        ...clockArguments(clock, report.release, { zero, seekTo, usedStart }),
        ...inputArguments(path),
      ],
      // `trim` would round to the nearest tick, and so let the frame before through.
      from === undefined || isBare ? [] : [`select='gte(t,${secondsText(from)})'`],
      seekTo !== undefined ||
        clock.isStream ||
        isBare ||
        contents.lead > (usedStart ?? 0) - clock.origin + SAME_TIME,
    );
  return timedFrames(start, { movie, place, origin: isBare ? undefined : origin, warn });
}

function lengthOf(
  { format }: Report,
  { origin, earliest = origin }: Movie['contents']['clock'],
): number | undefined {
  const seconds = numberOf(format.duration);
  return seconds ? seconds + earliest - origin : undefined;
}

const NOTHING: ByteReader = { readInto: async () => 0, close: async () => undefined };

export async function findByFfmpeg(path: string, settings: Settings): Promise<Found> {
  const { signal, warn } = settings;
  const report = await probe(path, signal);
  const video = await videoOf(path, path, report, settings);
  const contents = describeContents(report);
  const facts = { ...video.description, codec: report.video.codec_name!, contents };
  // A file of several JPEGs, one after another, is an image too.
  if (isImage(report)) {
    const open = (): ByteReader => video.decode(inputArguments(path), []);
    return {
      ...facts,
      isImage: true,
      frameCount: 1,
      select: async () => ({ passedOver: 0, open }),
    };
  }
  const rate = await trueRate(path, report, signal);
  const period = 1 / valueOf(rate ?? USUAL_RATE);
  const seconds = lengthOf(report, contents.clock);
  const movie = { path, report, contents, period, seconds, signal };
  const estimate = Math.round(Number(report.video.duration ?? seconds) / period);
  return {
    ...facts,
    rate,
    seconds,
    frameCount: Number(report.video.nb_frames) || estimate || undefined,
    hasTimes: true,
    lastTime: (end) => lastTime(end, movie),
    countFrames: () => countFrames(movie),
    async select(wish) {
      const place = await findPlace(wish, movie);
      return {
        ...place,
        open: () => (place.isPastEnd ? NOTHING : openMovie(movie, video, place, warn)),
      };
    },
  };
}

export async function findSequence(
  name: string,
  sequence: Sequence,
  settings: Settings,
): Promise<Found> {
  const numbers = await sequence.numbers();
  const [firstNumber] = numbers;
  if (firstNumber === undefined) throw wrong('input', 'some images', `none named like ${name}`);
  const gap = numbers.findIndex((number, at) => number !== firstNumber + at);
  if (gap >= 0) {
    const message = `${name} has a gap: ${sequence.pathAt(firstNumber + gap)} is missing`;
    if (!settings.force) throw damaged(message);
    settings.warn(`${message}. The images after it are left out`);
  }
  const frameCount = gap < 0 ? numbers.length : gap;
  const path = sequence.pathAt(firstNumber);
  const report = await probe(path, settings.signal);
  const { description, decode } = await videoOf(name, path, report, settings);
  return {
    ...description,
    codec: report.video.codec_name!,
    contents: { ...describeContents(report), firstNumber },
    isImage: true,
    frameCount,
    async select({ first }) {
      const input = [
        '-f',
        'image2',
        '-start_number',
        `${firstNumber + first}`,
        '-i',
        `file:${sequence.pattern}`,
      ];
      return { passedOver: first, open: () => (first < frameCount ? decode(input, []) : NOTHING) };
    },
  };
}
