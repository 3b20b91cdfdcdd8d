// A control for each parameter.
import { byId, clamp, element } from './dom.js';
import type { Control } from './protocol.js';

type Change = (text: string) => void;

const SLIDER_STEPS = 200;

function colourWell(values: number[], onInput: () => void): [HTMLInputElement, () => void] {
  const well = element('input', { type: 'color', ariaLabel: 'Colour' });
  well.oninput = () => {
    for (const [lane, digits] of well.value.match(/\w\w/g)!.entries())
      values[lane] = Number((parseInt(digits, 16) / 255).toFixed(3));
    onInput();
  };
  const hexOf = (value: number): string =>
    Math.round(255 * clamp(value, 0, 1))
      .toString(16)
      .padStart(2, '0');
  return [well, () => (well.value = `#${values.slice(0, 3).map(hexOf).join('')}`)];
}

/** A slider and a field for each lane. The field takes values beyond the slider's ends. */
function sliders(control: Control, text: string, change: Change): HTMLElement[] {
  const { ranges, isInteger, kind, label } = control;
  const given = text.split(',').map(Number);
  const values = ranges.map((_, lane) => given[lane] ?? given[0]!);
  const refreshers: (() => void)[] = [];
  const changed = (): void => {
    for (const refresh of refreshers) refresh();
    change(values.join());
  };
  const inputs = ranges.flatMap(([min, max], lane) => {
    const laneName = ranges.length > 4 ? lane : (kind === 'colour' ? 'RGBA' : 'xyzw')[lane]!;
    const ariaLabel = ranges.length > 1 ? `${label} ${laneName}` : label;
    const step = isInteger ? 1 : 10 ** Math.floor(Math.log10((max - min || 1) / SLIDER_STEPS));
    const ends = { min: String(min), max: String(max), step: String(step) };
    const pair = [
      element('input', { type: 'range', ariaLabel, ...ends }),
      element('input', { type: 'number', ariaLabel, step: ends.step }),
    ];
    for (const input of pair) {
      input.oninput = () => {
        if (!Number.isFinite(input.valueAsNumber)) return;
        values[lane] = isInteger ? Math.round(input.valueAsNumber) : input.valueAsNumber;
        changed();
      };
      refreshers.push(() => {
        if (input.valueAsNumber !== values[lane]) input.valueAsNumber = values[lane]!;
      });
    }
    const hint = element('span', { className: 'figure dim', ariaHidden: 'true' }, `${laneName}`);
    return ranges.length > 1 ? [hint, ...pair] : pair;
  });
  if (kind === 'colour') {
    const [well, refresh] = colourWell(values, changed);
    inputs.unshift(well);
    refreshers.push(refresh);
  }
  for (const refresh of refreshers) refresh();
  return inputs;
}

function inputsOf(control: Control, text: string, change: Change): HTMLElement[] {
  const { kind, label: ariaLabel, choices } = control;
  if (kind === 'switch') {
    const box = element('input', { type: 'checkbox', ariaLabel, checked: text !== '0' });
    box.onchange = () => change(box.checked ? '1' : '0');
    return [box];
  }
  if (kind === 'sliders' || kind === 'colour') return sliders(control, text, change);
  const options = choices.map(({ value, label }) => new Option(label, String(value)));
  const input =
    kind === 'list'
      ? element('select', { ariaLabel }, ...options)
      : element('input', { type: 'text', ariaLabel, placeholder: 'Numbers, with commas between' });
  input.value = text;
  input.onchange = () => change(input.value);
  return [input];
}

export class Controls {
  /** Those that the user has moved, which outlast a rebuild that keeps their name and type. */
  readonly #moved = new Map<string, { type: string; text: string }>();
  #controls: Control[] | undefined;

  constructor(private readonly onChange: () => void) {
    byId('reset').onclick = () => {
      this.#moved.clear();
      this.#draw();
      onChange();
    };
  }

  get values(): Record<string, string> {
    const moved = (this.#controls ?? []).filter((control) => this.#textOf(control) !== undefined);
    return Object.fromEntries(moved.map((control) => [control.name, this.#textOf(control)!]));
  }

  show(controls: Control[]): void {
    // Drawing them again would take the focus from one that is in use.
    if (JSON.stringify(controls) === JSON.stringify(this.#controls)) return;
    this.#controls = controls;
    this.#draw();
  }

  #textOf({ name, type }: Control): string | undefined {
    const moved = this.#moved.get(name);
    return moved?.type === type ? moved.text : undefined;
  }

  #draw(): void {
    const groups = (this.#controls ?? []).map((control) => {
      const { name, type, label, initial } = control;
      const inputs = inputsOf(control, this.#textOf(control) ?? initial, (text) => {
        this.#moved.set(name, { type, text });
        this.onChange();
      });
      const hint = element('span', { className: 'figure dim' }, label === name ? type : name);
      return element('fieldset', {}, element('legend', {}, label, hint), ...inputs);
    });
    const none = "Each further parameter of a --shade's function gets a control here.";
    byId('controls').replaceChildren(
      ...(groups.length > 0 ? groups : [element('p', { className: 'dim' }, none)]),
    );
  }
}
