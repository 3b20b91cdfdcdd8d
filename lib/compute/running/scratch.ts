// The memory that an operation keeps from one run to the next.
import { OpenCLError, type OpenCLBuffer } from '../../index';
import type { Build } from '../building/build';
import type { Operation } from '../types';
import { Job } from './job';

export class Scratch {
  readonly #buffers = new Set<OpenCLBuffer>();
  #isDisposed = false;

  constructor(private readonly build: Build) {}

  async allocate(bytes: number): Promise<OpenCLBuffer> {
    const buffer = await this.build.context.createBuffer(bytes, 'readwrite');
    buffer.discard();
    this.#buffers.add(buffer);
    if (this.#isDisposed) this.free(buffer);
    return buffer;
  }

  free(buffer: OpenCLBuffer): void {
    if (this.#buffers.delete(buffer)) buffer.freeAllocation();
  }

  begin(params: unknown, queue: unknown): Job {
    if (!this.#isDisposed) return new Job(this.build, params, queue);
    throw new OpenCLError('ERR_OPERATION_DISPOSED', 'The operation has been freed by dispose()');
  }

  /** The operation that owns this memory. */
  operation<Result>(run: Operation<unknown, Result>['run']): Operation<unknown, Result> {
    const { shape, signature } = this.build;
    const dispose = (): void => {
      this.#isDisposed = true;
      for (const buffer of this.#buffers) this.free(buffer);
    };
    return {
      shape: shape.isCpu ? 'cpu' : 'gpu',
      run,
      struct: (name) => signature.struct(name),
      dispose,
      [Symbol.dispose]: dispose,
    };
  }
}
