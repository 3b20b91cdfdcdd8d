import type { Span } from '../native/addon';

/** One entry of Chrome's trace event format. Times are in microseconds. */
export interface TraceEvent {
  name: string;
  /** `'X'` for a span, `'M'` for the name of a track. */
  ph: 'X' | 'M';
  pid: number;
  /** The queue. */
  tid: number;
  ts?: number;
  dur?: number;
  args?: { name: string };
}

/** Written out with `JSON.stringify`, this opens in Perfetto. */
export interface Trace {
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
