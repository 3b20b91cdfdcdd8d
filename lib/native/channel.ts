// This thread's connection to the addon, and the promises that wait on it.
import { driverError, lateError } from '../base/errors';
import type { Abilities, Addon, Failure } from './addon';
import { errorForFinding } from './findings';
import { loadAddon } from './load-addon';
import { turnIfDue } from './pacing';

interface Outcome {
  failure?: Failure;
  /** Set where the wait was given up. */
  error?: Error;
  value?: unknown;
}

interface Waiter {
  resolve: (outcome: Outcome) => void;
  /** Kept from the garbage collector while the work goes on. */
  owner: unknown;
}

const waiters = new Map<number, Waiter>();
let lastTicket = 0;
let connection: { addon: Addon; abilities: Abilities } | undefined;

function receive(ticket: number, failure: Failure | undefined, value: unknown): void {
  const settle = waiters.get(ticket)?.resolve;
  const turn = turnIfDue(1);
  if (turn) void turn.then(() => settle?.({ failure, value }));
  else settle?.({ failure, value });
  waiters.delete(ticket);
  if (waiters.size === 0) addon().keepAlive(false);
}

function connect(): NonNullable<typeof connection> {
  const loaded = loadAddon();
  // Electron's limits, on request, so that they can be tested under Node.
  const sandboxed = process.env.NODENCL_SANDBOX === '1';
  const isNode = !['electron', 'nw', 'bun', 'deno'].some((runtime) => runtime in process.versions);
  const found = loaded.connect(receive, isNode && !sandboxed);
  process.on('exit', () => loaded.shutDown());
  const externalMemory = found.externalMemory && !sandboxed;
  return { addon: loaded, abilities: { ...found, externalMemory } };
}

/** The addon, loaded at first use. */
export function addon(): Addon {
  return (connection ??= connect()).addon;
}

export function abilities(): Abilities {
  return (connection ??= connect()).abilities;
}

export function newTicket(): number {
  return ++lastTicket;
}

/** What the addon reports for a ticket that it has taken. */
export async function outcomeOf<Value>(ticket: number, owner?: unknown): Promise<Value> {
  if (waiters.size === 0) addon().keepAlive(true);
  const { failure, error, value } = await new Promise<Outcome>((resolve) => {
    waiters.set(ticket, { resolve, owner });
  });
  // Made after the await, the error gets the stack of those who wait, at no cost to success.
  if (failure) throw errorForFinding(failure) ?? fromFailure(failure);
  if (error) throw error;
  return value as Value;
}

/** Rejects all that `owner` waits for, where the addon will never answer. */
export function abandon(owner: unknown, error: Error): void {
  for (const [ticket, waiter] of waiters) {
    if (waiter.owner !== owner) continue;
    waiters.delete(ticket);
    waiter.resolve({ error });
  }
  if (waiters.size === 0) addon().keepAlive(false);
}

/** Starts background work in the addon, and waits for it. */
export function request<Value>(start: (ticket: number) => void, owner?: unknown): Promise<Value> {
  const ticket = newTicket();
  start(ticket);
  return outcomeOf(ticket, owner);
}

export function fromFailure({ call, status, log, isLate, mayHaveRun }: Failure): Error {
  const error = isLate ? lateError(call, status) : driverError(call, status);
  return Object.assign(error, log ? { buildLog: log } : {}, mayHaveRun ? { mayHaveRun } : {});
}
