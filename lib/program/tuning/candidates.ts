// The work-group sizes that tune tries. An empty one leaves the choice to the driver.
import type { KernelParams } from '../values';
import type { Build } from '../building/compiler';
import { largestSafeGroup } from './stack-frame';
import { groupProblem, product } from '../geometry';
import type { Kernel } from '../running/kernel';

const MAX_CANDIDATES = 32;

/** Powers of two, and their multiples by 3 and 5, which video sizes have. */
function sidesFor(size: number, max: number): number[] {
  const sides: number[] = [];
  for (let power = 1; power <= max; power *= 2) sides.push(power, 3 * power, 5 * power);
  return sides.filter((side) => side <= max && size % side === 0);
}

/** All that the device allows, the most promising first. */
function allowedGroups({ limits, engine }: Kernel, global: number[]): number[][] {
  let groups: number[][] = [[]];
  for (const size of global) {
    groups = groups.flatMap((group) =>
      sidesFor(size, limits.maxSize).map((side) => [...group, side]),
    );
  }
  const distance = (group: number[]): number =>
    Math.abs(Math.log2(product(group) / 128)) +
    group.filter((side) => side & (side - 1)).length +
    Math.log2(product(group) / group[0]!) / 8;
  return groups
    .filter((group) => !groupProblem(group, global, limits, engine.device))
    .sort((first, second) => distance(first) - distance(second));
}

/** The first is the one whose output the others must match: the present one, where that is safe. */
export async function candidatesFor(
  build: Build,
  kernel: Kernel,
  params: KernelParams,
  global: number[],
  present: number[],
): Promise<number[][]> {
  const { name, limits, parameters, engine } = kernel;
  if (limits.requiredSize) return [limits.requiredSize.slice(0, global.length)];
  const others = allowedGroups(kernel, global).filter((group) => group.join() !== present.join());

  // NVIDIA reports 1 byte for a kernel that has none.
  if (limits.localBytes > 1 || parameters.some(({ kind }) => kind === 'local')) {
    // Local memory is sized for the present group, and a larger one would write past it.
    const smaller = others.filter((group) => group.every((side, at) => side <= (present[at] ?? 0)));
    return [present, ...smaller.slice(0, MAX_CANDIDATES)];
  }

  const measured = engine.traits.groupsShareStack
    ? await largestSafeGroup(build, name, params)
    : Infinity;
  const largest = Math.max(measured ?? 0, product(present));
  const safe = others.filter((group) => product(group) <= largest).slice(0, MAX_CANDIDATES);
  const driversChoice = Math.min(limits.maxSize, product(global)) <= largest ? [[]] : [];
  if (present.length > 0) return [present, ...driversChoice, ...safe];
  return measured === undefined ? [present, ...safe] : [...driversChoice, ...safe];
}
