// Several kernel runs that stand for one.

const TIMINGS = ['dataToKernel', 'kernelExec', 'dataFromKernel', 'totalTime'] as const;

type Timings = Record<(typeof TIMINGS)[number], number>;

export function sumTimings(all: Timings[]): Timings {
  if (all.length === 1) return all[0]!;
  const total = (key: keyof Timings): number => all.reduce((sum, each) => sum + each[key], 0);
  // Getters, since a profiling context fills in each pass's times later.
  const sum = {} as Timings;
  for (const key of TIMINGS)
    Object.defineProperty(sum, key, { enumerable: true, get: () => total(key) });
  return sum;
}

/** As Promise.all, but it rejects only when none is still using the caller's memory. */
export async function allOf<Result>(promises: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(promises);
  return await Promise.all(promises);
}
