// Reads the one stream of raw frames in FFmpeg's NUT, which gives each its time.
import { OpenCLError } from '../../../index';
import type { Lookahead } from '../clip/lookahead';

const FILE_ID_BYTES = 25;
/** Those of packets start with N, which no frame does. */
const START_CODE_BYTES = 8;
const [PACKET, MAIN, STREAM, SYNCPOINT] = [...Buffer.from('NMSK')] as [
  number,
  number,
  number,
  number,
];
const CHECKSUM_BYTES = 4;
/** A longer packet has a checksum of its header too. */
const SHORT_PACKET_BYTES = 4096;
/** A frame up to this size may leave out first bytes that the main header has. */
const SHORT_FRAME_BYTES = 4096;
/** Any header of a frame or of a packet is shorter. */
const LOOK_BYTES = 64;
const FLAGS = {
  codedPts: 8,
  streamId: 16,
  sizeMsb: 32,
  checksum: 64,
  reserved: 128,
  elision: 1024,
  matchTime: 2048,
  coded: 4096,
};

/** What a frame's first byte stands for. */
interface FrameCode {
  flags: number;
  ptsDelta: number;
  sizeFactor: number;
  sizeLsb: number;
  reserved: number;
  elision: number;
}

export interface FrameHeader {
  /** In seconds. */
  timestamp: number;
  bytes: number;
  /** The frame's first bytes, which do not follow. */
  elided: Buffer;
}

class Cursor {
  at = 0;

  constructor(readonly text: string) {}

  /** Seven bits a byte. Past the end it gives 0. */
  unsigned(): number {
    for (let value = 0; ;) {
      const byte = this.text.charCodeAt(this.at++) || 0;
      value = 128 * value + (byte & 127);
      if (byte < 128) return value;
    }
  }

  signed(): number {
    const value = this.unsigned();
    return value % 2 ? (value + 1) / 2 : -value / 2;
  }

  bytes(): Buffer {
    const length = this.unsigned();
    return Buffer.from(this.text.slice(this.at, (this.at += length)), 'latin1');
  }
}

function readFrameCodes(cursor: Cursor): FrameCode[] {
  const codes: FrameCode[] = [];
  let [ptsDelta, sizeFactor, elision] = [0, 1, 0];
  while (codes.length < 256 && cursor.at < cursor.text.length) {
    const [flags, fields] = [cursor.unsigned(), cursor.unsigned()];
    if (fields > 0) ptsDelta = cursor.signed();
    const [factor, , lsb = 0, reserved = 0, run, , header] = Array.from(
      { length: Math.max(fields - 1, 0) },
      () => cursor.unsigned(),
    );
    [sizeFactor, elision] = [factor ?? sizeFactor, header ?? elision];
    for (let step = 0; step < (run ?? sizeFactor - lsb) && codes.length < 256; step++) {
      const code = { flags, ptsDelta, sizeFactor, sizeLsb: lsb + step, reserved, elision };
      if (codes.length === PACKET) codes.push(code);
      codes.push(code);
    }
  }
  return codes;
}

export class NutReader {
  #codes: FrameCode[] = [];
  #elisions: Buffer[] = [];
  #tick = 0;
  #ptsModulus = 0;
  #pts = 0;
  #isStarted = false;

  constructor(private readonly input: Lookahead) {}

  /** Nothing at the end. The frame's bytes must be read from the input before the next call. */
  async nextFrame(): Promise<FrameHeader | undefined> {
    if (!this.#isStarted) await this.#take(FILE_ID_BYTES);
    this.#isStarted = true;
    for (;;) {
      const cursor = new Cursor(await this.input.peek(LOOK_BYTES));
      if (cursor.text === '') return undefined;
      if (cursor.text.charCodeAt(0) !== PACKET) return this.#readFrameHeader(cursor);
      cursor.at = START_CODE_BYTES;
      const length = cursor.unsigned();
      await this.#take(cursor.at + (length > SHORT_PACKET_BYTES ? CHECKSUM_BYTES : 0));
      this.#readPacket(cursor.text.charCodeAt(1), new Cursor(await this.#take(length)));
    }
  }

  async #take(length: number): Promise<string> {
    const text = await this.input.peek(length);
    this.input.skip(length);
    return text;
  }

  #readPacket(type: number, cursor: Cursor): void {
    if (type === SYNCPOINT) this.#pts = cursor.unsigned();
    if (type === STREAM) {
      const [, , , , shift] = [
        cursor.unsigned(),
        cursor.unsigned(),
        cursor.bytes(),
        cursor.unsigned(),
        cursor.unsigned(),
      ];
      this.#ptsModulus = 2 ** shift;
    }
    if (type !== MAIN) return;
    const hasMinorVersion = cursor.unsigned() > 3;
    if (hasMinorVersion) cursor.unsigned();
    const [streams, , timeBases] = [cursor.unsigned(), cursor.unsigned(), cursor.unsigned()];
    if (streams !== 1 || timeBases !== 1)
      throw new OpenCLError('ERR_FFMPEG', 'FFmpeg sent more than one stream of frames');
    this.#tick = cursor.unsigned() / cursor.unsigned();
    this.#codes = readFrameCodes(cursor);
    const elisions = Array.from({ length: cursor.unsigned() }, () => cursor.bytes());
    this.#elisions = [Buffer.alloc(0), ...elisions];
  }

  #readFrameHeader(cursor: Cursor): FrameHeader {
    const code = this.#codes[cursor.text.charCodeAt(cursor.at++)];
    if (!code) throw new OpenCLError('ERR_FFMPEG', 'FFmpeg sent something other than frames');
    const flags = code.flags & FLAGS.coded ? code.flags ^ cursor.unsigned() : code.flags;
    const field = (flag: number): number | undefined =>
      flags & flag ? cursor.unsigned() : undefined;
    field(FLAGS.streamId);
    const coded = field(FLAGS.codedPts);
    this.#pts = coded === undefined ? this.#pts + code.ptsDelta : this.#wholePts(coded);
    const bytes = code.sizeLsb + code.sizeFactor * (field(FLAGS.sizeMsb) ?? 0);
    field(FLAGS.matchTime);
    const elision = field(FLAGS.elision) ?? code.elision;
    for (let left = field(FLAGS.reserved) ?? code.reserved; left > 0; left--) cursor.unsigned();
    this.input.skip(cursor.at + (flags & FLAGS.checksum ? CHECKSUM_BYTES : 0));
    const elided = this.#elisions[bytes > SHORT_FRAME_BYTES ? 0 : elision]!;
    return { timestamp: this.#pts * this.#tick, bytes, elided };
  }

  /** A small number is the low bits of the time that is nearest to the last. */
  #wholePts(coded: number): number {
    const modulus = this.#ptsModulus;
    if (coded >= modulus) return coded - modulus;
    const lowest = this.#pts - Math.floor((modulus - 1) / 2);
    return lowest + ((((coded - lowest) % modulus) + modulus) % modulus);
  }
}
