// Reads the names of structs' members from preprocessed source that is known to compile. Their
// types, sizes and places are left to the compiler.

/** What must be known of a type to ask the compiler about it. */
export interface Shape {
  /** How many subscripts lead to one element. */
  dimensions: number;
  /** Of a struct or union, with the members of unnamed ones among its own. */
  members?: Map<string, Shape>;
  enumerators?: string[];
  isPointer?: boolean;
}

/** A token, or the tokens between a pair of brackets. */
type Node = string | Group;
interface Group {
  bracket: string;
  nodes: Node[];
}

const PLAIN: Shape = { dimensions: 0 };
const WORD = /^[\p{ID_Start}_$]/u;
const TAKES_ARGUMENTS = /^(__attribute(__)?|_Pragma|_Alignas|_Static_assert)$/;
const QUALIFIER =
  /^(typedef|static|extern|__extension__|(__)?(const|volatile|restrict|global|constant|local|private)(__)?)$/;
const INTEGER_WORD = /^(unsigned|signed|char|short|int|long)$/;

/** Strings and characters become 0. */
export function tokensOf(code: string): string[] {
  const withoutLiterals = code.replace(/"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g, ' 0 ');
  return withoutLiterals.match(/[\p{ID_Continue}$]+|\S/gu) ?? [];
}

/** Leaves attributes out. */
function nest(tokens: string[]): Node[] {
  const open: Node[][] = [[]];
  for (const token of tokens) {
    const nodes = open.at(-1)!;
    if ('([{'.includes(token)) {
      const group = { bracket: token, nodes: [] };
      if (matches(nodes.at(-1), TAKES_ARGUMENTS)) nodes.pop();
      else nodes.push(group);
      open.push(group.nodes);
    } else if (!')]}'.includes(token)) nodes.push(token);
    else if (open.length > 1) open.pop();
  }
  return open[0]!;
}

const matches = (node: Node | undefined, pattern: RegExp): boolean =>
  typeof node === 'string' && pattern.test(node);
const isIn = (bracket: string, node: Node | undefined): boolean =>
  typeof node === 'object' && node.bracket === bracket;

function split(nodes: Node[], isEnd: (node: Node, before?: Node) => boolean): Node[][] {
  const parts: Node[][] = [[]];
  for (const [index, node] of nodes.entries()) {
    if (isEnd(node, nodes[index - 1])) parts.push([]);
    else parts.at(-1)!.push(node);
  }
  return parts.filter((part) => part.length > 0);
}

const listItems = (nodes: Node[]): Node[][] => split(nodes, (node) => node === ',');
/** A function ends with its body. */
const statements = (nodes: Node[]): Node[][] =>
  split(nodes, (node, before) => node === ';' || (isIn('{', node) && isIn('(', before)));

const withoutParentheses = (nodes: Node[]): Node[] =>
  nodes.flatMap((node) => (isIn('(', node) ? withoutParentheses((node as Group).nodes) : node));

function readDeclarator(given: Node[], type: Shape): [name: string, shape: Shape] {
  const nodes = withoutParentheses(given);
  const name = nodes.find((node) => matches(node, WORD) && !matches(node, QUALIFIER)) as string;
  if (type.isPointer || nodes.includes('*')) return [name, { dimensions: 0, isPointer: true }];
  const dimensions = type.dimensions + nodes.filter((node) => isIn('[', node)).length;
  return [name, { ...type, dimensions }];
}

class Reader {
  /** By the name of a typedef, or as `struct Tag`. */
  readonly types = new Map<string, Shape>();

  /** What a statement declares. For an unnamed struct or union, that is its members. */
  read(statement: Node[]): [name: string, shape: Shape][] {
    const nodes = statement.filter((node) => !matches(node, QUALIFIER));
    const isUnnamed = nodes.length === 2 && isIn('{', nodes[1]);
    const type = this.#takeType(nodes);
    if (isUnnamed) return [...(type.members ?? [])];
    return listItems(nodes).map((declarator) => readDeclarator(declarator, type));
  }

  #takeType(nodes: Node[]): Shape {
    const first = nodes.shift();
    if (first === 'struct' || first === 'union' || first === 'enum')
      return this.#takeTagged(first, nodes);
    if (matches(first, /^(__)?typeof(__)?$/)) nodes.shift();
    if (matches(first, INTEGER_WORD)) while (matches(nodes[0], INTEGER_WORD)) nodes.shift();
    return this.types.get(first as string) ?? PLAIN;
  }

  #takeTagged(keyword: string, nodes: Node[]): Shape {
    const name = typeof nodes[0] === 'string' ? `${keyword} ${nodes.shift() as string}` : undefined;
    // Filled in place, since a typedef may come before the definition.
    const empty = keyword === 'enum' ? { enumerators: [] } : { members: new Map<string, Shape>() };
    const shape: Shape = this.types.get(name ?? '') ?? { dimensions: 0, ...empty };
    if (name) this.types.set(name, shape);
    if (!isIn('{', nodes[0])) return shape;

    const body = (nodes.shift() as Group).nodes;
    if (shape.members) {
      for (const member of statements(body).flatMap((each) => this.read(each)))
        shape.members.set(...member);
    } else {
      const names = listItems(body).map(([enumerator]) => enumerator as string);
      shape.enumerators!.push(...names.filter((each) => matches(each, WORD)));
    }
    return shape;
  }
}

/** The structs and unions outside functions, by each name that they have. */
export function findStructs(code: string): Map<string, Shape> {
  const reader = new Reader();
  for (const statement of statements(nest(tokensOf(code)))) {
    const declared = reader.read(statement);
    if (statement.includes('typedef')) for (const each of declared) reader.types.set(...each);
  }
  const isStruct = ([, { members, dimensions }]: [string, Shape]): boolean =>
    Boolean(members?.size) && dimensions === 0;
  return new Map([...reader.types].filter(isStruct));
}
