/** What the addon must know of a device. lib/device/traits.ts decides each. */
export interface NativeTraits {
  /** A processor of this machine, whose memory is the process's own. */
  isCpu: boolean;
  hasImages: boolean;
  /** Whether a sub-buffer starts at its offset. */
  hasSubBuffers: boolean;
  serialiseCalls: boolean;
  enqueueReturnsAtOnce: boolean;
  worksOnHostMemory: boolean;
  /** Whether a kernel can work on a plain array where it lies, at any address. */
  usesArraysInPlace: boolean;
  mapsAreQuick: boolean;
  /** Whether a blocking wait keeps a core busy. */
  waitsSpin: boolean;
  /** Whether the kernel objects of one function share the record of which arguments are SVM. */
  sharesSvmFlags: boolean;
  regionAlignment: number;
  sizeMultiple: number;
}
