import { types } from 'node:util';
import { decodeSource, OpenCLError } from '../../../index';
import { checkObject } from '../../../base/options';
import { through, type Domain } from '../../stages/flow';
import type { Link, Lowering } from '../../stages/link';
import { fixed, type Stage, type Uniform, type UserCode } from '../../stages/stage';
import { checkDomain, lowerToPixels } from '../inputs';
import { outline } from './outline';
import { Rewriter } from './rewrite';
import template from './shade.cl';
import { errorAt, findSignature, type ShadeParameter } from './signature';
import { tokenise, type Token } from './tokens';

export interface ShadeLink extends Link {
  readonly kind: 'shade';
  readonly input: Link;
  readonly domain: Domain;
  readonly name: string;
  readonly code: UserCode;
  /** The function's name in the code. */
  readonly callee: string;
  readonly values: readonly Uniform[];
  readonly mayWriteAlpha: boolean;
  readonly isLong: boolean;
}

/** A short function is quicker with a copy for each part of a span, and a long one slow to build. */
const MOST_TOKENS_UNROLLED = 200;

/** Files get joined, so a byte-order mark may be anywhere. A no-break space comes with copied code. */
function linesOf(source: unknown): string[] {
  const text = types.isUint8Array(source) ? decodeSource(source) : source;
  if (typeof text !== 'string' || text.includes('\0')) {
    throw OpenCLError.invalidArgument(
      'source',
      "OpenCL C, as text or as a text file's bytes",
      source,
    );
  }
  return text
    .replace(/\uFEFF/g, '')
    .replace(/\u00A0/g, ' ')
    .replaceAll('\x1A', '')
    .split(/\r\n?|\n/);
}

/** A picture that stays opaque is quicker to scale and to blend. In doubt, it does not. */
const mayWriteAlpha = (tokens: readonly Token[]): boolean =>
  tokens.some(({ text, directive }, at) => {
    const before = tokens
      .slice(Math.max(at - 3, 0), at)
      .map((token) => token.text)
      .join(' ');
    if (text === 'a') return directive !== undefined || /(\.|->)$/.test(before);
    return (
      (text === '{' && /Pixel (\w+ =|\))$/.test(before)) ||
      (text === '*' && /\( (\w+ )?float\d*$/.test(before))
    );
  });

function uniformOf({ name, type }: ShadeParameter, rewriter: Rewriter): Uniform {
  // A kernel cannot take a bool.
  const words = type.map((word) => (word === 'bool' && !type.includes('*') ? 'int' : word));
  const shown = type.filter((word) => !['const', 'global', 'constant'].includes(word));
  return {
    kind: 'value',
    type: words.map((word) => rewriter.nameOf(word)).join(' '),
    needs: [{ name, type: shown.join(' ').replaceAll(' *', '*') }],
    get: (values) => values[name],
  };
}

export function shadeLink(input: Link, source: unknown, options: unknown): ShadeLink {
  const given = checkObject('options', ['in', 'name'], options);
  const lines = linesOf(source);
  const tokens = tokenise(lines.join('\n'));
  const declared = outline(tokens);
  if (declared.unmatched)
    throw errorAt(declared.unmatched, `this '${declared.unmatched.text}' has no partner`, lines);
  const { name, parameters } = findSignature(declared, given.name, lines);
  const rewriter = new Rewriter(tokens, declared);
  return {
    kind: 'shade',
    picture: input.picture,
    input,
    domain: checkDomain(given.in ?? 'light'),
    name,
    code: rewriter.rewrite(lines),
    callee: rewriter.nameOf(name),
    values: parameters.map((parameter) => uniformOf(parameter, rewriter)),
    mayWriteAlpha: mayWriteAlpha(tokens),
    isLong: tokens.length > MOST_TOKENS_UNROLLED,
  };
}

export const lowerShade: Lowering<ShadeLink> = (link, planning) => {
  const flow = lowerToPixels(link.input, planning, link.domain);
  const values = link.values.map((uniform, index) => [`value${index}`, uniform] as const);
  const stage: Stage = {
    template,
    perPixel: true,
    inLoop: link.isLong ? 'last' : undefined,
    words: `shade ${link.name}`,
    userCode: link.code,
    constants: {
      function: link.callee,
      arguments: values.map(([word]) => `, $${word}`).join(''),
      readsAlpha: flow.hasAlpha,
      writesAlpha: link.mayWriteAlpha,
    },
    uniforms: { ...Object.fromEntries(values), width: fixed('int', flow.width) },
  };
  return through(flow, stage, { hasAlpha: flow.hasAlpha || link.mayWriteAlpha, unbounded: true });
};
