import type { Engine } from '../device/engine';
import type { OpenCLDevice } from '../device/info';
import { mismatch, OpenCLError } from '../base/errors';
import type { NativeFormat, NativeImage } from '../native/addon';
import { checkObject, checkOneOf, QUOTED } from '../base/options';
import { checkInteger, checkRecord } from '../base/validate';
import type { ImageDims, ImageFormat } from './types';

export interface ImageLayout extends NativeImage {
  /** As the caller gave them. */
  dims: ImageDims;
  /** A row that is too long for any kind but `image1d_buffer_t`. */
  isBufferOnly: boolean;
  /** Given a depth of 1, and fit to be an `image3d_t` as well. */
  isSlice: boolean;
}

const KEYS = ['width', 'height', 'depth', 'layers', 'format', 'rowPitch'];

const CHANNELS: Record<ImageFormat['channels'], [id: number, count: number]> = {
  R: [0x10b0, 1], // CL_R
  RG: [0x10b2, 2], // CL_RG
  RGBA: [0x10b5, 4], // CL_RGBA
  BGRA: [0x10b6, 4], // CL_BGRA
};

const CHANNEL_TYPES: Record<ImageFormat['type'], [id: number, bytes: number]> = {
  unorm8: [0x10d2, 1], // CL_UNORM_INT8
  unorm16: [0x10d3, 2], // CL_UNORM_INT16
  int8: [0x10d7, 1], // CL_SIGNED_INT8
  int16: [0x10d8, 2], // CL_SIGNED_INT16
  int32: [0x10d9, 4], // CL_SIGNED_INT32
  uint8: [0x10da, 1], // CL_UNSIGNED_INT8
  uint16: [0x10db, 2], // CL_UNSIGNED_INT16
  uint32: [0x10dc, 4], // CL_UNSIGNED_INT32
  half: [0x10dd, 2], // CL_HALF_FLOAT
  float: [0x10de, 4], // CL_FLOAT
};

const CHANNEL_NAMES = Object.keys(CHANNELS) as ImageFormat['channels'][];
const TYPE_NAMES = Object.keys(CHANNEL_TYPES) as ImageFormat['type'][];

function hasFormat(
  { native, traits }: Engine,
  isDeep: boolean,
  channels: ImageFormat['channels'],
  type: ImageFormat['type'],
): boolean {
  const matches = (format: NativeFormat): boolean =>
    format.order === CHANNELS[channels][0] && format.type === CHANNEL_TYPES[type][0];
  return (
    (isDeep ? native.formats3d : native.formats2d).some(matches) &&
    !traits.brokenFormats.includes(`${channels} ${type}`)
  );
}

function listFormats(engine: Engine, isDeep: boolean): string {
  const groups = CHANNEL_NAMES.flatMap((channels) => {
    const types = TYPE_NAMES.filter((type) => hasFormat(engine, isDeep, channels, type));
    return types.length > 0 ? [`${channels}: ${types.join(', ')}`] : [];
  });
  return groups.join('; ') || 'none';
}

function checkFormat(
  engine: Engine,
  value: unknown,
  isDeep: boolean,
): NativeFormat & { pixelBytes: number } {
  const given = checkObject('imageDims.format', ['channels', 'type'], value, QUOTED);
  const channels = checkOneOf(
    'imageDims.format.channels',
    CHANNEL_NAMES,
    given.channels ?? 'RGBA',
    QUOTED,
  );
  const type = checkOneOf('imageDims.format.type', TYPE_NAMES, given.type ?? 'float', QUOTED);
  const [[order, count], [typeId, bytes]] = [CHANNELS[channels], CHANNEL_TYPES[type]];
  if (hasFormat(engine, isDeep, channels, type))
    return { order, type: typeId, pixelBytes: count * bytes };
  const expected = `a format that the device has (${listFormats(engine, isDeep)})`;
  throw OpenCLError.invalidArgument('imageDims.format', expected, { channels, type });
}

