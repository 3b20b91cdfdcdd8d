/**
 * Runs OpenCL kernels over Node.js Buffers.
 * @module nodencl
 */
/// <reference types="node" preserve="true" />
export { type Diagnostic, OpenCLError } from './base/errors';
export type { Logger } from './base/logger';
export { clContext, getPlatformInfo } from './context/context';
export type { ContextInfo } from './context/context';
export type { ContextParams } from './context/params';
export { createPipeline, type SharedPipelineOptions } from './context/shared-pipeline';
export type { Trace, TraceEvent } from './context/trace';
export type { CommandQueues } from './context/types';
export type { OpenCLDevice, OpenCLPlatform } from './device/info';
export type { BufSVMType } from './device/traits';
export type {
  BufDir,
  Bytes,
  ContextBuffer,
  HostAccessMode,
  ImageDims,
  ImageFormat,
  MemoryStats,
  MemoryUse,
  OpenCLBuffer,
  ViewClass,
} from './memory/types';
export * from './pipeline/index';
export { decodeSource } from './base/source-text';
export type { PlainSource } from './program/inference/text';
export { defineKernel } from './program/signature-inference';
export type {
  KernelNames,
  KernelSource,
  ParameterValues,
  ParamsOf,
  StructTypeOf,
} from './program/signature-inference';
export type { StructLayout, StructMember, StructType } from './program/struct-types';
export type {
  KernelParameter,
  KernelParams,
  LocalMemory,
  OpenCLProgram,
  ProgramOptions,
  RunOptions,
  RunTimings,
  Sampler,
  TuneResult,
  Unaligned,
  WorkGroupLimits,
  WorkSize,
  WorkSizes,
} from './program/types';

// Every supported Node has these, but older types for Node lack them.
declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
}
