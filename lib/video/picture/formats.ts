import { lookUp } from '../../base/options';

/** How much chroma a format has. */
export type Sampling = '4:2:0' | '4:2:2' | '4:4:4' | 'rgb';

/** The facts of a format. */
export interface FormatInfo {
  /** Bits a sample. 32 means floats in linear light. */
  readonly depth: number;
  /** How much chroma it has. */
  readonly sampling: Sampling;
  /** Whether it has an alpha channel. */
  readonly hasAlpha: boolean;
}

/** How a frame's samples lie in memory. */
export interface Format extends FormatInfo {
  /** Names the file that reads and writes the format. */
  readonly packing: 'planar' | 'semiplanar' | 'packed' | 'v210';
  /** What that file needs to know. */
  readonly constants: Readonly<Record<string, string | number>>;
  readonly planes: readonly Plane[];
  /** A row holds a whole number of groups of this many pixels. */
  readonly groupPixels: number;
  /** In a frame of plain bytes, rows are padded to a multiple of this many pixels. */
  readonly blockPixels: number;
  /** The format keeps clear of the codes that SDI reserves for timing. */
  readonly sdi?: true;
}

interface Plane {
  /** Each `pixels` pixels of a row, or fewer at its end, take up `bytes`. */
  readonly bytes: number;
  readonly pixels: number;
  readonly isChroma: boolean;
}

export const isSubsampled = (sampling: Sampling): boolean =>
  sampling === '4:2:0' || sampling === '4:2:2';

const UNPADDED = { groupPixels: 1, blockPixels: 1 };

/** `planeOf` has the plane of each channel. */
export function planar(sampling: Sampling, depth: number, planeOf = [0, 1, 2]): Format {
  const size = Math.ceil(depth / 8);
  const planes = planeOf.map((_, channel): Plane => {
    const isChroma = isSubsampled(sampling) && channel !== 0 && channel !== 3;
    return { bytes: size, pixels: isChroma ? 2 : 1, isChroma };
  });
  const constants = { size, planes: planes.length, planeOf: planeOf.join() };
  const hasAlpha = planes.length > 3;
  return { packing: 'planar', sampling, depth, hasAlpha, planes, constants, ...UNPADDED };
}

function semiplanar(sampling: Sampling, depth: number): Format {
  const size = Math.ceil(depth / 8);
  const planes = [
    { bytes: size, pixels: 1, isChroma: false },
    { bytes: 2 * size, pixels: 2, isChroma: true },
  ];
  return {
    packing: 'semiplanar',
    sampling,
    depth,
    hasAlpha: false,
    planes,
    constants: { size },
    ...UNPADDED,
  };
}

const WORD_CONSTANTS = { size: 4, bigEndian: 0, spareBits: 0 };

/** `starts` has the first bit of R, G, B and any alpha within a pixel. */
function packedRgb(depth: number, bytes: number, starts: number[], others = {}): Format {
  const ofPixel = (pixel: number): number[] =>
    [0, 1, 2, 3].map((channel) =>
      channel < starts.length ? starts[channel]! + 8 * bytes * pixel : -1,
    );
  const size = bytes % 2 ? 2 : 4;
  const words = (2 * bytes) / size;
  return {
    packing: 'packed',
    sampling: 'rgb',
    depth,
    hasAlpha: starts.length > 3,
    planes: [{ bytes, pixels: 1, isChroma: false }],
    constants: {
      ...WORD_CONSTANTS,
      size,
      words,
      starts: [0, 1].flatMap(ofPixel).join(),
      ...others,
    },
    ...UNPADDED,
  };
}

/** By the byte of each sample within a pair. */
function packed422(even: number, odd: number, cb: number, cr: number): Format {
  const starts = [8 * even, 8 * cb, 8 * cr, -1, 8 * odd, -1, -1, -1].join();
  return {
    packing: 'packed',
    sampling: '4:2:2',
    depth: 8,
    hasAlpha: false,
    planes: [{ bytes: 4, pixels: 2, isChroma: false }],
    constants: { ...WORD_CONSTANTS, words: 1, starts },
    groupPixels: 2,
    blockPixels: 2,
  };
}

const v210: Format = {
  packing: 'v210',
  sampling: '4:2:2',
  depth: 10,
  hasAlpha: false,
  planes: [{ bytes: 16, pixels: 6, isChroma: false }],
  constants: {},
  groupPixels: 6,
  blockPixels: 48,
  sdi: true,
};

const GBR = [2, 0, 1];
const WITH_ALPHA = [0, 1, 2, 3];

const FORMATS = {
  v210,
  yuv422p10le: planar('4:2:2', 10),
  yuv422p12le: planar('4:2:2', 12),
  yuv420p10le: planar('4:2:0', 10),
  yuv420p12le: planar('4:2:0', 12),
  yuv444p10le: planar('4:4:4', 10),
  yuv444p12le: planar('4:4:4', 12),
  yuva444p10le: planar('4:4:4', 10, WITH_ALPHA),
  yuva444p12le: planar('4:4:4', 12, WITH_ALPHA),
  p010le: semiplanar('4:2:0', 10),
  p210le: semiplanar('4:2:2', 10),
  p216le: semiplanar('4:2:2', 16),
  uyvy422: packed422(1, 3, 0, 2),
  yuyv422: packed422(0, 2, 1, 3),
  yuv420p: planar('4:2:0', 8),
  yuv422p: planar('4:2:2', 8),
  yuv444p: planar('4:4:4', 8),
  yuvj420p: planar('4:2:0', 8),
  yuvj422p: planar('4:2:2', 8),
  yuvj444p: planar('4:4:4', 8),
  nv12: semiplanar('4:2:0', 8),
  rgb24: packedRgb(8, 3, [0, 8, 16]),
  rgba: packedRgb(8, 4, [0, 8, 16, 24]),
  bgra: packedRgb(8, 4, [16, 8, 0, 24]),
  x2rgb10le: packedRgb(10, 4, [20, 10, 0]),
  r210: { ...packedRgb(10, 4, [20, 10, 0], { bigEndian: 1 }), blockPixels: 64 } as Format,
  gbrp10le: planar('rgb', 10, GBR),
  gbrp12le: planar('rgb', 12, GBR),
  rgba64le: packedRgb(16, 8, [0, 16, 32, 48]),
  rgbaf32: packedRgb(32, 16, [0, 32, 64, 96]),
};

/** A pixel format, by FFmpeg's name. */
export type FormatName = keyof typeof FORMATS;

/** Every format that can be read and written. */
export const formatNames = Object.freeze(Object.keys(FORMATS)) as readonly FormatName[];

export const formatOf = (name: unknown, parameter = 'format'): Format =>
  lookUp(parameter, FORMATS, name);

/** The depth, sampling and alpha of a format. */
export function describeFormat(format: FormatName): FormatInfo {
  const { depth, sampling, hasAlpha } = formatOf(format);
  return { depth, sampling, hasAlpha };
}
