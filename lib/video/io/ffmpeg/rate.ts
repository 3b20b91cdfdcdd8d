// A clip's true rate. Containers give a clock's rate, a count of fields, or a mean over long pauses.
import { fromDecimal, parseRatio, valueOf } from '../clip/ratio';
import type { Ratio } from '../clip/types';
import { listPackets, type Packet, type Report } from './probe';

const SAMPLED_PACKETS = 120;
/** Above it, a stated rate is more likely the clock's. */
const HIGHEST_LIKELY = 240;
const HIGHEST_INTERLACED = 31;
const USUAL_RATES = [
  10, 12, 15, 20, 23.976, 24, 25, 29.97, 30, 48, 50, 59.94, 60, 100, 119.88, 120,
];
const FILM_ON_VIDEO: Ratio = [24000, 1001];
/** How far a measured rate may be from a stated one, through a camera's jitter. */
const TOLERANCE = 0.02;
/** Spacings beyond this ratio to the median are gaps or bursts. Pulldown's is 1.5. */
const REGULAR = 1.6;

export const ascending = (numbers: number[]): number[] =>
  numbers.sort((first, second) => first - second);

export const spacingsOf = (times: readonly number[]): number[] =>
  times.slice(1).map((time, at) => time - times[at]!);

function measure(packets: Packet[]): number | undefined {
  const key = packets.every(({ pts }) => pts !== undefined) ? 'pts' : 'dts';
  const times = ascending(packets.flatMap((packet) => packet[key] ?? []));
  const spacings = ascending(spacingsOf(times).filter((spacing) => spacing > 0));
  const median = spacings[(spacings.length - 1) >> 1];
  if (median === undefined) return undefined;
  const regular = spacings.filter((each) => each < median * REGULAR && each > median / REGULAR);
  return regular.length / regular.reduce((sum, each) => sum + each);
}

/** Only the later packets of a bare stream have its own rate, and each may be a field. */
function rateOfBare(packets: Packet[], isInterlaced: boolean): number | undefined {
  const duration = packets.at(-1)?.duration;
  if (!duration) return undefined;
  return (isInterlaced && 1 / duration > HIGHEST_INTERLACED ? 0.5 : 1) / duration;
}

export async function trueRate(
  path: string,
  { video, frame }: Report,
  signal: AbortSignal | undefined,
): Promise<Ratio | undefined> {
  const stated = [video.r_frame_rate, video.avg_frame_rate].flatMap((text) => {
    const rate = parseRatio(text);
    // Matroska keeps nanoseconds a frame, from which 60000/1001 comes back as 19001/317.
    const usual = rate && USUAL_RATES.find((each) => Math.abs(each - valueOf(rate)) < 0.0005);
    return rate ? [usual ? fromDecimal(usual)! : rate] : [];
  });
  const [nominal, mean] = stated.map(valueOf);
  const isNear = (rate: number, other: number): boolean => Math.abs(rate / other - 1) < TOLERANCE;
  const isInterlaced = Number(frame.interlaced_frame) === 1;
  // An interlaced stream may count its fields, and have a packet for each.
  if (mean && isInterlaced && isNear(nominal!, 2 * mean)) return stated[1];
  const mayHavePulldown = video.codec_name === 'mpeg2video' || Number(frame.repeat_pict) > 0;
  const isAgreed = mean && isNear(nominal!, mean) && mean <= HIGHEST_LIKELY;
  if (isAgreed && !mayHavePulldown) return stated[0];

  const packets = await listPackets(path, `%+#${SAMPLED_PACKETS}`, signal);
  const isBare = packets.every(({ pts, dts }) => (pts ?? dts) === undefined);
  const measured = isBare ? rateOfBare(packets, isInterlaced) : measure(packets);
  if (!measured) return stated.findLast((rate) => valueOf(rate) <= HIGHEST_LIKELY);
  const distance = (rate: number): number => Math.abs(rate - measured);
  const [usual] = [...USUAL_RATES].sort((first, second) => distance(first) - distance(second));
  const film = mayHavePulldown ? [FILM_ON_VIDEO] : [];
  const candidates = [...stated.slice(0, 1), ...film, fromDecimal(usual!)!, ...stated.slice(1)];
  return candidates.find((rate) => isNear(valueOf(rate), measured)) ?? fromDecimal(measured);
}
