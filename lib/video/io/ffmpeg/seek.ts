// Finds a frame, and the key frame to decode it from, by listing packets, which decodes nothing.
import type { Contents } from '../clip/contents';
import { SAME_TIME, type Selection, type Wish } from '../clip/description';
import { secondsText } from './input';
import { listPackets, type Packet, type Report } from './probe';
import { ascending, spacingsOf } from './rate';

export interface Movie {
  path: string;
  report: Report;
  contents: Contents;
  /** The usual spacing of its frames. */
  period: number;
  seconds: number | undefined;
  signal: AbortSignal | undefined;
}

export interface Place extends Omit<Selection, 'open'> {
  /** The time of the first frame to give. */
  from?: number;
  /** That frame is from before this time, and lasts beyond it. */
  heldFrom?: number;
  /** A timestamp. */
  seekTo?: number;
  /** The file has no such frame. */
  isPastEnd?: boolean;
}

/** In these a packet may hold no frame that is shown, or two. */
const UNEVEN_CODECS = /^(vp8|mpeg4|theora|vc1|wmv3)$/;
/** No codec moves a frame further than this from its place in the file. */
const REORDERED_PACKETS = 32;
const REORDERED_SECONDS = 2;
/** FFmpeg may seek this much earlier than it is told, and so to the key frame before. */
const EARLINESS = 0.131;
/** A stream is sought by guesses, and to no key frame. */
const STREAM_MARGIN = 0.5;

/** The times of the frames in order, or nothing if the packets do not tell them. */
function timesOf(packets: Packet[], { report, contents, period }: Movie): number[] | undefined {
  const { clock, lead } = contents;
  if (UNEVEN_CODECS.test(report.video.codec_name!) || packets.length === 0) return undefined;
  if (packets.some(({ pts }) => pts === undefined)) return undefined;
  if (clock.isStream && spacingsOf(packets.map(({ dts }) => dts!)).some((step) => step < 0))
    return undefined;
  const shown = packets.filter(({ isHidden }) => !isHidden).map(({ pts }) => pts! - clock.origin);
  const times = ascending(shown).filter((time) => time > lead - SAME_TIME);
  const least = Number(report.frame.interlaced_frame) ? 0.75 * period : 2 * SAME_TIME;
  return spacingsOf(times).every((spacing) => spacing > least) ? times : undefined;
}

/** Where to seek for the frame at `time`. Nothing if the packets have no key frame before it. */
function seekFor(time: number, packets: Packet[], { contents }: Movie): number | undefined {
  const { origin, isStream } = contents.clock;
  const keys = packets.filter(({ isKey, pts, dts }) => isKey && (pts ?? dts) !== undefined);
  // With no time of showing, frames that belong before a key frame may come after it.
  const shownAt = ({ pts, dts }: Packet): number => pts ?? dts! + STREAM_MARGIN;
  const at = keys.findLastIndex((key) => shownAt(key) < origin + time + SAME_TIME);
  const [key, next] = [keys[at], keys[at + 1]];
  if (at < 0 || !key) return undefined;
  const { dts = key.pts!, pts = dts } = key;
  if (isStream) return dts - STREAM_MARGIN;
  const beforeNext = next ? (next.dts ?? next.pts!) - SAME_TIME : Infinity;
  return Math.max(pts, Math.min(pts + EARLINESS, beforeNext));
}

/** From the start is no seek, and needs no index. */
const unlessAtStart = (seekTo: number | undefined, { contents }: Movie): number | undefined =>
  seekTo !== undefined && seekTo > contents.clock.origin + contents.lead + 2 * EARLINESS
    ? seekTo
    : undefined;

async function packetsAround(time: number, movie: Movie): Promise<Packet[]> {
  const { origin, earliest, isStream } = movie.contents.clock;
  if (earliest === undefined) return [];
  const until = secondsText(origin + time + REORDERED_SECONDS);
  for (let back = isStream ? 3 : 2 * movie.period; ; back = Math.max(4 * back, 3)) {
    const from = back < time ? secondsText(origin + time - back) : '';
    const packets = await listPackets(movie.path, `${from}%${until}`, movie.signal);
    if (!from || seekFor(time - movie.period, packets, movie) !== undefined) return packets;
  }
}

