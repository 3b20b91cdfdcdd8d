// Work sizes, checked against the device and the kernel.
import type { OpenCLDevice } from '../device/info';
import { mismatch, OpenCLError } from '../base/errors';
import { isInteger } from '../base/validate';
import type { WorkGroupLimits } from './types';

export interface Sizes {
  global?: number[];
  /** Empty where the caller left the choice to the driver. */
  group?: number[];
  offset?: number[];
}

/** In the order of RunSlot.Geometry. */
export type Geometry = number[];

export const hasWork = ([, width, height, depth]: Geometry): boolean =>
  width !== 0 && height !== 0 && depth !== 0;

export const workItemsOf = (geometry: Geometry): number => product(geometry.slice(1, 4));

function checkSize(parameter: string, value: unknown): number[] | undefined {
  if (value === undefined) return undefined;
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const count = isList ? (value as unknown[]).length : 1;
  if (count >= 1 && count <= 3) {
    const sizes = isList ? Array.from(value as unknown[]) : [value];
    if (sizes.every((size) => isInteger(size, 0, Number.MAX_SAFE_INTEGER))) return sizes;
  }
  const received =
    ArrayBuffer.isView(value) && count <= 16 ? Array.from(value as Uint32Array) : value;
  throw OpenCLError.invalidArgument(
    parameter,
    'an integer of at least 0, or an array of 1 to 3 of them',
    received,
  );
}

export function checkSizes(options: Record<string, unknown>): Sizes {
  const group = checkSize('workItemsPerGroup', options.workItemsPerGroup);
  return {
    global: checkSize('globalWorkItems', options.globalWorkItems),
    group: group?.includes(0) ? [] : group,
    offset: checkSize('globalOffset', options.globalOffset),
  };
}

export const product = (sizes: readonly number[]): number =>
  sizes.reduce((all, size) => all * size, 1);
const padded = (sizes: readonly number[], filler: number): number[] =>
  [0, 1, 2].map((at) => sizes[at] ?? filler);
const show = (sizes: readonly number[]): string =>
  sizes.length > 1 ? `[${sizes.join(', ')}]` : `${sizes[0]}`;

/** What a group size would have to be, or nothing if it is allowed. */
export function groupProblem(
  group: readonly number[],
  global: readonly number[],
  limits: WorkGroupLimits,
  device: OpenCLDevice,
): string | undefined {
  const { requiredSize, maxSize } = limits;
  if (requiredSize && padded(group, 1).some((size, at) => size !== requiredSize[at])) {
    return `the kernel's reqd_work_group_size of ${show(requiredSize)}`;
  }
  if (group.length !== global.length)
    return `as many dimensions as globalWorkItems, ${show(global)}`;
  if (product(group) > maxSize) return `at most ${maxSize} work-items, the kernel's limit`;
  if (group.some((size, at) => size > (device.maxWorkItemSizes[at] ?? maxSize))) {
    return `at most ${show(device.maxWorkItemSizes)}, the device's limit`;
  }
  if (group.some((size, at) => global[at]! % size !== 0))
    return `a size that divides globalWorkItems, ${show(global)}`;
  return undefined;
}

function groupFor(
  { group = [] }: Sizes,
  global: number[],
  limits: WorkGroupLimits,
  device: OpenCLDevice,
): readonly number[] {
  const { requiredSize } = limits;
  if (group.length > 0) {
    const problem = groupProblem(group, global, limits, device);
    if (problem) throw mismatch('workItemsPerGroup', problem, show(group));
    return group;
  }
  if (requiredSize && padded(global, 1).some((size, at) => size % requiredSize[at]! !== 0)) {
    throw mismatch(
      'globalWorkItems',
      `a multiple of the kernel's reqd_work_group_size, ${show(requiredSize)}`,
      show(global),
    );
  }
  return requiredSize ?? [];
}

export function resolveGeometry(
  sizes: Sizes,
  limits: WorkGroupLimits,
  device: OpenCLDevice,
): Geometry {
  const { global, offset } = sizes;
  if (!global)
    throw OpenCLError.invalidArgument(
      'globalWorkItems',
      'a work size, in the options of createProgram or run',
      global,
    );
  if (offset && offset.length !== global.length) {
    throw mismatch(
      'globalOffset',
      `as many dimensions as globalWorkItems, ${show(global)}`,
      show(offset),
    );
  }
  const limit = Math.min(2 ** device.addressBits - 1, Number.MAX_SAFE_INTEGER);
  if (product(global.map((size, at) => size + (offset?.[at] ?? 0))) > limit) {
    throw mismatch(
      'globalWorkItems',
      `at most ${limit} work-items, counting any globalOffset`,
      show(global),
    );
  }
  const group = groupFor(sizes, global, limits, device);
  return [
    global.length,
    ...padded(global, 1),
    ...padded(group, group.length > 0 ? 1 : 0),
    ...padded(offset ?? [], 0),
  ];
}
