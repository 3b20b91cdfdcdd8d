import type { Engine } from '../device/engine';
import { OpenCLError } from '../base/errors';
import { Allocation } from './allocation';
import type { Range } from '../base/ranges';

interface Region extends Range {
  allocation: Allocation;
}

/** Gives the object it is handed, so that a subclass adds its private fields to that object. */
class Adopter {
  constructor(object: object) {
    return object;
  }
}

/** Lets a whole buffer be known with no call into the runtime, and in a way that nothing can fake. */
export class WholeBuffer extends Adopter {
  readonly #region: Region;

  constructor(buffer: Buffer, allocation: Allocation) {
    super(buffer);
    this.#region = { allocation, offset: 0, size: allocation.spec.size };
  }

  static regionOf(value: object): Region | undefined {
    return #region in value ? value.#region : undefined;
  }
}

function locate(view: ArrayBufferView): Region | undefined {
  const allocation = Allocation.behind(view);
  // A DataView's getters throw once it is detached.
  const isLive = allocation !== undefined && allocation.arrayBuffer.byteLength > 0;
  return (
    allocation && {
      allocation,
      offset: isLive ? view.byteOffset : 0,
      size: isLive ? view.byteLength : 0,
    }
  );
}

/** The part of a buffer that a value covers, or nothing if it is no view of a buffer. */
export function regionOf(engine: Engine, parameter: string, value: unknown): Region | undefined {
  const region = ArrayBuffer.isView(value)
    ? (WholeBuffer.regionOf(value) ?? locate(value))
    : undefined;
  region?.allocation.assertUsableIn(engine, parameter);
  return region;
}

export function checkRegion(engine: Engine, parameter: string, value: unknown): Region {
  const region = regionOf(engine, parameter, value);
  if (region?.size === 0) throw OpenCLError.invalidArgument(parameter, 'at least one byte', value);
  if (region) return region;
  throw OpenCLError.invalidArgument(
    parameter,
    'a buffer from createBuffer, or a view of one',
    value,
  );
}
