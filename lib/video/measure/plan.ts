// Turns the plan of an effect into one whose last pass counts what it would have written.
import { isDeepStrictEqual } from 'node:util';
import type { OpenCLDevice, WorkSizes } from '../../index';
import { yCbCrMatrix } from '../colour/colorimetry';
import { newPlanner, planOf, type Made, type Plan } from '../compile/planner';
import { passOf, reader } from '../formats/access';
import { codeScale } from '../formats/quantisation';
import { formatOf, planar } from '../picture/formats';
import type { Picture } from '../picture/picture';
import { formOf, pixelForm } from '../stages/flow';
import type { Link } from '../stages/link';
import { fixed, floats, type Pass, type Stage, type Store } from '../stages/stage';
import { lowerLink } from '../steps/index';
import { sourcesOf } from '../steps/source';
import countText from './count.cl';
import { MEASURES, type Request, type Tables } from './request';
import walkText from './walk.cl';

/** The unit of the sum of light. With the highest light and the most pixels, it fits 64 bits. */
export const LIGHT_SCALE = 2 ** 20;
const HIGHEST_LIGHT = 2 ** 15;
/** Enough to share the work evenly. Each group more has its tables to clear and add up. */
const GROUPS_A_UNIT = 4;
const PIXELS_A_GROUP = 4096;
/** A span that lies across two strips is made by both. */
const NARROWEST_STRIP = 192;

/** The counting of a frame that is in memory, reserved codes and all. */
function readingOf(store: Store, picture: Picture): Pass {
  const [form, format] = [formOf(picture), { ...store.format, sdi: undefined }];
  return passOf({ input: reader(store, form, true), format, form, words: '', repacked: format });
}

function lightOf(store: Store, picture: Picture): Stage {
  const planner = newPlanner(lowerLink);
  const flow = planner.lower({ kind: 'source', picture, store } as Link);
  return planner.convert(flow, { ...pixelForm(flow.form, 'light'), mirrored: false }).stage;
}

/** The frame to read, where the chain only reads one or cannot be fused with the counting. */
function storeToRead(last: Link, made: Made, request: Request): Store | undefined {
  const [source] = sourcesOf(last);
  if (source === last && isDeepStrictEqual(last.picture, request.picture)) return source.store;
  // Light is that of the codes, and both it and 4:2:0 need their neighbours.
  return request.light || made.pass.filtersDown ? { ...made, name: undefined } : undefined;
}

function constantsOf(request: Request, { places, localWords }: Tables): Stage['constants'] {
  const { picture, waveform, vectorscope } = request;
  const format = formatOf(picture.format);
  const isFull = picture.range === 'full';
  const { zeros, excursions } = codeScale({ ...format, depth: Math.min(format.depth, 16) }, isFull);
  const chromaGain = isFull ? 1 : 224 / 219;
  const [, ...chromaRows] = yCbCrMatrix(picture.colour);
  const ofTables = Object.entries(places).flatMap(([name, { at, words, isLocal }]) => [
    [`${name}At`, at] as const,
    [`${name}Words`, words] as const,
    [`${name}IsLocal`, isLocal] as const,
  ]);
  return {
    ...Object.fromEntries<number | boolean>(ofTables),
    columns: 1,
    levels: 1,
    size: 1,
    ...waveform,
    ...vectorscope,
    localWords,
    width: picture.width,
    height: picture.height,
    hasCodes: MEASURES.some((name) => name !== 'light' && request[name]),
    components: format.hasAlpha ? 4 : 3,
    isRgb: format.sampling === 'rgb',
    chromaWeights: floats(...chromaRows.flat().map((weight) => weight * chromaGain)),
    black: zeros[0]!,
    toByte: Math.ceil((255 * 2 ** 16) / excursions[0]!),
    highestLight: floats(HIGHEST_LIGHT),
    lightScale: floats(LIGHT_SCALE),
  };
}

function workSizesOf(
  request: Request,
  lanes: number,
  device: OpenCLDevice,
  most: number,
): WorkSizes {
  const { width, height } = request.picture;
  const isStrips = lanes > 1 && request.waveform;
  const useful = isStrips ? width / NARROWEST_STRIP : (width * height) / PIXELS_A_GROUP;
  const groups = Math.min(Math.ceil(useful), GROUPS_A_UNIT * device.maxComputeUnits);
  const group = lanes > 1 ? 1 : Math.min(most, device.maxWorkGroupSize);
  return { globalWorkItems: [groups * group], workItemsPerGroup: [group] };
}

/** `group` is the most work-items that share their local tables. */
export function planMeter(
  last: Link,
  effect: Plan,
  request: Request,
  tables: Tables,
  group: number,
): Plan {
  const { picture } = request;
  const made = effect.frames.at(-1)!;
  const store = storeToRead(last, made, request);
  const { input: codes, writer } = store ? readingOf(store, picture) : made.pass;
  const light = request.light && lightOf(store!, picture);
  const input: Stage = light
    ? {
        template: 'STAGE($stage) { PULL($codes, x, y, span); PULL($light, x, y, span + PARTS); }',
        inputs: { codes, light },
      }
    : codes;
  const pass: Pass = {
    input,
    writer: {
      ...writer,
      template: writer.template + countText + walkText,
      words: `measure ${MEASURES.filter((name) => request[name]).join(', ')}`,
      constants: { ...writer.constants, ...constantsOf(request, tables) },
      uniforms: {
        ...writer.uniforms,
        nearby: fixed('local uint *', { localBytes: 4 * Math.max(tables.localWords, 1) }),
      },
    },
    filtersDown: false,
    fields: 1,
    workSizes: (lanes, device) => workSizesOf(request, lanes, device, group),
  };
  const format = planar('rgb', 32, [0]);
  const counts = { format, width: tables.words, height: 1, name: 'output', pass };
  // The chain is built as for its effect, so that the codes are the same.
  return { ...effect, ...planOf(counts, effect.fineSignal) };
}
