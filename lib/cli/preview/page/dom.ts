export const byId = <Type extends HTMLElement = HTMLElement>(id: string): Type =>
  document.getElementById(id) as Type;

/** Children that are strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** The whole text is its tooltip, since a narrow window may cut it short. */
export function say(id: string, text: string): void {
  Object.assign(byId(id), { textContent: text, title: text });
}

/** Setting a canvas's size makes it anew, even if the size is the same. */
export function sized(
  canvas: HTMLCanvasElement,
  ...lengths: [number, number]
): CanvasRenderingContext2D {
  const [width, height] = lengths.map(Math.round);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  return canvas.getContext('2d')!;
}

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

/** A row of buttons, of which one is down. */
export class Choice<Value extends string> {
  readonly #buttons: HTMLButtonElement[];

  constructor(
    id: string,
    public value: Value,
    private readonly onChange: () => void,
  ) {
    this.#buttons = [...byId(id).querySelectorAll('button')];
    for (const button of this.#buttons) button.onclick = () => this.choose(button.value as Value);
    this.#mark();
  }

  choose(value: Value): void {
    this.value = value;
    this.#mark();
    this.onChange();
  }

  next(): void {
    const at = this.#buttons.findIndex(({ value }) => value === this.value);
    this.choose(this.#buttons[(at + 1) % this.#buttons.length]!.value as Value);
  }

  #mark(): void {
    for (const button of this.#buttons)
      button.setAttribute('aria-pressed', String(button.value === this.value));
  }
}
