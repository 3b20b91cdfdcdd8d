/** The number of each queue. All are 0 unless the context is overlapping. */
export interface CommandQueues {
  /** For transfers to the device. */
  readonly load: number;
  /** For kernels. */
  readonly process: number;
  /** For transfers from the device. */
  readonly unload: number;
}

/** The facts of an open device. */
export interface ContextFacts {
  /** The platform's place in `getPlatformInfo()`. */
  readonly platformIndex: number;
  /** The device's place among those of its platform. */
  readonly deviceIndex: number;
  /** 3 if the context is overlapping, and otherwise 1. */
  readonly numQueues: number;
  /** OpenCL's bit field of SVM capabilities. */
  readonly svmCaps: number;
}
