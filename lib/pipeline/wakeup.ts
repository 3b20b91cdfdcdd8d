/** Lets one side of a flow sleep until another has changed something. */
export class Wakeup {
  #sleepers: (() => void)[] = [];

  async until(condition: () => unknown): Promise<void> {
    while (!condition()) await new Promise<void>((resolve) => this.#sleepers.push(resolve));
  }

  /** Promise.race with a promise that lasts the whole flow would keep every result alive. */
  async settledOr(promise: Promise<unknown>, condition: () => unknown): Promise<void> {
    let isSettled = false;
    const settle = (): void => {
      isSettled = true;
      this.notify();
    };
    Promise.resolve(promise).then(settle, settle);
    await this.until(() => isSettled || condition());
  }

  notify(): void {
    for (const wake of this.#sleepers.splice(0)) wake();
  }
}
