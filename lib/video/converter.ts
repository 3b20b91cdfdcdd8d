import type { clContext, RunTimings } from '../index';
import { checkObject } from '../base/options';
import type { VectorWidth } from './compile/build';
import { buildPlan, checkContext } from './compile/compile';
import { planChain } from './compile/planner';
import type { Frame } from './formats/frames';
import { completePicture, SIGNAL_KEYS, type Picture, type VideoSignal } from './picture/picture';
import { lowerLink } from './steps/index';
import { sourceLink } from './steps/source';

/** The two ends of a conversion, and the size that they share. */
export interface ConverterOptions {
  /** In pixels, up to 16384. */
  width: number;
  /** In pixels, up to 16384. */
  height: number;
  /** The input. */
  from: VideoSignal;
  /** The output. Its `alpha` follows the input's if it is left out. */
  to: VideoSignal;
  /** Filter 4:2:0 chroma within each field. */
  interlaced?: boolean;
  /** The kernel's vector width, in place of the one chosen for the device. */
  vectorWidth?: VectorWidth;
}

/** The frames of one conversion. They must not overlap. */
export interface ConverterFrames {
  /** The frame to read. */
  input: Frame;
  /** The frame to write. */
  output: Frame;
}

/** An effect with one source and no steps. */
export interface Converter {
  /** The size of an input frame of plain bytes. */
  readonly inputBytes: number;
  /** The size of an output frame of plain bytes. */
  readonly outputBytes: number;
  /** Converts one frame. It is queued, and resolves, as `program.run` does. */
  run(frames: ConverterFrames, queue?: number): Promise<RunTimings>;
}

const OPTION_KEYS = ['width', 'height', 'from', 'to', 'interlaced', 'vectorWidth'] as const;

/** Builds the one kernel that converts frames of one size between two formats and colours. */
export async function createConverter(
  context: clContext,
  options: ConverterOptions,
): Promise<Converter> {
  checkContext(context);
  const given = checkObject('options', OPTION_KEYS, options);
  const { width, height, interlaced, vectorWidth } = given;
  const pictureAt = (end: 'from' | 'to', usualAlpha?: string): Picture => {
    const {
      format,
      colour,
      range,
      chromaLocation,
      alpha = usualAlpha,
    } = checkObject(end, SIGNAL_KEYS, given[end]);
    return completePicture(
      { format, colour, range, chromaLocation, alpha, width, height, interlaced },
      `${end}.`,
    );
  };
  const from = pictureAt('from');
  const plan = planChain(sourceLink('input', from), lowerLink, pictureAt('to', from.alpha), false);
  const runner = await buildPlan(context, plan, vectorWidth, 'frames');
  return {
    inputBytes: runner.bytesOf('input'),
    outputBytes: runner.bytesOf('output'),
    run: (frames, queue) => runner.run(frames, queue),
  };
}
