import { clContext, OpenCLError, type RunTimings } from '../index';
import { checkObject } from './checks';
import { layOut, paddedWidth, type FrameLayout } from './layout';
import { checkOptions, type Conversion, type ConverterOptions } from './options';
import { planKernel, type KernelPlan } from './plan';

/** Each is a nodencl buffer, a region of one, or a plain Buffer or typed array. */
export interface ConverterFrames {
  input: ArrayBufferView;
  output: ArrayBufferView;
}

export interface Converter {
  readonly inputBytes: number;
  readonly outputBytes: number;
  /** Converts one frame. It is queued, and resolves, as `program.run` does. */
  run(frames: ConverterFrames, queue?: number): Promise<RunTimings>;
}

/** PARTS in kernels/frame.cl, times the two pixels of a pair. */
const PIXELS_A_LANE = 6;
/** One warp, and within every driver's limit for a kernel that needs many registers. */
const NARROW_GROUP = 32;

async function readSource({ files }: KernelPlan): Promise<string> {
  const parts = files.map((file) => module.require(`./${file}`) as string);
  return parts.join('\n');
}

function workSizes(conversion: Conversion, plan: KernelPlan, spans: number, maxGroup: number) {
  const wide = conversion.lanes > 1;
  const group = wide ? 1 : Math.min(NARROW_GROUP, maxGroup);
  const across = wide ? 1 : Math.ceil(spans / group) * group;
  const down = Math.ceil(conversion.height / plan.fields / plan.band) * plan.fields;
  return { globalWorkItems: [across, down], workItemsPerGroup: [group, 1] };
}

const int4Of = ({ planes }: FrameLayout, key: 'offset' | 'stride'): Int32Array =>
  Int32Array.from({ length: 4 }, (_, plane) => planes[plane]?.[key] ?? 0);

function checkFrame(parameter: string, frame: unknown, bytes: number): ArrayBufferView {
  if (!ArrayBuffer.isView(frame)) {
    throw OpenCLError.invalidArgument(parameter, `a buffer of ${bytes} bytes`, frame);
  }
  if (frame.byteLength !== bytes) {
    throw OpenCLError.invalidArgument(`${parameter}.byteLength`, `${bytes}`, frame.byteLength);
  }
  return frame;
}

/** Work-items read their neighbours' pixels, so no conversion can be made in place. */
function checkApart(input: ArrayBufferView, output: ArrayBufferView): void {
  const distance = output.byteOffset - input.byteOffset;
  if (
    input.buffer === output.buffer &&
    distance < input.byteLength &&
    -distance < output.byteLength
  ) {
    throw OpenCLError.invalidArgument('output', 'memory that does not overlap input', output);
  }
}

/** Builds the one kernel that converts frames of one size between two formats and colours. */
export async function createConverter(
  context: clContext,
  options: ConverterOptions,
): Promise<Converter> {
  if (!(context instanceof clContext)) {
    throw OpenCLError.invalidArgument('context', 'a clContext', context);
  }
  await context.initialise();
  const conversion = checkOptions(options, context.device);
  const { width, height, from, to, lanes } = conversion;
  const source = layOut(from.format, width, height);
  const target = layOut(to.format, width, height);
  const spans = Math.ceil(paddedWidth(to.format, width) / (PIXELS_A_LANE * lanes));
  const plan = planKernel(conversion);
  const program = await context.createProgram(await readSource(plan), {
    defines: plan.defines,
    ...workSizes(conversion, plan, spans, context.device.maxWorkGroupSize),
  });
  const geometry = {
    inputOffsets: int4Of(source, 'offset'),
    inputStrides: int4Of(source, 'stride'),
    outputOffsets: int4Of(target, 'offset'),
    outputStrides: int4Of(target, 'stride'),
    pairs: width / 2,
    height,
    spans,
  };
  return {
    inputBytes: source.bytes,
    outputBytes: target.bytes,
    async run(frames, queue) {
      const given = checkObject('frames', ['input', 'output'], frames);
      const input = checkFrame('input', given.input, source.bytes);
      const output = checkFrame('output', given.output, target.bytes);
      checkApart(input, output);
      return context.runProgram(program, { input, output, ...geometry }, { queue });
    },
  };
}
