// OpenCL C that cannot be made into lanes goes to the driver as it was written, to be called for one
// pixel at a time. Its macros have been expanded, and its names are made its own.
import { MATHS, openclLibrary, QUICK_NAMES } from '../dialects/opencl';
import type { Unit } from '../parse/cursor';
import { numberOf } from '../text/literals';
import { preprocessOurs, type Preprocessed } from '../text/preprocess';
import { isCloser, isOpener, type Token } from '../text/tokens';
import { once } from '../dialects/library';
import prefaceText from './as-written.cl';

export interface AsWritten {
  /** A template with a line for each of `tokens`, so that the driver's messages can be traced. */
  readonly template: string;
  readonly tokens: readonly (Token | undefined)[];
  /** Goes before it, once in a kernel. */
  readonly library: string;
  /** A word of the user's, as the template has it. */
  nameOf(text: string): string;
}

const OURS = 'nodencl_';
const THEIRS = 'user_';
/** Those that as-written.cl defines. */
const IN_PREFACE =
  'sqrt floor ceil trunc rint min max clamp mix mad smoothstep pixelAt sampleAt Picture'.split(' ');

/** What `nameOf` adds, once a kernel has filled in the template. */
export const ADDED_TO_NAMES = new RegExp(`\\b(?:s\\d+_${THEIRS}|${OURS}|_cl_)(?=\\w)`, 'g');

/** The maths under names of its own, with a version of each function for every vector. */
const library = once(() => {
  const defined = [...MATHS.matchAll(/^float (\w+)\(/gm)].map(([, name]) => name!);
  const names = new Set([...defined, ...IN_PREFACE]);
  const { tokens } = preprocessOurs(MATHS);
  const maths = tokens.map(({ text, column }, at) => {
    const isCall = names.has(text) && tokens[at + 1]?.text === '(';
    return column === 1 && text === 'float'
      ? '\nNODENCL_INLINE float'
      : isCall
        ? OURS + text
        : text;
  });
  const forVectors = defined.map((name) => {
    const count = openclLibrary().scope.overloadsOf(name)[0]![0]!.parameters.length;
    return `NODENCL_VECTORS(NODENCL_HALVES_${count}, ${OURS}${name})`;
  });
  return {
    names,
    text: [
      prefaceText,
      maths.join(' '),
      ...forVectors,
      'NODENCL_VECTORS(NODENCL_WITH_INTEGERS, nodencl_pown)',
    ].join('\n'),
  };
});

/** Some of our functions are macros, whose arguments the commas of `{a, b}` would split. */
function withArgumentsBracketed(lines: readonly string[]): string[] {
  const isOurCall: boolean[] = [];
  return lines.map((text, at) => {
    if (isOpener({ text })) isOurCall.push(text === '(' && (lines[at - 1] ?? '').startsWith(OURS));
    if (!(isCloser({ text }) ? isOurCall.pop() : isOurCall.at(-1))) return text;
    return text === ',' ? '),(' : text === '(' || text === ')' ? text + text : text;
  });
}

export function asWritten({ tokens: all, pragmas }: Preprocessed, unit: Unit): AsWritten {
  const { names, text: libraryText } = library();
  const own = new Set([...unit.scope.names.keys()].map((name) => name.split(' ').at(-1)));
  const hasDoubles = all.some(({ text }) => /^double\d*$/.test(text));
  const nameOf = (text: string): string =>
    own.has(text) || text === 'LANES' || text.includes('$')
      ? `$${THEIRS}${text.replace(/\W/g, '_')}`
      : text;
  const tokens = all.filter((token) => !unit.additions.has(token));
  const lines = tokens.map((token, at) => {
    const { kind, text } = token;
    if (kind === 'number')
      return !hasDoubles && numberOf(token).scalar === 'double'
        ? `${text.replace(/l$/i, '')}f`
        : text;
    if (kind !== 'name') return text.replaceAll('$', '\\044');
    // A store to a vector of three may write a fourth element.
    if (unit.aliases.has(token) && text === 'rgb') return 'rgba.xyz';
    if (unit.members.has(token) && text !== 'LANES') return text;
    if (nameOf(text) !== text) return nameOf(text);
    const plain = QUICK_NAMES.get(text) ?? text;
    const isOurs = /At$|^Picture$/.test(text) || (!hasDoubles && tokens[at + 1]?.text === '(');
    return names.has(plain) && isOurs ? OURS + plain : text;
  });
  return {
    template: [...pragmas, ...withArgumentsBracketed(lines)].join('\n'),
    tokens: [...pragmas.map(() => undefined), ...tokens],
    library: libraryText,
    nameOf,
  };
}
