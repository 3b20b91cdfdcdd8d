import type { Span } from '../native/addon';

/** One entry of Chrome's trace event format. Times are in microseconds. */
export interface TraceEvent {
  /** A kernel, an OpenCL call, or what a name is for. */
  name: string;
  /** `'X'` for a span, `'M'` for the name of a track. */
  ph: 'X' | 'M';
  /** The id of this process. */
  pid: number;
  /** The queue. */
  tid: number;
  /** When the span began, counted from the first. */
  ts?: number;
  /** How long the span took. */
  dur?: number;
  /** For the name of a track. */
  args?: {
    /** That of the device or the queue. */
    name: string;
  };
}

/** Written out with `JSON.stringify`, this opens in Perfetto. */
export interface Trace {
  /** The names of the tracks, and then the spans. */
  traceEvents: TraceEvent[];
}

/** The work of checks, which the program did not ask for. */
const GUARD_STEP = 'guarding an argument';

export function toTrace(all: Span[], deviceName: string, queueCount: number): Trace {
  const spans = all.filter(({ name }) => name !== GUARD_STEP);
  const { pid } = process;
  const origin = spans.reduce((earliest, span) => Math.min(earliest, span.start), Infinity);
  const tracks = queueCount > 1 ? ['load', 'process', 'unload'] : ['queue'];
  return {
    traceEvents: [
      { name: 'process_name', ph: 'M', pid, tid: 0, args: { name: deviceName } },
      ...tracks.map((name, tid): TraceEvent => ({
        name: 'thread_name',
        ph: 'M',
        pid,
        tid,
        args: { name },
      })),
      ...spans.map(({ name, queue, start, duration }): TraceEvent => ({
        name,
        ph: 'X',
        pid,
        tid: queue,
        ts: start - origin,
        dur: duration,
      })),
    ],
  };
}
