// What every packer is given, and how it refuses an argument.
import type { Engine } from '../../device/engine';
import { OpenCLError } from '../../base/errors';
import type { FindPointee } from './element-types';
import { declarationOf } from './parameters';
import type { RunBlock } from './run-block';
import type { KernelParameter } from '../types';

export type Packer = (block: RunBlock, value: unknown) => void;

/** A parameter, and where it goes in the block. */
export interface Place {
  engine: Engine;
  parameter: KernelParameter;
  index: number;
  valueOffset: number;
  findPointee: FindPointee | undefined;
}

export function refuse(parameter: KernelParameter, expected: string, value: unknown): OpenCLError {
  return OpenCLError.invalidArgument(
    parameter.name,
    `${expected} for "${declarationOf(parameter)}"`,
    value,
  );
}
