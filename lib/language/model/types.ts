// The types of all dialects, and where their scalars lie in memory.

const SIZES = {
  bool: 1,
  char: 1,
  uchar: 1,
  short: 2,
  ushort: 2,
  int: 4,
  uint: 4,
  long: 8,
  ulong: 8,
  half: 2,
  float: 4,
  double: 8,
};

export type Scalar = keyof typeof SIZES;

/** In order of rank. */
export const SCALARS = Object.keys(SIZES) as Scalar[];

/** A scalar, a vector of `rows`, or a matrix. There is one object for each, so `===` compares them. */
export interface Numeric {
  readonly kind: 'numeric';
  readonly scalar: Scalar;
  readonly rows: number;
  readonly columns: number;
}

export interface Member {
  /** Empty for a struct or a union whose own members count as its owner's. */
  readonly name: string;
  readonly type: Type;
  readonly offset: number;
  /** Another name for members that are there already. */
  readonly isAlias?: boolean;
}

export interface Struct {
  readonly kind: 'struct';
  readonly isUnion: boolean;
  name: string;
  /** Left out until it is defined. */
  members?: readonly Member[];
  size: number;
  alignment: number;
  depth: number;
  /** Why only a driver knows its layout. */
  unsupported?: string;
}

export interface Pointer {
  readonly kind: 'pointer';
  readonly target: Type;
  readonly space?: string;
  readonly isConst?: boolean;
}

export interface List {
  readonly kind: 'array';
  readonly element: Type;
  readonly length?: number;
}

export type Type = Numeric | Struct | Pointer | List | { readonly kind: 'void' };

const numerics = new Map<string, Numeric>();

export function numeric(scalar: Scalar, rows = 1, columns = 1): Numeric {
  const key = `${scalar} ${rows} ${columns}`;
  if (!numerics.has(key)) numerics.set(key, { kind: 'numeric', scalar, rows, columns });
  return numerics.get(key)!;
}

export const VOID: Type = { kind: 'void' };
export const BOOL = numeric('bool');
export const INT = numeric('int');
export const FLOAT = numeric('float');

export const isReal = (scalar: Scalar): boolean =>
  SCALARS.indexOf(scalar) > SCALARS.indexOf('ulong');

export const isSigned = (scalar: Scalar): boolean => scalar !== 'bool' && !scalar.startsWith('u');

export const isScalar = (type: Type): boolean => type.kind === 'numeric' && type.rows === 1;

export const bytesIn = (scalar: Scalar | 'pointer'): number =>
  scalar === 'pointer' ? 8 : SIZES[scalar];

export function sizeOf(type: Type): number {
  if (type.kind === 'numeric') return alignmentOf(type) * type.columns;
  if (type.kind === 'array') return sizeOf(type.element) * (type.length ?? 0);
  return type.kind === 'struct' ? type.size : alignmentOf(type);
}

function alignmentOf(type: Type): number {
  if (type.kind === 'numeric') return SIZES[type.scalar] * (type.rows === 3 ? 4 : type.rows);
  if (type.kind === 'array') return alignmentOf(type.element);
  return type.kind === 'struct' ? type.alignment : type.kind === 'pointer' ? bytesIn('pointer') : 1;
}

/** How many types lie within each other. */
export function depthOf(type: Type): number {
  if (type.kind === 'array') return depthOf(type.element) + 1;
  if (type.kind === 'pointer') return depthOf(type.target) + 1;
  return type.kind === 'struct' ? type.depth : 0;
}

export const newStruct = (name: string, isUnion = false): Struct => ({
  kind: 'struct',
  name,
  isUnion,
  size: 0,
  alignment: 1,
  depth: 1,
});

/** Lays the members out as OpenCL C does. */
export function define(struct: Struct, members: readonly Omit<Member, 'offset'>[]): Struct {
  const roundUp = (bytes: number, step: number): number => Math.ceil(bytes / step) * step;
  let [end, depth] = [0, 0];
  struct.members = members.map((member) => {
    if (member.isAlias) return { ...member, offset: 0 };
    const offset = struct.isUnion ? 0 : roundUp(end, alignmentOf(member.type));
    struct.alignment = Math.max(struct.alignment, alignmentOf(member.type));
    end = Math.max(end, offset + sizeOf(member.type));
    depth = Math.max(depth, depthOf(member.type));
    return { ...member, offset };
  });
  return Object.assign(struct, { size: roundUp(end, struct.alignment), depth: depth + 1 });
}

export function findMember({ members = [] }: Struct, name: string): Member | undefined {
  for (const member of members) {
    if (member.name === name) return member;
    const inner = !member.name && member.type.kind === 'struct' && findMember(member.type, name);
    if (inner) return { ...inner, offset: member.offset + inner.offset };
  }
  return undefined;
}

/** What an index picks from an array, a matrix or a vector, and how many there are. */
export function elementsOf(type: Type): { element: Type; length?: number } | undefined {
  if (type.kind === 'array') return type;
  if (type.kind !== 'numeric' || type.rows === 1) return undefined;
  const { scalar, rows, columns } = type;
  return columns > 1
    ? { element: numeric(scalar, rows), length: columns }
    : { element: numeric(scalar), length: rows };
}

export type Slot = Pick<Member, 'type' | 'offset'>;

/** The member or the element with that number, if there is one. */
export function slotOf(type: Type, index: number): Slot | undefined {
  if (type.kind === 'struct')
    return type.members?.[index]?.isAlias ? undefined : type.members?.[index];
  const { element, length = Infinity } = elementsOf(type) ?? {};
  return element && index < length ? { type: element, offset: index * sizeOf(element) } : undefined;
}

export function isSameType(first: Type, second: Type): boolean {
  if (first.kind === 'array' && second.kind === 'array')
    return first.length === second.length && isSameType(first.element, second.element);
  if (first.kind === 'pointer' && second.kind === 'pointer')
    return isSameType(first.target, second.target);
  return first === second;
}

/** One scalar within a value. */
export interface Leaf {
  readonly offset: number;
  readonly scalar: Scalar | 'pointer';
}

const leaves = new WeakMap<Type, readonly Leaf[]>();

function findLeaves(type: Type): readonly Leaf[] {
  const at = (start: number, inner: Type): Leaf[] =>
    leavesOf(inner).map(({ offset, scalar }) => ({ offset: start + offset, scalar }));
  const { element, length = 0 } = elementsOf(type) ?? {};
  if (element) {
    const step = sizeOf(element);
    return Array.from({ length: step && length }, (_, n) => at(n * step, element)).flat();
  }
  if (type.kind === 'struct') {
    const own = (type.members ?? []).filter(({ isAlias }) => !isAlias);
    const all = own.flatMap((member) => at(member.offset, member.type));
    // The members of a union share those that lie at one place.
    const seen = new Set<number>();
    return all.filter(({ offset }) => !seen.has(offset) && seen.add(offset));
  }
  if (type.kind === 'pointer') return [{ offset: 0, scalar: 'pointer' }];
  return type.kind === 'numeric' ? [{ offset: 0, scalar: type.scalar }] : [];
}

export function leavesOf(type: Type): readonly Leaf[] {
  if (!leaves.has(type)) leaves.set(type, findLeaves(type));
  return leaves.get(type)!;
}
