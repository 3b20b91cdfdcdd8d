// What ffprobe says of a file, in its own terms.
import { wrong } from '../clip/errors';
import { clipKind, extensionOf } from '../clip/names';
import { ask } from './child';
import { inputArguments } from './input';
import { releaseOf, type Release } from './releases';

type Texts = Partial<Record<string, string>>;

export type Fields = Texts & {
  side_data_list?: Texts[];
  disposition?: { attached_pic?: number };
  tags?: Texts;
};

export interface Report {
  format: Fields;
  streams: Fields[];
  chapters: unknown[];
  /** The first video stream that is no cover. */
  video: Fields;
  /** Its first frame, which knows best. It is empty where none can be decoded. */
  frame: Fields;
  release: Release;
}

export interface Packet {
  /** In seconds, by the file's clock. Some containers leave out one or both. */
  pts: number | undefined;
  dts: number | undefined;
  duration: number | undefined;
  isKey: boolean;
  /** An edit list hides it. */
  isHidden: boolean;
}

/** With JSON's indentation. */
const FIRST_FRAME = /^ {8}\{$.*?^ {8}\}/ms;
/** How far to look for a frame that can be decoded. */
const MAX_LEADING_PACKETS = 1200;

export const numberOf = (text: string | undefined): number | undefined =>
  Number.isFinite(Number(text)) ? Number(text) : undefined;

/** Of the frame, or else of the stream. */
export function sideData({ frame, video }: Report, type: RegExp): Texts | undefined {
  const all = [frame, video].flatMap((holder) => holder.side_data_list ?? []);
  return all.find(({ side_data_type: name }) => type.test(name ?? ''));
}

export const isImage = ({ format }: Report): boolean =>
  /^image2|_pipe$/.test(format.format_name ?? '');

/** These list their streams at their start, so that ffprobe need not decode a frame to find them. */
const videoOnly = (path: string): string[] => [
  ...(/^(mov|mp4|m4v|mkv|webm)$/.test(extensionOf(path)) ? ['-nofind_stream_info'] : []),
  ...['-v', 'quiet', '-of', 'json', '-select_streams', 'V:0'],
];

async function firstFrame(path: string, packets: number, signal?: AbortSignal): Promise<Fields> {
  const args = [...videoOnly(path), '-show_frames', '-read_intervals', `%+#${packets}`];
  const { output } = await ask(
    'ffprobe',
    [...args, ...inputArguments(path)],
    `read ${path}`,
    signal,
    (text) => FIRST_FRAME.test(text),
  ).catch(() => ({ output: '' }));
  return JSON.parse(FIRST_FRAME.exec(output)?.[0] ?? '{}') as Fields;
}

/** The streams alone, with no frame. */
export async function probeStreams(path: string, signal?: AbortSignal): Promise<Report> {
  const sections = ['format', 'streams', 'chapters', 'library_versions'];
  const args = ['-v', 'error', '-of', 'json', ...sections.map((name) => `-show_${name}`)];
  const { output } = await ask(
    'ffprobe',
    [...args, ...inputArguments(path)],
    `read ${path}`,
    signal,
  );
  const answer = JSON.parse(output) as Report & { library_versions: Fields[] };
  const video = answer.streams.find(
    ({ codec_type: type, disposition }) => type === 'video' && !disposition?.attached_pic,
  );
  if (!video) throw wrong('input', 'a file with video', `${path}, which has none`);
  const library = answer.library_versions.find(({ name }) => name === 'libavformat');
  const release = releaseOf(numberOf(library?.major), numberOf(library?.minor));
  return { ...answer, video, frame: {}, release };
}

export async function probe(path: string, signal?: AbortSignal): Promise<Report> {
  // Two fields may come in a packet each, but not in these.
  const hasWholeFrames = clipKind(path) === 'image' || videoOnly(path)[0] !== '-v';
  const asked = [
    probeStreams(path, signal),
    firstFrame(path, hasWholeFrames ? 1 : 2, signal),
  ] as const;
  await Promise.allSettled(asked);
  const report = await asked[0];
  let frame = await asked[1];
  if (!frame.width && !isImage(report)) frame = await firstFrame(path, MAX_LEADING_PACKETS, signal);
  signal?.throwIfAborted();
  const { video } = report;
  video.pix_fmt ??= frame.pix_fmt;
  if (!video.pix_fmt || !Number(frame.width ?? video.width)) {
    const received = `${video.codec_name ?? 'other data'} in ${path}`;
    throw wrong('input', 'video that FFmpeg can decode', received);
  }
  return { ...report, frame };
}

/** The video's packets, in the order of the file, within one of ffprobe's intervals. */
export async function listPackets(
  path: string,
  interval: string,
  signal: AbortSignal | undefined,
): Promise<Packet[]> {
  const entries = ['-show_entries', 'packet=pts_time,dts_time,duration_time,flags'];
  const args = [
    ...videoOnly(path),
    ...entries,
    '-read_intervals',
    interval,
    ...inputArguments(path),
  ];
  // A file that cannot be listed, or sought in, can still be decoded from its start.
  const { output } = await ask('ffprobe', args, `read ${path}`, signal).catch(() => ({
    output: '{}',
  }));
  signal?.throwIfAborted();
  const { packets = [] } = JSON.parse(output) as { packets?: Fields[] };
  return packets.map(({ pts_time: pts, dts_time: dts, duration_time: duration, flags = '' }) => ({
    pts: numberOf(pts),
    dts: numberOf(dts),
    duration: numberOf(duration),
    isKey: flags.includes('K'),
    isHidden: flags.includes('D'),
  }));
}
