import { byId } from './dom.js';
import type { Transport } from './transport.js';
import type { Viewer } from './viewer.js';

const LONG_STEP = 32;

/** Whether the element that has the focus has its own use for the key. */
function isTaken({ target, key }: KeyboardEvent): boolean {
  const focused = target as Element;
  if (focused.matches('dialog *, select, [type=text], [type=number], #command')) return true;
  if (focused.matches('button, [type=checkbox], [type=color]')) return key === ' ';
  return focused.matches('fieldset *, pre') && /^(Arrow|Home|End)/.test(key);
}

export function bindKeys(viewer: Viewer, transport: Transport): void {
  const showKeys = (): void => byId<HTMLDialogElement>('keys').showModal();
  const point = (across: number, down: number) => (isLong: boolean) =>
    viewer.movePoint(across * (isLong ? LONG_STEP : 1), down * (isLong ? LONG_STEP : 1));
  const actions: Partial<Record<string, (isLong: boolean) => void>> = {
    ' ': () => transport.toggle(),
    j: () => transport.play(-1),
    k: () => transport.play(0),
    l: () => transport.play(1),
    arrowleft: (isLong) => transport.step(isLong ? -transport.rate : -1),
    arrowright: (isLong) => transport.step(isLong ? transport.rate : 1),
    ',': () => transport.step(-1),
    '.': () => transport.step(1),
    home: () => transport.goTo(0),
    end: () => transport.goTo(Infinity),
    '\\': () => viewer.compare.next(),
    '[': () => viewer.moveWipe(-1),
    ']': () => viewer.moveWipe(1),
    '+': () => viewer.zoomBy(1),
    '=': () => viewer.zoomBy(1),
    '-': () => viewer.zoomBy(-1),
    0: () => viewer.zoomTo(undefined),
    1: () => viewer.zoomTo(1),
    w: point(0, -1),
    a: point(-1, 0),
    s: point(0, 1),
    d: point(1, 0),
    '?': showKeys,
  };
  byId('show-keys').onclick = showKeys;
  // After a click, Space should play, and not press the button again.
  addEventListener('click', ({ target, detail }) => {
    if (detail > 0) (target as Element).closest('button')?.blur();
  });
  addEventListener('keydown', (event) => {
    const action = actions[event.key.toLowerCase()];
    const isModified = event.ctrlKey || event.metaKey || event.altKey;
    if (!action || isModified || event.defaultPrevented || isTaken(event)) return;
    event.preventDefault();
    action(event.shiftKey);
  });
}
