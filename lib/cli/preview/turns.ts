/** Runs jobs one at a time. A job that is still waiting gives way to a newer one of its kind. */
export class Turns {
  readonly #newest = new Map<string, object>();
  #last: Promise<unknown> = Promise.resolve();

  /** Resolves to nothing if the job was dropped. */
  take<Result>(kind: string, job: () => Promise<Result> | Result): Promise<Result | undefined> {
    this.#newest.set(kind, job);
    return this.after(() => (this.#newest.get(kind) === job ? job() : undefined));
  }

  /** For a job that is never dropped. */
  after<Result>(job: () => Promise<Result> | Result): Promise<Result> {
    const result = this.#last.then(job);
    this.#last = result.catch(() => undefined).then(() => undefined);
    return result;
  }
}
