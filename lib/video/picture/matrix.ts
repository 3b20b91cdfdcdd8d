export type Vector = readonly [number, number, number];
/** Three rows. */
export type Matrix = readonly [Vector, Vector, Vector];

export const mapThree = <From, To>(
  [a, b, c]: readonly [From, From, From],
  change: (value: From, index: 0 | 1 | 2) => To,
): readonly [To, To, To] => [change(a, 0), change(b, 1), change(c, 2)];

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const transpose = (matrix: Matrix): Matrix =>
  mapThree(matrix, (_, column) => mapThree(matrix, (row) => row[column]));

export const apply = (matrix: Matrix, vector: Vector): Vector =>
  mapThree(matrix, (row) => dot(row, vector));

export const multiply = (left: Matrix, right: Matrix): Matrix =>
  mapThree(left, (row) => apply(transpose(right), row));

export function invert([a, b, c]: Matrix): Matrix {
  const determinant = dot(a, cross(b, c));
  const adjugate = transpose([cross(b, c), cross(c, a), cross(a, b)]);
  return mapThree(adjugate, (row) => mapThree(row, (value) => value / determinant));
}
