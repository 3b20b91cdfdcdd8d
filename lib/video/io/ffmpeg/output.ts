// A child's standard output, as a reader.
import type { Readable } from 'node:stream';
import { openReader, type ByteReader } from '../../../index';

/** What Node keeps behind a child's stream. It is not documented, so nothing depends on it. */
interface PipeHandle {
  fd?: number;
  readStop?: () => void;
}

/** Copies chunks as they come, with one promise for the whole frame. */
function copyChunks(stream: Readable): ByteReader['readInto'] {
  // More than one only at the end, since Node resumes the output of a child that has exited.
  const chunks: Buffer[] = [];
  let serve = (): void => undefined;
  stream.pause().on('close', () => serve());
  stream.on('data', (data: Buffer) => {
    chunks.push(data);
    serve();
  });
  return (target) =>
    new Promise((resolve) => {
      let filled = 0;
      serve = () => {
        while (chunks[0] && filled < target.length) {
          const count = chunks[0].copy(target, filled);
          filled += count;
          if (count < chunks[0].length) chunks[0] = chunks[0].subarray(count);
          else chunks.shift();
        }
        if (filled < target.length && !stream.closed) return void stream.resume();
        stream.pause();
        resolve(filled);
      };
      serve();
    });
}

/** Call it before the event loop turns, while the stream has read nothing. */
export async function readOutput(stream: Readable): Promise<ByteReader> {
  const handle = (stream as { _handle?: PipeHandle })._handle;
  const isNode = !['bun', 'deno'].some((runtime) => runtime in process.versions);
  const { fd = -1 } = handle ?? {};
  // Windows has no descriptor for it.
  if (!isNode || fd < 0 || !handle?.readStop)
    return { readInto: copyChunks(stream), close: async () => void stream.destroy() };
  handle.readStop();
  // The reader has a descriptor of its own, and reads straight into the frames.
  return await openReader({ fd }).finally(() => stream.destroy());
}
