// YUV4MPEG2: a line that describes the frames, and then each frame after a line of its own.
import type { ByteWriter } from '../../../index';
import { frameLayout } from '../../picture/layout';
import { cutOff, wrong } from '../clip/errors';
import type { Found } from '../clip/description';
import type { Lookahead } from '../clip/lookahead';
import type { ClipFacts } from '../clip/types';
import { readerFrom, type RegularFile } from './file';
import { formatHeader, parseHeader } from './y4m-header';

const MARK = 'FRAME\n';
const MAX_LINE_BYTES = 4096;
const LINE_STEP = 32;

/** Nothing at the end of the stream. It looks `firstLook` bytes ahead, and more only if it must. */
async function readLine(
  input: Lookahead,
  firstLook: number,
  name: string,
): Promise<string | undefined> {
  for (let length = firstLook; ; length = Math.min(length + LINE_STEP, MAX_LINE_BYTES)) {
    const text = await input.peek(length);
    const end = text.indexOf('\n');
    if (end >= 0) {
      input.skip(end + 1);
      return text.slice(0, end);
    }
    if (text === '') return undefined;
    if (text.length < length) throw cutOff(name, 'it ends within a header');
    if (length === MAX_LINE_BYTES)
      throw wrong('y4m header', `a line of up to ${length} bytes`, `a longer one in ${name}`);
  }
}

export async function findY4m(
  input: Lookahead,
  name: string,
  file: RegularFile | undefined,
): Promise<Found> {
  const line = (await readLine(input, LINE_STEP, name))!;
  const description = parseHeader(line, name);
  const { format, width, height } = description;
  const { bytes } = frameLayout(format, width, height);
  const left = file && file.bytes - line.length - 1;
  const frameCount = left === undefined ? undefined : Math.floor(left / (MARK.length + bytes));
  // Before anything is allocated for what may be a gigabyte.
  if (left && frameCount === 0)
    throw cutOff(name, `a frame has ${bytes} bytes, but ${left} follow the header`);

  let count = 0;
  async function readInto(frame: Uint8Array): Promise<number> {
    const start = await input.peek(MARK.length);
    if (!MARK.startsWith(start.replace(/^FRAME\s$/, MARK))) {
      const expected = `FRAME after ${count} frames of ${width}x${height} ${format}`;
      throw wrong('y4m frame', expected, `other bytes in ${name}`);
    }
    if ((await readLine(input, MARK.length, name)) === undefined) return 0;
    const received = await input.readInto(frame);
    if (received === 0) throw cutOff(name, `frame ${count} has only its header`);
    count++;
    return received;
  }
  const select: Found['select'] = async ({ first }) => {
    // Frames whose headers have parameters lie at no known place, and are read through.
    const stride = MARK.length + bytes;
    if (file && first > 0 && left! % stride === 0 && (await input.peek(MARK.length)) === MARK) {
      count = Math.min(first, frameCount!);
      await input.switchTo(await readerFrom(file.path, line.length + 1 + count * stride));
    }
    return { passedOver: count, open: () => ({ readInto, close: () => input.close() }) };
  };
  return { ...description, codec: 'y4m', frameCount, select };
}

export function y4mWriter(output: ByteWriter, facts: ClipFacts): ByteWriter {
  let header = formatHeader(facts);
  const writeText = (text: string): Promise<void> => {
    const bytes = Buffer.from(header + text);
    header = '';
    return output.write(bytes);
  };
  return {
    async write(frame) {
      await writeText(MARK);
      await output.write(frame);
    },
    async close() {
      if (header) await writeText('');
      await output.close();
    },
    abort: () => output.abort(),
  };
}
