// Frames with no header, of a size and format that the user gives.
import { open } from 'node:fs/promises';
import { OpenCLError } from '../../../index';
import { checkObject } from '../../../base/options';
import { formatNames, type FormatName } from '../../picture/formats';
import { frameLayout, type FrameLayout } from '../../picture/layout';
import { wrong } from '../clip/errors';
import type { Found } from '../clip/description';
import type { Lookahead } from '../clip/lookahead';
import { readerFrom, type RegularFile } from './file';
import { findMisfit } from './plausibility';

interface RawInput {
  input: Lookahead;
  name: string;
  file: RegularFile | undefined;
  format: FormatName | undefined;
  size: unknown;
  isInterlaced: boolean;
  force: boolean;
}

const BAND_ROWS = 64;
const SIGNATURE_BYTES = 12;
/** QuickTime and MP4, Matroska, AVI and PNG. */
const CONTAINER = /^(.{4}(ftyp|moov|mdat)|.E\xdf\xa3|RIFF.{4}AVI |\x89PNG)/s;

/** Some rows from the middle of a frame's first plane. */
function bandOf({ planes }: FrameLayout): { offset: number; length: number } {
  const { stride, rows } = planes[0]!;
  const count = Math.min(rows, BAND_ROWS);
  return { offset: stride * ((rows - count) >> 1), length: stride * count };
}

/** From three frames, since a clip may start or end in black. */
async function readBands(path: string, layout: FrameLayout, count: number): Promise<Buffer[]> {
  const { offset, length } = bandOf(layout);
  const file = await open(path);
  const frames = [...new Set([0, count >> 1, count - 1])];
  const reads = frames.map((at) =>
    file.read(Buffer.alloc(length), 0, length, at * layout.bytes + offset),
  );
  return (await Promise.all(reads).finally(() => file.close())).map(({ buffer }) => buffer);
}

export async function findRaw(given: RawInput): Promise<Found> {
  const { input, name, file, format, isInterlaced, force } = given;
  if (!force && CONTAINER.test(await input.peek(SIGNATURE_BYTES))) {
    const remedy = file ? 'give it its usual ending' : 'name its file, or pipe y4m';
    throw wrong('input', 'raw frames or y4m', `a container in ${name}: ${remedy}`);
  }
  const why = `since ${name} has no y4m header`;
  if (!format)
    throw wrong('format', `that of the raw frames, ${why} (${formatNames.join(', ')})`, 'none');
  if (given.size === undefined) throw wrong('size', `that of the raw frames, ${why}`, 'none');
  const size = checkObject('size', ['width', 'height'], given.size);
  const { width, height } = size as Record<keyof typeof size, number>;
  const layout = frameLayout(format, width, height);
  const frames = `${width}x${height} ${format} frames`;

  function judge(bands: Buffer[]): void {
    const misfit = force ? undefined : findMisfit(bands, { format: format!, width, isInterlaced });
    if (!misfit) return;
    const { message } = wrong('input', frames, `${misfit} in ${name}`);
    throw Object.assign(new OpenCLError('ERR_UNLIKELY_INPUT', message), { parameter: 'input' });
  }

  const frameCount = file && Math.floor(file.bytes / layout.bytes);
  if (file && file.bytes % layout.bytes !== 0 && !force) {
    const received = `${file.bytes} bytes in ${name}: it is cut off, or of another size or format`;
    throw wrong('input', `whole ${frames} of ${layout.bytes} bytes`, received);
  }
  if (file && !force) judge(await readBands(file.path, layout, frameCount!));

  let isJudged = file !== undefined;
  async function readInto(frame: Uint8Array): Promise<number> {
    const received = await input.readInto(frame);
    if (isJudged || received < layout.bytes) return received;
    isJudged = true;
    const { offset, length } = bandOf(layout);
    judge([Buffer.from(frame.buffer, frame.byteOffset + offset, length)]);
    return received;
  }
  const select: Found['select'] = async ({ first }) => {
    const passedOver = Math.min(first, frameCount ?? 0);
    if (passedOver > 0)
      await input.switchTo(await readerFrom(file!.path, passedOver * layout.bytes));
    return { passedOver, open: () => ({ readInto, close: () => input.close() }) };
  };
  return { format, width, height, codec: 'raw', frameCount, select };
}
