// Notices that files have been saved. It polls by name, which sees every way of saving: in place, by
// a rename, behind a link, and on shared folders, which send no events.
import { statSync } from 'node:fs';

const INTERVAL_MS = 30;
/** In the middle of a save, a file may be missing or empty for a while. */
const PATIENCE_MS = 300;
const UNREADY = 'unready';

function stampOf(path: string): { text: string; changedAt: number } {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return {
      text: size > 0 ? `${ino} ${size} ${mtimeMs} ${ctimeMs}` : UNREADY,
      changedAt: ctimeMs,
    };
  } catch {
    return { text: UNREADY, changedAt: 0 };
  }
}

export class Watcher {
  readonly #stamps = new Map<string, string>();
  readonly #timer = setInterval(() => this.#look(), INTERVAL_MS).unref();
  /** When the files will have been still for long enough. */
  #dueAt: number | undefined;

  constructor(private readonly onSave: () => void) {}

  /** `readAt` is when the files were read, since one may have been saved before it was known of. */
  watch(paths: Iterable<string>, readAt = Date.now()): void {
    for (const path of paths) {
      if (this.#stamps.has(path)) continue;
      const { text, changedAt } = stampOf(path);
      this.#stamps.set(path, text);
      if (changedAt > readAt + 1) this.#dueAt = 0;
    }
  }

  close(): void {
    clearInterval(this.#timer);
  }

  #look(): void {
    const now = performance.now();
    for (const [path, known] of this.#stamps) {
      const { text } = stampOf(path);
      if (text !== known) this.#dueAt = now + (text === UNREADY ? PATIENCE_MS : 0);
      this.#stamps.set(path, text);
    }
    if (this.#dueAt === undefined || now <= this.#dueAt) return;
    this.#dueAt = undefined;
    this.onSave();
  }
}
