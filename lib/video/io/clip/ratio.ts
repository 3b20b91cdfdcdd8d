import { OpenCLError } from '../../../index';
import type { Ratio } from './types';

/** Containers keep each half in 32 bits. */
const MAX_TERM = 2 ** 31 - 1;
const MAX_RATE = 100_000;

export const USUAL_RATE: Ratio = [25, 1];

const divisorOf = (first: number, second: number): number =>
  second === 0 ? first : divisorOf(second, first % second);

/** In lowest terms. Nothing for `0:0` and the like, by which files say that they do not know. */
export function ratioOf(numerator: number, denominator: number): Ratio | undefined {
  if (![numerator, denominator].every((term) => Number.isSafeInteger(term) && term > 0))
    return undefined;
  const divisor = divisorOf(numerator, denominator);
  const ratio = [numerator / divisor, denominator / divisor] as const;
  return Math.max(...ratio) <= MAX_TERM ? ratio : undefined;
}

export function parseRatio(text: string | undefined): Ratio | undefined {
  const [, numerator, denominator] = /^(\d+)[:/](\d+)$/.exec(text ?? '') ?? [];
  return ratioOf(Number(numerator), Number(denominator));
}

export const valueOf = ([numerator, denominator]: Ratio): number => numerator / denominator;

export const rateInWords = (rate: Ratio): string =>
  `${Number(valueOf(rate).toFixed(3))} frames a second`;

/** 23.976, 29.97 and their kin stand for fractions over 1001. */
export function fromDecimal(rate: number): Ratio | undefined {
  const whole = Math.round(rate);
  const isFractional = whole % 6 === 0 && Math.abs(rate - whole / 1.001) < 0.005;
  return isFractional ? ratioOf(1000 * whole, 1001) : ratioOf(Math.round(1000 * rate), 1000);
}

export function checkRate(parameter: string, value: unknown): Ratio | undefined {
  if (value === undefined) return undefined;
  const isText = typeof value === 'string' || typeof value === 'number';
  const text = Array.isArray(value) ? value.join('/') : isText ? String(value) : '';
  const rate = /^\d*\.?\d+$/.test(text) ? fromDecimal(Number(text)) : parseRatio(text);
  if (rate && valueOf(rate) <= MAX_RATE) return rate;
  const expected = `frames a second up to ${MAX_RATE}, such as 50, 29.97 or 30000/1001`;
  throw OpenCLError.invalidArgument(parameter, expected, value);
}
