// The timeline, and playing. Every frame is shown, at no more than the clip's rate.
import type { Frame } from './client.js';
import { byId, clamp } from './dom.js';

function clockOf(seconds: number): string {
  const text = new Date(Math.round(1000 * Math.max(seconds, 0))).toISOString();
  return text.slice(seconds < 3600 ? 14 : 11, 23);
}

export class Transport {
  frame = 0;
  rate = 25;
  readonly #timeline = byId<HTMLInputElement>('timeline');
  #frames = 1;
  #direction = 0;
  #timer = 0;
  /** When the frame that is playing was due. */
  #dueAt = 0;
  #shownAt: number[] = [];

  constructor(private readonly onChange: () => void) {
    this.#timeline.oninput = () => this.goTo(this.#timeline.valueAsNumber);
    byId('first').onclick = () => this.goTo(0);
    byId('last').onclick = () => this.goTo(Infinity);
    byId('back').onclick = () => this.step(-1);
    byId('forward').onclick = () => this.step(1);
    byId('play').onclick = () => this.toggle();
  }

  goTo(frame: number): void {
    this.play(0);
    this.#move(clamp(frame, 0, this.#frames - 1));
  }

  step(frames: number): void {
    this.goTo(this.frame + Math.round(frames));
  }

  toggle(): void {
    this.play(this.#direction ? 0 : 1);
  }

  play(direction: number): void {
    clearTimeout(this.#timer);
    this.#direction = direction;
    this.#shownAt = [];
    byId('play').setAttribute('aria-pressed', String(direction !== 0));
    byId('pace').textContent = '';
    this.#dueAt = performance.now();
    if (direction) this.#advance();
  }

  show({ frame, frames, time }: Frame): void {
    this.#frames = frames;
    this.frame = Math.min(this.frame, frames - 1);
    this.#timeline.max = String(frames - 1);
    byId('position').textContent = `${frame} / ${frames - 1}`;
    byId('clock').textContent = clockOf(time);
    if (!this.#direction || frame !== this.frame) return;
    const now = performance.now();
    const times = (this.#shownAt = [...this.#shownAt.slice(-20), now]);
    if (times.length > 2)
      byId('pace').textContent =
        `${((1000 * (times.length - 1)) / (now - times[0]!)).toFixed(1)} fps`;
    this.#dueAt = Math.max(this.#dueAt + 1000 / this.rate, now);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#advance(), this.#dueAt - now);
  }

  #advance(): void {
    this.#move((this.frame + this.#direction + this.#frames) % this.#frames);
  }

  #move(frame: number): void {
    this.frame = this.#timeline.valueAsNumber = frame;
    this.onChange();
  }
}
