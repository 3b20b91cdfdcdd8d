/** The number of each queue. All are 0 unless the context is overlapping. */
export interface CommandQueues {
  readonly load: number;
  readonly process: number;
  readonly unload: number;
}

/** The facts of an open device. */
export interface ContextFacts {
  readonly platformIndex: number;
  readonly deviceIndex: number;
  readonly numQueues: number;
  /** OpenCL's bit field of SVM capabilities. */
  readonly svmCaps: number;
}