async function placeOfTime(start: number, movie: Movie): Promise<Place> {
  const { contents, period, seconds = Infinity } = movie;
  if (start <= contents.lead) return { passedOver: 0, start };
  if (start >= seconds) return { passedOver: 0, start, isPastEnd: true };
  const packets = await packetsAround(start, movie);
  const times = timesOf(packets, movie);
  const steps = Math.ceil((start - SAME_TIME - contents.lead) / period);
  const next = times
    ? times.find((time) => time > start - SAME_TIME)
    : contents.lead + steps * period;
  const before = times?.findLast((time) => time <= start - SAME_TIME);
  // Within a pause, the frame that is on the screen comes first.
  const isInPause = next === undefined || next > start + 1.5 * period;
  const from = !times ? start : isInPause ? (before ?? start) : next;
  const seekTo = unlessAtStart(seekFor(from, packets, movie), movie);
  return {
    passedOver: 0,
    from,
    seekTo,
    ...(isInPause ? { start, heldFrom: start } : { start: next }),
  };
}

/** Nothing if the packets do not tell. */
export async function lastTime(end: number, movie: Movie): Promise<number | undefined> {
  const until = Math.min(end, movie.seconds ?? Infinity);
  if (until === Infinity) return undefined;
  const packets = (await packetsAround(until, movie)).filter(({ isHidden }) => !isHidden);
  const times = packets.map(({ pts = NaN }) => pts - movie.contents.clock.origin);
  if (times.some(Number.isNaN)) return undefined;
  return ascending(times).findLast((time) => time < end - SAME_TIME);
}

export async function countFrames({ path, signal }: Movie): Promise<number | undefined> {
  const packets = await listPackets(path, '%', signal);
  return packets.filter(({ isHidden }) => !isHidden).length || undefined;
}

async function placeOfFrames({ first, most }: Wish, movie: Movie): Promise<Place | undefined> {
  const last = first + (Number.isFinite(most) ? most : 0);
  const wanted = last + REORDERED_PACKETS;
  // The packets before the first frame are not counted, and are not known until they are listed.
  for (let count = wanted; ;) {
    const packets = await listPackets(movie.path, `%+#${count}`, movie.signal);
    const times = timesOf(packets, movie);
    if (!times || Math.abs(times[0]! - movie.contents.lead) > SAME_TIME) return undefined;
    const isWhole = packets.length < count;
    if (!isWhole && times.length < wanted - REORDERED_PACKETS / 2) {
      count *= 2;
      continue;
    }
    const [from, frameCount] = [times[first], isWhole ? times.length : undefined];
    if (from === undefined) return { passedOver: first, frameCount, isPastEnd: true };
    const end = Number.isFinite(most) ? times[last] : undefined;
    if (first === 0) return { passedOver: 0, end };
    const seekTo = unlessAtStart(seekFor(from, packets, movie), movie);
    return { passedOver: first, start: from, end, from, seekTo, frameCount };
  }
}

export async function findPlace(wish: Wish, movie: Movie): Promise<Place> {
  const { start, first, most } = wish;
  const { contents, period } = movie;
  const needsEnd = most > 1 && Number.isFinite(most) && contents.tracks.length > 0;
  if (start === 0 && first === 0 && !needsEnd) return { passedOver: 0 };
  const listed = start === 0 && contents.clock.earliest !== undefined;
  const exact = listed ? await placeOfFrames(wish, movie) : undefined;
  if (exact) return exact;
  // The frames are counted as they are decoded, so their times can only be reckoned.
  const place = await placeOfTime(start, movie);
  const timeOf = (frame: number): number => Math.max(place.start!, contents.lead) + frame * period;
  const end = Number.isFinite(most) ? timeOf(first + most) : undefined;
  return { ...place, start: first > 0 ? timeOf(first) : place.start, end };
}
