// The addon's functions. Objects in it are known by ids. A function that takes a ticket reports its
// outcome later, through the receiver given to `connect`.
import type { NativeTraits } from './traits';

export const enum Need {
  HostRead,
  HostWrite,
  HostOverwrite,
  DeviceRead,
}

export const enum StorageKind {
  Unified,
  Staged,
  CoarseSvm,
  FineSvm,
}

export const enum ArgumentKind {
  Value,
  Null,
  Local,
  Sampler,
  Buffer,
  Image,
  PlainArray,
  LineImage,
  BufferImage,
  SliceImage,
}

/** When a command's ticket is settled. After `Never`, a failure goes to the next `finish`. */
export const enum Settle {
  WhenFinished,
  WhenIssued,
  Never,
}

export const enum Status {
  /** Over already, and the ticket is unused. */
  Finished,
  Queued,
  /** Queued behind so much that the ticket is settled when it is issued, despite `Never`. */
  Backlogged,
  Full,
}

export const enum Reclaimed {
  Busy,
  NeedsAccess,
  Ready,
}

export const MAX_UNFINISHED_COMMANDS = 250_000;

/**
 * A run is one block of memory: these doubles, then for each argument its kind, whether it is
 * written, its id or index, an offset and a size, and then the bytes of the values. In place of an
 * offset, a plain array has the alignment that its kernel needs, or 0 for the device's.
 */
export const enum RunSlot {
  /** Four, written by the addon. */
  Timings = 0,
  Program = 4,
  Kernel = 5,
  /** A ticket for the final timings of a run that settles early, or 0. */
  Observer = 6,
  /** The dimensions, then three each of global size, group size and offset. */
  Geometry = 7,
  Arguments = 17,
}

export const SLOTS_PER_ARGUMENT = 5;

export interface Failure {
  call: string;
  status: number;
  log: string;
  /** It happened to an earlier command, after that command's promise had resolved. */
  isLate: boolean;
  /** The driver had taken the command's kernel. */
  mayHaveRun: boolean;
}

export interface SystemQuery {
  loaderPath: string;
  platformProperties: Uint32Array;
  deviceProperties: Uint32Array;
}

export type RawProperties = (Buffer | undefined)[];

export interface SystemReport {
  loaderProblem: string;
  platforms: { properties: RawProperties; devices: RawProperties[] }[];
}

interface ContextRequest extends NativeTraits {
  platformIndex: number;
  deviceIndex: number;
  queueCount: number;
  profiling: boolean;
  polling: boolean;
}

export interface NativeFormat {
  order: number;
  type: number;
}

export interface NativeContext {
  id: number;
  formats2d: NativeFormat[];
  formats3d: NativeFormat[];
}

export interface NativeImage extends NativeFormat {
  width: number;
  /** This and the next two are 0 where the image has none. */
  height: number;
  depth: number;
  layers: number;
  pixelBytes: number;
  rowPitch: number;
}

interface MemoryRequest {
  kind: StorageKind;
  size: number;
  image?: NativeImage;
  /** JavaScript's memory, to be used as the host side. */
  host?: Uint8Array;
  /** Bytes to copy in. */
  contents?: Uint8Array;
  /** Whether to return an ArrayBuffer over the host side. */
  exposed: boolean;
  /** Whether to look for writes that the host has no access for. Staged storage only. */
  watched: boolean;
}

export interface NativeMemory {
  id: number;
  /** By which a finding names it. */
  serial: number;
  /** What its image takes on the device, where that is a second allocation. */
  imageBytes: number;
  arrayBuffer?: ArrayBuffer;
}

export interface NativeParameter {
  name: string;
  typeName: string;
  addressQualifier: number;
  accessQualifier: number;
  typeQualifier: number;
  /** Not from the addon: set where a SPIR-V module leaves it open. */
  isSignless?: boolean;
}

export interface NativeKernel {
  name: string;
  parameters: NativeParameter[];
  maxGroupSize: number;
  preferredMultiple: number;
  requiredGroupSize: number[];
  localBytes: number;
}

export interface NativeProgram {
  id: number;
  log: string;
  kernels: NativeKernel[];
}

export interface Span {
  name: string;
  queue: number;
  start: number;
  duration: number;
}

export interface Abilities {
  /** Whether an ArrayBuffer may lie over native memory. */
  externalMemory: boolean;
  /** Whether the addon can keep memory alive across a transfer of its ArrayBuffer. */
  backingStores: boolean;
}

type Receiver = (ticket: number, failure: Failure | undefined, value: unknown) => void;

type Command<Args extends unknown[]> = (
  context: number,
  queue: number,
  settle: Settle,
  ticket: number,
  ...args: Args
) => Status;

type Range = [memory: number, offset: number, size: number];

export interface Addon {
  connect(receiver: Receiver, useBackingStores: boolean): Abilities;
  keepAlive(alive: boolean): void;
  /** Stops all work of this thread, before the process exits. */
  shutDown(): void;

  describeSystemNow(query: SystemQuery): SystemReport | Failure;
  describeSystem(query: SystemQuery, ticket: number): void;

  openContext(request: ContextRequest, ticket: number): void;
  closeContext(context: number, ticket?: number): void;
  /** Drops a memory or a program. It goes once its last command has finished. */
  release(context: number, id: number): void;
  awaitReleases(ticket: number): void;
  /** How many commands the context's queues have yet to finish. */
  unfinished(context: number): number;
  /** Whether the driver can still reach the context's device. It does not block. */
  isAvailable(context: number): boolean;
  /** A driver has hung, so this thread must not wait for its work when it ends. */
  giveUpWaiting(): void;
  spans(context: number): Span[];

  /** Bytes are a SPIR-V module. */
  build(context: number, source: string | Uint8Array, options: string, ticket: number): void;
  /** The most bytes, up to `size`, that the driver takes for a parameter passed by value. */
  acceptedSize(
    context: number,
    program: number,
    kernel: number,
    parameter: number,
    size: number,
    ticket: number,
  ): void;

  allocate(context: number, request: MemoryRequest, ticket: number): void;
  isAligned(bytes: Uint8Array, alignment: number): boolean;
  /** Hands memory to the host for overwriting, if it is idle and that takes no driver call. */
  reclaim(context: number, memory: number): Reclaimed;
  detach(arrayBuffer: ArrayBuffer): void;
  /** Makes the next command on the memory take no notice of its contents. */
  discard(context: number, memory: number): void;
  /** From now on, any change that the host makes to watched memory is a stray write. */
  forbidHostWrites(context: number, memory: number): void;
  /** The offset of a stray write, which it undoes. */
  takeStrayWrite(context: number, memory: number): number | undefined;
  collectGarbage(): void;

  /** Widens a pipe, and gives a second descriptor for it, or -1 where the system has none. */
  adoptPipe(descriptor: number): number;

  finish: Command<[]>;
  access: Command<[memory: number, need: Need, other: Uint8Array | undefined, offset: number]>;
  /** Writes the host side of a buffer from that of another, of any context, as a read of that. */
  copyOnHost: Command<[...target: Range, context: number, queue: number, ...source: Range]>;
  fill: Command<[...range: Range, pattern: Uint8Array]>;
  copy: Command<[...source: Range, ...target: Range]>;
  /**
   * A pointer gets guard bands if it stays within `guardLimit` bytes with them, and then memory for
   * as many bytes from its start as `reaches` has for its parameter.
   */
  run: Command<[block: Uint8Array, arrays: Uint8Array[], guardLimit: number, reaches?: number[]]>;
}
