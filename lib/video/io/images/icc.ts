// Recognises the two ICC profiles that nearly all pictures have, by what they do and not by name.
import type { Description } from '../clip/description';

/** The XYZ of red, green and blue under D50, as profiles give them. */
const COLORANTS = {
  bt709: [0.4361, 0.2225, 0.0139, 0.3851, 0.7169, 0.0971, 0.1431, 0.0606, 0.7141],
  smpte432: [0.5151, 0.2412, -0.0011, 0.292, 0.6922, 0.0419, 0.1571, 0.0666, 0.7841],
};
/** Signals and their light by sRGB's curve. A gamma of 2.2 is 0.0036 away at both. */
const SRGB_POINTS = [
  [0.1, 0.01],
  [0.5, 0.214],
] as const;
const TOLERANCE = 0.002;
const SIGNATURE_AT = 36;
const TAG_TABLE_AT = 128;
const TAG_BYTES = 12;

const fixedAt = (bytes: Buffer, at: number): number => bytes.readInt32BE(at) / 0x10000;

/** The profile within a file that holds it as plain bytes. */
export function findProfile(file: Buffer): Buffer | undefined {
  for (let at = SIGNATURE_AT; (at = file.indexOf('acsp', at)) >= 0; at++) {
    const profile = file.subarray(at - SIGNATURE_AT);
    if (/^(RGB |GRAY|CMYK)(XYZ |Lab )$/.test(profile.toString('latin1', 16, 24))) return profile;
  }
  return undefined;
}

function tagOf(profile: Buffer, name: string): Buffer {
  const count = profile.readUInt32BE(TAG_TABLE_AT);
  for (let index = 0; index < count; index++) {
    const at = TAG_TABLE_AT + 4 + TAG_BYTES * index;
    const offset = profile.readUInt32BE(at + 4);
    if (profile.toString('latin1', at, at + 4) === name) return profile.subarray(offset);
  }
  return Buffer.alloc(0);
}

/** NaN for a plain power, which is not sRGB's curve. */
function lightOf(curve: Buffer, signal: number): number {
  if (curve.toString('latin1', 0, 4) === 'para') {
    if (curve.readUInt16BE(8) < 3) return NaN;
    const term = (index: number): number => fixedAt(curve, 12 + 4 * index);
    return (term(1) * signal + term(2)) ** term(0);
  }
  const count = curve.readUInt32BE(8);
  if (count < 2) return NaN;
  const place = signal * (count - 1);
  const entry = (index: number): number => curve.readUInt16BE(12 + 2 * index) / 0xffff;
  const below = Math.floor(place);
  return entry(below) + (place - below) * (entry(below + 1) - entry(below));
}

/** Nothing for a profile other than sRGB and Display P3, or a broken one. */
export function tagsOfProfile(profile: Buffer): Description['tags'] {
  const isNear = (value: number, wanted: number): boolean => Math.abs(value - wanted) < TOLERANCE;
  const isGrey = profile.toString('latin1', 16, 20) === 'GRAY';
  const channels = isGrey ? ['k'] : ['r', 'g', 'b'];
  try {
    const hasSrgbCurve = channels.every((channel) =>
      SRGB_POINTS.every(([signal, light]) =>
        isNear(lightOf(tagOf(profile, `${channel}TRC`), signal), light),
      ),
    );
    const colorants = isGrey
      ? COLORANTS.bt709
      : channels.flatMap((channel) =>
          [8, 12, 16].map((at) => fixedAt(tagOf(profile, `${channel}XYZ`), at)),
        );
    const [primaries] =
      Object.entries(COLORANTS).find(([, known]) =>
        known.every((value, at) => isNear(colorants[at]!, value)),
      ) ?? [];
    return hasSrgbCurve && primaries ? { primaries, transfer: 'iec61966-2-1' } : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
