export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** `prepare` comes before each repeat, and is not timed. */
export async function medianMs(
  repeats: number,
  work: () => Promise<unknown>,
  prepare?: () => Promise<unknown>,
): Promise<number> {
  const times: number[] = [];
  while (times.length < repeats) {
    if (prepare) await prepare();
    times.push(await millisecondsOf(work));
  }
  return times.sort((first, second) => first - second)[repeats >> 1]!;
}