type Shape = Pick<NativeImage, 'width' | 'height' | 'depth' | 'layers'>;

function checkShape(device: OpenCLDevice, given: Record<string, unknown>): Shape {
  const slices = checkInteger('imageDims.depth', given.depth ?? 1, 0, device.image3DMaxDepth || 1);
  const size = (key: string, max: number): number =>
    checkInteger(`imageDims.${key}`, given[key], 1, max);
  if (slices > 1) {
    if (given.layers !== undefined)
      throw OpenCLError.invalidArgument(
        'imageDims.layers',
        'none with a depth above 1',
        given.layers,
      );
    const [width, height] = [
      size('width', device.image3DMaxWidth),
      size('height', device.image3DMaxHeight),
    ];
    return { width, height, depth: slices, layers: 0 };
  }
  const layers = given.layers === undefined ? 0 : size('layers', device.imageMaxArraySize);
  const isRow = given.height === undefined;
  const maxRow = isRow && layers === 0 ? device.imageMaxBufferSize : 0;
  const width = size('width', Math.max(device.image2DMaxWidth, maxRow));
  return { width, height: isRow ? 0 : size('height', device.image2DMaxHeight), depth: 0, layers };
}

/** Nothing where `value` asks for no image. */
export function checkImageDims(
  engine: Engine,
  value: unknown,
  size: number,
): ImageLayout | undefined {
  if (value === undefined || value === null) return undefined;
  const given = checkRecord('imageDims', value);
  // Not refused, since a program may pass a larger object, such as the description of a frame.
  for (const key of Object.keys(given)) {
    if (!KEYS.includes(key) && given[key] !== undefined)
      engine.warnOnce(
        `imageDims: the key '${key}' is ignored, as it is not ${QUOTED.choices(KEYS)}`,
      );
  }
  const fields = KEYS.filter((key) => given[key] !== undefined);
  if (fields.length === 0) return undefined;
  const { device } = engine;
  if (!device.imageSupport) {
    throw OpenCLError.invalidArgument('imageDims', `none, as ${device.name} has no images`, value);
  }

  const shape = checkShape(device, given);
  const format = checkFormat(engine, given.format ?? {}, shape.depth > 0);
  const rowBytes = shape.width * format.pixelBytes;
  const rowPitch = checkInteger('imageDims.rowPitch', given.rowPitch ?? rowBytes, rowBytes);
  if (rowPitch % format.pixelBytes !== 0) {
    const expected = `a multiple of the pixel's ${format.pixelBytes} bytes`;
    throw OpenCLError.invalidArgument('imageDims.rowPitch', expected, rowPitch);
  }
  const sides = [shape.height, shape.depth, shape.layers].filter((side) => side > 0);
  const needed = sides.reduce((bytes, side) => bytes * side, rowPitch);
  if (shape.height === 0 && needed < size) {
    // More likely a height that was forgotten than a row with bytes to spare.
    const expected = `a number of rows, as one is only ${needed} of the buffer's ${size} bytes`;
    throw OpenCLError.invalidArgument('imageDims.height', expected, given.height);
  }
  if (needed > size) {
    throw mismatch(
      'imageDims',
      `an image that fits the buffer's ${size} bytes`,
      `${[shape.width, ...sides].join('x')}, which needs ${needed}`,
    );
  }
  const dims = Object.fromEntries(fields.map((key) => [key, given[key]])) as unknown as ImageDims;
  const isBufferOnly = shape.depth === 0 && shape.width > device.image2DMaxWidth;
  const isSlice =
    given.depth === 1 &&
    shape.layers === 0 &&
    shape.height > 0 &&
    shape.height <= device.image3DMaxHeight &&
    shape.width <= device.image3DMaxWidth &&
    engine.native.formats3d.some(
      ({ order, type }) => order === format.order && type === format.type,
    );
  return { ...format, ...shape, rowPitch, dims, isBufferOnly, isSlice };
}
