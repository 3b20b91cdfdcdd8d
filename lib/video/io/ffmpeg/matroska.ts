// Raw frames as a Matroska stream, which tells an encoder each frame's time, and HDR10's metadata.
// FFmpeg has no option for either.
import type { FrameTiming } from '../../../index';
import { describeFormat, type FormatName } from '../../picture/formats';
import { valueOf } from '../clip/ratio';
import type { ClipFacts, HdrMetadata } from '../clip/types';

const ID = {
  header: 0x1a45dfa3,
  docType: 0x4282,
  segment: 0x18538067,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  tracks: 0x1654ae6b,
  track: 0xae,
  trackNumber: 0xd7,
  trackType: 0x83,
  language: 0x22b59c,
  codec: 0x86,
  defaultDuration: 0x23e383,
  video: 0xe0,
  width: 0xb0,
  height: 0xba,
  fourCc: 0x2eb524,
  colour: 0x55b0,
  sitingX: 0x55b7,
  sitingY: 0x55b8,
  maxCll: 0x55bc,
  maxFall: 0x55bd,
  /** Its ten numbers have the ids that follow. */
  mastering: 0x55d0,
  cluster: 0x1f43b675,
  timestamp: 0xe7,
  blockGroup: 0xa0,
  blockDuration: 0x9b,
  block: 0xa1,
};
const UNKNOWN_SIZE = 2n ** 56n - 1n;
const TICKS_A_SECOND = 1e6;
/** Track 1, at the cluster's time, with no flags. */
const BLOCK_HEADER = Buffer.of(0x81, 0, 0, 0);
const [COSITED, MIDWAY] = [1, 2];

const FOUR_CCS: Partial<Record<FormatName, string>> = {
  yuv420p: 'I420',
  yuv422p: 'Y42B',
  yuv444p: '444P',
  nv12: 'NV12',
  uyvy422: 'UYVY',
  yuyv422: 'YUY2',
  rgb24: 'RGB\x18',
  rgba: 'RGBA',
  bgra: 'BGRA',
  rgba64le: 'RBA\x40',
  v210: 'v210',
};
const SAMPLING_CODES = { '4:2:0': 11, '4:2:2': 10, '4:4:4': 0, rgb: 0 };

/** FFmpeg's code for a format. It has none for p010le and a few more, which cannot be sent this way. */
export function fourCcOf(format: FormatName): string | undefined {
  if (!/^(yuv|gbr).*le$/.test(format)) return FOUR_CCS[format];
  const { sampling, depth, hasAlpha } = describeFormat(format);
  const planes = `${sampling === 'rgb' ? 'G' : 'Y'}${hasAlpha ? 4 : 3}`;
  return planes + String.fromCharCode(SAMPLING_CODES[sampling], depth);
}

function headOf(id: number, size: number | bigint): Buffer {
  const sizeBytes = Buffer.alloc(8);
  sizeBytes.writeBigUInt64BE(BigInt(size) | (1n << 56n));
  return Buffer.concat([Buffer.from(id.toString(16), 'hex'), sizeBytes]);
}

/** `more` bytes of it follow. */
function element(id: number, parts: readonly Buffer[], more = 0): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([headOf(id, body.length + more), body]);
}

const text = (id: number, value: string): Buffer => element(id, [Buffer.from(value)]);

function integer(id: number, value: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64BE(BigInt(Math.round(value)));
  return element(id, [bytes]);
}

function float(id: number, value: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return element(id, [bytes]);
}

function hdrElements({ mastering, maxCll, maxFall = 0 }: HdrMetadata): Buffer[] {
  const numbers = mastering && [
    ...mastering.chromaticities,
    mastering.maxLuminance,
    mastering.minLuminance,
  ];
  return [
    ...(maxCll ? [integer(ID.maxCll, maxCll), integer(ID.maxFall, maxFall)] : []),
    ...(numbers
      ? [
          element(
            ID.mastering,
            numbers.map((value, at) => float(ID.mastering + 1 + at, value)),
          ),
        ]
      : []),
  ];
}

export function streamHeader({ picture, rate, hdr = {} }: ClipFacts): Buffer {
  const { format, width, height, chromaLocation } = picture;
  const isSited = describeFormat(format).sampling === '4:2:0';
  const siting = [
    integer(ID.sitingX, chromaLocation === 'center' ? MIDWAY : COSITED),
    integer(ID.sitingY, chromaLocation === 'topleft' ? COSITED : MIDWAY),
  ];
  const colour = element(ID.colour, [...(isSited ? siting : []), ...hdrElements(hdr)]);
  const track = element(ID.track, [
    ...[integer(ID.trackNumber, 1), integer(ID.trackType, 1)],
    ...[text(ID.language, 'und'), text(ID.codec, 'V_UNCOMPRESSED')],
    integer(ID.defaultDuration, 1e9 / valueOf(rate!)),
    element(ID.video, [
      integer(ID.width, width),
      integer(ID.height, height),
      text(ID.fourCc, fourCcOf(format)!),
      colour,
    ]),
  ]);
  return Buffer.concat([
    element(ID.header, [text(ID.docType, 'matroska')]),
    headOf(ID.segment, UNKNOWN_SIZE),
    element(ID.info, [integer(ID.timestampScale, 1e9 / TICKS_A_SECOND)]),
    element(ID.tracks, [track]),
  ]);
}

/** What goes before a frame's bytes. */
export function frameHeader(bytes: number, { time, duration = 0 }: FrameTiming): Buffer {
  const block = element(ID.block, [BLOCK_HEADER], bytes);
  const group = element(
    ID.blockGroup,
    [integer(ID.blockDuration, duration * TICKS_A_SECOND), block],
    bytes,
  );
  return element(ID.cluster, [integer(ID.timestamp, time * TICKS_A_SECOND), group], bytes);
}
