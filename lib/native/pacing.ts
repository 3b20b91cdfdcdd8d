// A loop that awaits our promises must not starve timers, I/O and finalizers. Work that is over at
// once never leaves the microtask queue, and Node delivers a result that comes during a delivery
// without turning the event loop, up to a thousand in a row. This makes it turn every so often.
import { performance } from 'node:perf_hooks';
import { immediate } from '../base/real-time';

const MAX_STREAK_MS = 0.5;
/** Reading the clock is a good part of a short run's cost. */
const CALLS_PER_LOOK = 4;

let comingTurn: Promise<undefined> | undefined;
let streakBegan = 0;
let calls = 0;
let isDue = false;

export function nextTurn(): Promise<undefined> {
  if (comingTurn) return comingTurn;
  isDue = false;
  streakBegan = performance.now();
  return (comingTurn = immediate().then(() => (comingTurn = undefined)));
}

/** A promise for the next turn of the event loop if one is due, and otherwise nothing. */
export function turnIfDue(callsPerLook = CALLS_PER_LOOK): Promise<undefined> | undefined {
  if (!comingTurn) return void nextTurn();
  isDue ||= ++calls % callsPerLook === 0 && performance.now() - streakBegan > MAX_STREAK_MS;
  return isDue ? comingTurn : undefined;
}
