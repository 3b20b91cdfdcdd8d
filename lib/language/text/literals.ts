// The values of numbers, characters and strings.
import { Refusal } from './problems';
import type { Token } from './tokens';

export type Literal =
  | { readonly scalar: 'int' | 'uint' | 'long' | 'ulong'; readonly value: bigint }
  | { readonly scalar: 'half' | 'float' | 'double'; readonly value: number };

const INTEGER = /^(0x[\da-f]{1,32}|0b[01]{1,64}|0[0-7]{0,32}|[1-9]\d{0,32})(u?l{0,2}|l{1,2}u)$/i;
const DECIMAL = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+|\d+(?=f))(f|h|l|lf|)$/i;
const HEXADECIMAL = /^0x([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)(f|h|l|)$/i;
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

function integerOf(token: Token, digits: string, suffix: string): Literal {
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  if (value >= 2n ** 64n) throw new Refusal(token, 'this number is too large for any integer');
  const [isUnsigned, isLong] = [/u/i.test(suffix), /l/i.test(suffix)];
  const mayBeUnsigned = isUnsigned || digits.startsWith('0');
  if (!isLong && !isUnsigned && value < 2n ** 31n) return { scalar: 'int', value };
  if (!isLong && mayBeUnsigned && value < 2n ** 32n) return { scalar: 'uint', value };
  return { scalar: !isUnsigned && value < 2n ** 63n ? 'long' : 'ulong', value };
}

/** As in C, a fraction with no suffix is a double. */
export function numberOf(token: Token): Literal {
  const [, digits, suffix = ''] = INTEGER.exec(token.text) ?? [];
  if (digits) return integerOf(token, digits, suffix);
  const real = (value: number, letter = ''): Literal => ({
    scalar: /f/i.test(letter) ? 'float' : /h/i.test(letter) ? 'half' : 'double',
    value,
  });
  const decimal = DECIMAL.exec(token.text);
  if (decimal) return real(Number(decimal[1]), decimal[2]);
  const [, whole, fraction = '', exponent, letter] = HEXADECIMAL.exec(token.text) ?? [];
  if (!whole && !fraction) throw new Refusal(token, `'${token.text}' is not a number`);
  const power = Number(exponent) - 4 * fraction.length;
  return real(parseInt(whole + fraction, 16) * 2 ** power, letter);
}

/** The bytes between the quotes. */
export function bytesOf(token: Token): number[] {
  const { text } = token;
  const pieces = [...text.slice(1).matchAll(/\\(?:x[\da-f]+|[0-7]{1,3}|.)|./giu)].map(
    ([each]) => each,
  );
  if (pieces.pop() !== text[0]) throw new Refusal(token, `this ${text[0]} has no partner`);
  return pieces.flatMap((piece) => {
    if (!piece.startsWith('\\')) return [...Buffer.from(piece)];
    const rest = piece.slice(1);
    if (/^x./.test(rest)) return parseInt(rest.slice(1).slice(-2), 16);
    return /^[0-7]/.test(rest) ? parseInt(rest, 8) & 255 : (ESCAPES[rest] ?? rest.charCodeAt(0));
  });
}

export const characterOf = (token: Token): bigint =>
  BigInt.asIntN(8, BigInt(bytesOf(token)[0] ?? 0));
