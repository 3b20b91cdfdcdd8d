import { OpenCLError } from '../base/errors';
import { checkObject, QUOTED } from '../base/options';
import { checkBoolean, checkFunction, checkInteger, isRecord } from '../base/validate';
import type { InputSizes } from './types';

/** A pipeline's options, checked. */
export interface Shape {
  inputBytes: InputSizes;
  /** Where the sources are named. */
  names: string[] | undefined;
  outputBytes: number;
  /** For each context. */
  depth: number;
  neighbours: boolean;
  outputsPerInput: number | undefined;
}

const KEYS = ['inputBytes', 'outputBytes', 'depth', 'neighbours', 'outputsPerInput'];
const DEFAULT_DEPTH = 3;
/** Frames come out in order, so a fast device needs room to run ahead of a slow one. */
const DEFAULT_SHARED_DEPTH = 4;
const MAX_DEPTH = 1024;

function checkSizes(value: unknown): InputSizes {
  if (!isRecord(value)) return checkInteger('inputBytes', value, 1);
  const entries = Object.entries(value);
  if (entries.length === 0)
    throw OpenCLError.invalidArgument('inputBytes', 'the size of at least one source', value);
  return Object.fromEntries(
    entries.map(([name, size]) => [name, checkInteger(`inputBytes.${name}`, size, 1)]),
  );
}

/** `method` is the name of the one function among the options. */
export function checkPipelineOptions(
  given: unknown,
  method: 'process' | 'setup',
  contextCount = 1,
): { shape: Shape; call: (argument: unknown) => unknown } {
  const options = checkObject('options', [...KEYS, method], given, QUOTED);
  const call = checkFunction(method, options[method]).bind(given);
  const inputBytes = checkSizes(options.inputBytes);
  const depth = options.depth ?? (contextCount > 1 ? DEFAULT_SHARED_DEPTH : DEFAULT_DEPTH);
  const parts = options.outputsPerInput;
  const shape = {
    inputBytes,
    names: typeof inputBytes === 'number' ? undefined : Object.keys(inputBytes),
    outputBytes: checkInteger('outputBytes', options.outputBytes, 1),
    depth: checkInteger('depth', depth, 1, MAX_DEPTH),
    neighbours: checkBoolean('neighbours', options.neighbours ?? false),
    outputsPerInput: parts === undefined ? parts : checkInteger('outputsPerInput', parts, 1),
  };
  return { shape, call };
}

/** By its shape, since a signal may come from another realm. */
export function checkSignal(value: unknown): AbortSignal | undefined {
  const signal = value as AbortSignal | undefined;
  if (value === undefined || typeof signal?.throwIfAborted === 'function') return signal;
  throw OpenCLError.invalidArgument('signal', 'an AbortSignal', value);
}
