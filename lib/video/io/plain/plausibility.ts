// Raw frames say nothing of themselves, but a wrong format or width leaves marks.
import { describeFormat, type FormatName } from '../../picture/formats';
import { frameLayout, MAX_DIMENSION } from '../../picture/layout';

export interface Claim {
  format: FormatName;
  width: number;
  isInterlaced: boolean;
}

const SAMPLES = 1024;
/** Odd and far from any row's length, so that the samples scatter. */
const SAMPLE_STEP = 7919;
const COMMON_WIDTHS = [640, 720, 960, 1024, 1280, 1440, 1920, 2048, 2560, 3840, 4096, 7680];
/** Smaller pictures are test patterns, which may look like anything. */
const MIN_JUDGED_WIDTH = 320;
/** Of full scale, between a sample and the one below it. */
const ROUGH = 0.05;
const MUCH_SMOOTHER = 6;

/** The mean of `measure`, over offsets that are multiples of `unit` and below `limit`. */
function meanOver(limit: number, unit: number, measure: (offset: number) => number): number {
  const units = Math.floor(limit / unit);
  if (units < 1) return NaN;
  let sum = 0;
  for (let at = 0; at < SAMPLES; at++) sum += measure(((at * SAMPLE_STEP) % units) * unit);
  return sum / SAMPLES;
}

/** What is odd about the bits, if they are not those of the format. */
function oddBits(band: Buffer, format: FormatName): string | undefined {
  const shareWith = (mask: number): number =>
    meanOver(band.length, 4, (offset) => Number((band.readUInt32LE(offset) & mask) !== 0));
  if (format === 'v210') {
    if (shareWith(0xc0000000) > 0.1) return 'bits set that v210 leaves clear, as in 8-bit video';
    const isPlanar = shareWith(0xfc00fc00) === 0 && shareWith(0x03ff0000) > 0.5;
    return isPlanar ? '10-bit samples in 16-bit words, as in yuv422p10le' : undefined;
  }
  const [, depth] = /^(?:yuv|gbr).*p(10|12)le$/.exec(format) ?? [];
  const unused = (0xffff << Number(depth)) & 0xffff;
  return depth && shareWith(unused) > 0.1 ? `samples of more than ${depth} bits` : undefined;
}

/** A width at which each row is far more like the next than it is at the claimed one. */
function likelierWidth(band: Buffer, { format, width, isInterlaced }: Claim): number | undefined {
  const { depth } = describeFormat(format);
  if (width < MIN_JUDGED_WIDTH || /^(x2rgb|r210|rgbaf)/.test(format)) return undefined;
  const peak = 2 ** (/^p\d/.test(format) ? 16 : depth);
  const unit = format === 'v210' ? 16 : Math.ceil(depth / 8);
  const sampleAt = (offset: number): number =>
    format === 'v210' ? (band.readUInt32LE(offset) >> 10) & 1023 : band.readUIntLE(offset, unit);
  const roughness = (candidate: number): number => {
    const { stride } = frameLayout(format, candidate, 1).planes[0]!;
    const step = (offset: number): number => Math.abs(sampleAt(offset + stride) - sampleAt(offset));
    return meanOver(band.length - stride, unit, step) / peak;
  };
  const widths = [2 * width, ...COMMON_WIDTHS].filter((other) => other <= MAX_DIMENSION);
  // In a moving interlaced picture, a row is most like the next but one.
  const claimed = Math.min(roughness(width), isInterlaced ? roughness(widths[0]!) : Infinity);
  if (!(claimed > ROUGH)) return undefined;
  return widths.find((other) => roughness(other) < claimed / MUCH_SMOOTHER);
}

/** Says what is wrong with most of `bands`, which are runs of rows from frames' first planes. */
export function findMisfit(bands: readonly Buffer[], claim: Claim): string | undefined {
  const odd = bands.map((band) => oddBits(band, claim.format)).find(Boolean);
  if (odd) return odd;
  const widths = bands.flatMap((band) => likelierWidth(band, claim) ?? []);
  if (2 * widths.length <= bands.length) return undefined;
  const fields = widths[0] === 2 * claim.width ? ' (or fields, with no field order given)' : '';
  return `rows that look ${widths[0]} pixels wide${fields}`;
}
