/// <reference types="node" preserve="true" />
export { clContext, getPlatformInfo } from './context/context';
export type { CommandQueues } from './context/types';
export type { ContextParams } from './context/params';
export type { OpenCLDevice, OpenCLPlatform } from './device/info';

export type { BufSVMType } from './device/traits';
export { type Diagnostic, OpenCLError } from './base/errors';
export type { Logger } from './base/logger';
export type {
  BufDir,
  Bytes,
  ContextBuffer,
  ImageDims,
  ImageFormat,
  MemoryStats,
  OpenCLBuffer,
} from './memory/types';
export type { Pipeline, PipelineOptions, PipelineStep } from './pipeline/types';
export { decodeSource } from './program/building/source-text';
export { defineKernel } from './program/signature-inference';
export type { KernelSource, ParameterValues, PlainSource } from './program/signature-inference';
export type {
  KernelParameter,
  KernelParams,
  OpenCLProgram,
  ProgramOptions,
  RunOptions,
  RunTimings,
  Sampler,
  TuneResult,
} from './program/types';
export type { Trace } from './context/trace';
