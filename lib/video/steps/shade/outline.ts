// What a user's source declares at file scope.
import { codeOf, type Token } from './tokens';

export interface FunctionOutline {
  readonly name: Token;
  /** All that stands before the name. */
  readonly head: readonly Token[];
  readonly parameters: readonly (readonly Token[])[];
  readonly hasBody: boolean;
}

export interface Outline {
  readonly macros: ReadonlySet<string>;
  /** Functions, constants, types and enumerators. */
  readonly names: ReadonlySet<string>;
  /** The names of members, where a struct declares them. */
  readonly members: ReadonlySet<Token>;
  readonly functions: readonly FunctionOutline[];
  /** A bracket that has no partner. */
  readonly unmatched?: Token;
}

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };
const AFTER_A_NAME = ['(', '=', ';', ',', '[', '{'];
const NOT_A_NAME =
  /^(__\w+|_Pragma|_Static_assert|struct|union|enum|const|constant|global|void|bool|Pixel|(u?(char|short|int|long)|half|float|double)\d*)$/;

function splitAtCommas(tokens: readonly Token[], partners: Partners): Token[][] {
  const parts: Token[][] = [[]];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    const end = partners.has(token) ? tokens.indexOf(partners.get(token)!, at) : at;
    if (token.text === ',') parts.push([]);
    else parts.at(-1)!.push(...tokens.slice(at, end + 1));
    at = end;
  }
  return parts;
}

type Partners = Map<Token, Token>;

function matchBrackets(code: readonly Token[]): { partners: Partners; unmatched?: Token } {
  const partners: Partners = new Map();
  const open: Token[] = [];
  for (const token of code) {
    if (Object.hasOwn(CLOSERS, token.text)) open.push(token);
    if (!Object.values(CLOSERS).includes(token.text)) continue;
    const opener = open.pop();
    if (!opener || CLOSERS[opener.text] !== token.text)
      return { partners, unmatched: opener ?? token };
    partners.set(opener, token);
  }
  return { partners, unmatched: open.pop() };
}

const isDeclared = (token: Token, next: Token | undefined, followers: readonly string[]): boolean =>
  token.kind === 'name' && !NOT_A_NAME.test(token.text) && followers.includes(next?.text ?? '');

/** The keyword whose body starts at a brace, as in `struct Tag {`. */
const keywordBefore = (code: readonly Token[], at: number): string | undefined =>
  [code[at - 1]?.text, code[at - 2]?.text].find((text) => /^(struct|union|enum)$/.test(text ?? ''));

export function outline(tokens: readonly Token[]): Outline {
  const defined = tokens.filter(
    (token) => token.directive?.[1]?.text === 'define' && token === token.directive[2],
  );
  const macros = new Set(defined.map(({ text }) => text));
  const code = codeOf(tokens);
  const { partners, unmatched } = matchBrackets(code);
  const [names, members] = [new Set<string>(), new Set<Token>()];
  const functions: FunctionOutline[] = [];
  if (unmatched) return { macros, names, members, functions, unmatched };

  const endOf = (at: number): number =>
    partners.has(code[at]!) ? code.indexOf(partners.get(code[at]!)!, at) : at;
  const inside = (at: number): Token[] => code.slice(at + 1, endOf(at));
  const declaredIn = (at: number, followers: string[]): Token[] =>
    inside(at).filter((token, n) => isDeclared(token, code[at + 2 + n], followers));

  for (const [at, { text }] of code.entries()) {
    const keyword = text === '{' ? keywordBefore(code, at) : undefined;
    if (keyword && keyword !== 'enum')
      for (const member of declaredIn(at, [';', ',', '['])) members.add(member);
  }
  let [start, isInitialiser] = [0, false];
  for (let at = 0; at < code.length; at = endOf(at) + 1) {
    const [token, next] = [code[at]!, code[at + 1]];
    const isBody = token.text === '{' && code[at - 1]?.text === ')' && !isInitialiser;
    if (token.text === '=' || token.text === ',') isInitialiser = token.text === '=';
    if (token.text === ';' || isBody) [start, isInitialiser] = [endOf(at) + 1, false];
    if (token.text === '{' && keywordBefore(code, at) === 'enum') {
      for (const [first] of splitAtCommas(inside(at), partners)) if (first) names.add(first.text);
    }
    if (isInitialiser || !isDeclared(token, next, AFTER_A_NAME)) continue;
    if (macros.has(token.text) && next!.text === '(' && at === start) {
      // A macro that declares something is most likely given its name first.
      const [first] = declaredIn(at + 1, [',', ')']);
      if (first && first === code[at + 2]) names.add(first.text);
      start = endOf(at + 1) + 1;
      continue;
    }
    names.add(token.text);
    if (next!.text !== '(') continue;
    const parameters = splitAtCommas(inside(at + 1), partners);
    functions.push({
      name: token,
      head: code.slice(start, at),
      parameters,
      hasBody: code[endOf(at + 1) + 1]?.text === '{',
    });
  }
  return { macros, names, members, functions };
}
