/**
 * Work on whole arrays, with no kernel to write.
 * @module nodencl/compute
 */
export type { ShapeName } from './building/shape';
export { filter, type FilterArguments, type FilterOptions } from './filter';
export { map } from './map';
export { type OperatorOptions, reduce, type ReduceArguments, type ReduceOptions } from './reduce';
export { type Exclusive, scan } from './scan';
export { sort, type SortArrays, type SortOptions } from './sort';
export type {
  ArgumentsOf,
  Input,
  InputAndOutput,
  Length,
  Operation,
  ScalarType,
  SourceOptions,
  TableOptions,
  ValueOf,
  VectorType,
} from './types';
