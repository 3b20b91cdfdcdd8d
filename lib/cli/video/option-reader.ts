// Reads a command line by a table of its options.
import { parseArgs } from 'node:util';
import { OpenCLError } from '../../index';
import { colourNames, type VideoSignal } from '../../video/index';

export type Colour = VideoSignal['colour'];

export interface Option {
  type: 'string' | 'boolean';
  multiple?: boolean;
  short?: string;
  /** Its value may be left out. These count as one when they follow after a space. */
  optional?: readonly string[];
  /** It has no meaning without that option. */
  needs?: string;
  /** A second would be taken for a further step, and so may not replace the first. */
  isSingle?: boolean;
}

export const TEXT = { type: 'string' } as const;
export const TEXTS = { type: 'string', multiple: true } as const;
export const FLAG = { type: 'boolean' } as const;

/** Joins options to their values, for parseArgs knows no optional value, nor one with a dash. */
function joined(args: readonly string[], table: Partial<Record<string, Option>>): string[] {
  const [rest, result] = [[...args], [] as string[]];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') return [...result, word, ...rest];
    const option = word.replace(/^(--(?:\w+-)?colo)r\b/, '$1ur');
    const { type, optional } = (option.startsWith('--') && table[option.slice(2)]) || {};
    const [next] = rest;
    const takesNext = next !== undefined && (optional?.includes(next) ?? !next.startsWith('--'));
    if (type === 'string' && takesNext) result.push(`${option}=${rest.shift()}`);
    else result.push(optional ? `${option}=` : option);
  }
  return result;
}

export function refuse(name: string, expected: string, text: unknown): never {
  throw OpenCLError.invalidArgument(`--${name}`, expected, text);
}

/** Reads the options. Each method gives nothing for one that is not there. */
export class Reader<Name extends string> {
  constructor(
    private readonly values: Partial<Record<Name, string | boolean | string[]>>,
    readonly positionals: string[],
  ) {}

  flag(name: Name): boolean {
    return this.values[name] === true;
  }

  text(name: Name): string | undefined {
    return this.values[name] as string | undefined;
  }

  /** For an option that may be repeated. */
  texts(name: Name): string[] | undefined {
    return this.values[name] as string[] | undefined;
  }

  choice<Choice extends string>(name: Name, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name) as Choice | undefined;
    if (text === undefined || choices.includes(text)) return text;
    return refuse(name, `one of ${choices.join(', ')}`, text);
  }

  /** The pattern's groups, as numbers. */
  numbers(name: Name, pattern: RegExp, expected: string): (number | undefined)[] {
    const text = this.text(name);
    if (text === undefined) return [];
    const groups = pattern.exec(text)?.slice(1) ?? refuse(name, expected, text);
    return groups.map((group) => (group ? Number(group) : undefined));
  }

  number(name: Name, expected = 'a number'): number | undefined {
    return this.numbers(name, /^(\d*\.?\d+)$/, expected)[0];
  }

  count(name: Name): number | undefined {
    return this.numbers(name, /^(\d{1,15})$/, 'a whole number')[0];
  }

  colour(name: Name): Colour | undefined {
    const text = this.text(name);
    if (text === undefined || colourNames.some((preset) => preset === text)) return text as Colour;
    const tags = text.split(/[,/]/).map((tag) => (/^\d+$/.test(tag) ? Number(tag) : tag));
    const [primaries = '', transfer = '', matrix] = tags;
    if (tags.length === 2 || tags.length === 3) return { primaries, transfer, matrix };
    return refuse(name, `one of ${colourNames.join(', ')}, or primaries,transfer,matrix`, text);
  }
}

/** Throws for options that are unknown, or that do not go together, unless help is asked for. */
export function readOptions<Name extends string>(
  args: readonly string[],
  table: Record<Name, Option>,
): Reader<Name> {
  const options: Record<string, Option> = table;
  const { values, positionals, tokens } = parseArgs({
    args: joined(args, options),
    options,
    allowPositionals: true,
    tokens: true,
  });
  for (const [name, { needs, isSingle }] of values.help ? [] : Object.entries(options)) {
    const count = tokens.filter((token) => token.kind === 'option' && token.name === name).length;
    if (isSingle && count > 1) refuse(name, 'one', count);
    if (needs && count > 0 && !(needs in values))
      refuse(name, `none without --${needs}`, values[name]);
  }
  return new Reader(values as ConstructorParameters<typeof Reader<Name>>[0], positionals);
}
