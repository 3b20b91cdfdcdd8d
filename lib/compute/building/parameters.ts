// The parameters of an operation, from a list such as `float a, const float* x`.
import { mismatch } from '../../base/errors';
import { blankComments } from '../../base/source-text';
import { type Part, quote } from './source';

export interface Parameter {
  readonly name: string;
  /** All that comes before the name, with any address space that was left out. */
  readonly type: string;
  /** What an array holds. Left out for a value, and for a table. */
  readonly element?: string;
  readonly declaration: readonly Part[];
}

const DECLARATION = /^([\w\s]*\w(?:\s*\*[\w\s]*?)?)\s*\b([A-Za-z_]\w*)$/;
const QUALIFIERS = /\b(const|volatile|(__)?(global|constant))\b/g;

/** A type's name with no qualifiers, and with `uint` for `unsigned int`. */
export function plainType(text: string): string {
  return blankComments(text)
    .replace(QUALIFIERS, '')
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/^unsigned (?=(char|short|int|long)$)/, 'u');
}

/** One of the arrays that an operation always has, such as `input`. */
export function fixedArray(name: string, element: string, pointee: string): Parameter {
  const type = `global ${pointee}*`;
  return { name, type, element, declaration: [`${type} ${name}`] };
}

function checkTables(given: unknown, pointers: string[]): readonly unknown[] {
  const tables = given ?? [];
  if (Array.isArray(tables) && tables.every((name) => pointers.includes(name as string)))
    return tables;
  const expected = `an array of names from among the pointers (${pointers.join(', ')})`;
  throw mismatch('tables', expected, JSON.stringify(given));
}

/** `reserved` has the names that the operation itself uses, besides `i` and `length`. */
export function parseParameters(
  list: unknown,
  givenTables: unknown,
  reserved: readonly string[] = [],
): Parameter[] {
  const whole = quote('parameters', list, true);
  const code = blankComments(whole.lines.join('\n'));
  const taken = ['i', 'length', ...reserved];
  const pieces = /^\s*(void\s*)?$/.test(code) ? [] : [...code.matchAll(/(?<=^|,)[^,]*/g)];
  const parameters = pieces.map(({ 0: piece, index }): Parameter => {
    const [, type, name = ''] = DECLARATION.exec(piece.trim()) ?? [];
    if (!type || /\b(__)?(local|private)\b.*\*/s.test(type)) {
      const expected = "a list such as 'float a, const float* x', with pointers to global memory";
      throw mismatch('parameters', expected, `'${piece.trim()}'`);
    }
    if (taken.includes(name))
      throw mismatch('parameters', `names other than ${taken.join(', ')}`, `'${piece.trim()}'`);
    const [pointee = '', afterStar] = type.split('*');
    const isPointer = afterStar !== undefined;
    const space = isPointer && !/\b(__)?(global|constant)\b/.test(type) ? 'global ' : '';
    return {
      name,
      type: space + type.replace(/\s+/g, ' '),
      element: isPointer ? plainType(pointee) : undefined,
      declaration: [space, { ...whole, code: code.slice(0, index).replace(/./g, ' ') + piece }],
    };
  });

  const pointers = parameters.filter(({ element }) => element).map(({ name }) => name);
  const tables = checkTables(givenTables, pointers);
  return parameters.map((parameter) => {
    if (tables.includes(parameter.name)) return { ...parameter, element: undefined };
    if (parameter.element !== 'void') return parameter;
    throw mismatch(
      'parameters',
      'a type for the elements of each array',
      `void* ${parameter.name}`,
    );
  });
}

/** The declarations, each after a comma. */
export const declare = (parameters: readonly Parameter[]): Part[] =>
  parameters.flatMap(({ declaration }) => [',', ...declaration]);
