/** A kernel's arguments, by parameter name. */
export interface KernelParams {
  [name: string]: unknown;
}

/** The argument for a `__local` pointer. */
export interface LocalMemory {
  /** For each work-group. */
  localBytes: number;
}

/**
 * The argument for a pointer, with a promise: the kernel needs no more alignment than that of the
 * pointer's own type. A device that works on the host's memory can then use an array with no copy.
 */
export interface Unaligned {
  /** Whatever the pointer takes. */
  unaligned: ArrayBufferView | ArrayBufferLike;
}

/** The argument for a `sampler_t`. */
export interface Sampler {
  /** The default is false. */
  normalizedCoords?: boolean;
  /** The default is `'clampToEdge'`. */
  addressing?: 'none' | 'clampToEdge' | 'clamp' | 'repeat' | 'mirroredRepeat';
  /** The default is `'nearest'`. */
  filter?: 'nearest' | 'linear';
}
