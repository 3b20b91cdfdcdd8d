export interface Range {
  offset: number;
  size: number;
}

export function rangesOverlap(first: Range, second: Range): boolean {
  return first.offset < second.offset + second.size && second.offset < first.offset + first.size;
}
