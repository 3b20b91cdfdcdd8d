// The part of a clip that is asked for, by time, by count or by both.
import { OpenCLError } from '../../index';
import { checkNumber, integers } from '../../base/options';
import { SAME_TIME, type Found, type Selection } from './clip/description';
import { wrong } from './clip/errors';
import { USUAL_RATE, valueOf } from './clip/ratio';
import type { ClipSpan, OpenClipOptions, Ratio } from './clip/types';
import { checkTime } from './options';

const COUNTS = integers(0, Number.MAX_SAFE_INTEGER);

export interface Request {
  start: number;
  end: number;
  first: number;
  most: number;
}

export interface Part
  extends Pick<Selection, 'open' | 'passedOver' | 'frameCount'>, Omit<Request, 'start'> {
  span: ClipSpan;
  firstTime: number;
  /** The whole file's. */
  seconds: number | undefined;
  /** For evenly spaced frames, where the rate is known. Otherwise any times are the reader's. */
  even?: { timeOf: (index: number) => number; duration: number };
}

export function checkPart(options: OpenClipOptions): Request {
  const [start, end] = [
    checkTime('start', options.start) ?? 0,
    checkTime('end', options.end) ?? Infinity,
  ];
  if (end <= start)
    throw OpenCLError.invalidArgument('end', `a time after ${start} s`, options.end);
  const { firstFrame = 0, maxFrames } = options;
  const most = maxFrames === undefined ? Infinity : checkNumber('maxFrames', maxFrames, COUNTS);
  return { start, end, first: checkNumber('firstFrame', firstFrame, COUNTS), most };
}

async function timedPart(found: Found, request: Request): Promise<Part> {
  const selection = await found.select(request);
  const start = selection.start ?? 0;
  const firstTime = Math.max(start, found.contents!.lead);
  // The last frame lasts beyond an end that falls within it.
  const rate = valueOf(found.rate ?? USUAL_RATE);
  const whole = firstTime + Math.ceil((request.end - SAME_TIME - firstTime) * rate) / rate;
  const end = Math.min(Math.max(whole, request.end - SAME_TIME / 2), selection.end ?? Infinity);
  const span = { start, end: end < Infinity ? end : undefined };
  return { ...selection, ...request, span, firstTime, seconds: found.seconds };
}

/** Evenly spaced frames, from the file's first. */
class Grid {
  readonly lead: number;
  readonly perSecond: number;

  constructor({ contents }: Found, rate: Ratio | undefined) {
    [this.lead, this.perSecond] = [contents?.lead ?? 0, valueOf(rate ?? USUAL_RATE)];
  }

  readonly timeOf = (index: number): number => this.lead + index / this.perSecond;

  readonly countBefore = (time: number): number =>
    Math.max(Math.ceil((time - SAME_TIME - this.lead) * this.perSecond), 0);
}

async function evenPart(found: Found, request: Request, rate: Ratio | undefined): Promise<Part> {
  const { lead, perSecond, timeOf, countBefore } = new Grid(found, rate);
  const first = countBefore(request.start) + request.first;
  const most = Math.min(request.most, Math.max(countBefore(request.end) - first, 0));
  const selection = await found.select({ start: 0, first, most });
  return {
    ...selection,
    ...{ first, most, end: Infinity, firstTime: timeOf(first) },
    span: {
      start: first > 0 ? timeOf(first) : Math.min(request.start, lead),
      end: most < Infinity ? timeOf(first + most) : undefined,
    },
    seconds: rate && found.frameCount !== undefined ? timeOf(found.frameCount) : undefined,
    even: rate && { timeOf, duration: 1 / perSecond },
  };
}

/** `evenRate` replaces the frames' own times. */
export async function choosePart(
  found: Found,
  request: Request,
  evenRate: Ratio | undefined,
  name: string,
): Promise<Part> {
  if (found.hasTimes && !evenRate) return await timedPart(found, request);
  const rate = evenRate ?? found.rate;
  if (!rate && (request.start > 0 || request.end < Infinity))
    throw wrong('rate', `that of ${name}, to find a time in it`, 'none');
  return await evenPart(found, request, rate);
}

/** The times of the first and last frames from `start` to `end`. It decodes nothing. */
export async function extentOf(
  found: Found,
  { start, end }: Request,
  evenRate: Ratio | undefined,
): Promise<{ first: number; last: number } | undefined> {
  const last = evenRate ? undefined : await found.lastTime?.(end);
  if (last !== undefined)
    return {
      first: (await timedPart(found, { start, end, first: 0, most: Infinity })).firstTime,
      last,
    };
  const { timeOf, countBefore } = new Grid(found, evenRate ?? found.rate);
  const all = (await found.countFrames?.()) ?? found.frameCount ?? Infinity;
  const count = Math.min(all, countBefore(end));
  return count < Infinity
    ? { first: timeOf(countBefore(start)), last: timeOf(count - 1) }
    : undefined;
}
