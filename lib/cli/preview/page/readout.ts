// The tables of numbers: one pixel's, and the whole frame's.
import { byId, element } from './dom.js';
import type { Pixel, Scopes } from './protocol.js';

type Cell = string | HTMLTableCellElement;

const nits = (value: number | null): string =>
  value === null ? 'NaN' : value.toFixed(Math.abs(value) < 1 ? 3 : Math.abs(value) < 1000 ? 1 : 0);

const heading = (...names: string[]): HTMLElement =>
  element('tr', {}, ...names.map((name) => element('th', { scope: 'col' }, name)));

const row = (name: string, cells: Cell[]): HTMLElement =>
  element(
    'tr',
    {},
    element('th', { scope: 'row' }, name),
    ...cells.map((cell) => (typeof cell === 'string' ? element('td', {}, cell) : cell)),
  );

export function showPixel(pixel: Pixel | undefined): void {
  byId('place').textContent = pixel ? `${pixel.x}, ${pixel.y}` : 'point at the picture';
  const [before, after] = [pixel?.before, pixel?.after];
  const namesOf = (sample: typeof after): string[] => sample?.codes.map(([name]) => name) ?? [];
  const codesOf = (sample: typeof after): string[] =>
    sample?.codes.map(([, code]) => String(code)) ?? [];
  const differs = namesOf(before).join() !== namesOf(after).join();
  byId('pixel').replaceChildren(
    heading('Code', ...namesOf(before)),
    row('Before', codesOf(before)),
    ...(differs ? [heading('', ...namesOf(after))] : []),
    row('After', codesOf(after)),
    heading('cd/m²', 'R', 'G', 'B'),
    row('Before', before?.light.map(nits) ?? []),
    row('After', after?.light.map(nits) ?? []),
  );
}

function shareOf(outside: number): HTMLTableCellElement {
  const text = outside > 0 && outside < 1e-4 ? '<0.01' : (100 * outside).toFixed(2);
  return element('td', { className: outside > 0 ? 'bad' : '' }, `${text}%`);
}

export function showLevels({ figures, light }: Scopes): void {
  byId('light').textContent = `peak ${nits(light.peak)}, mean ${nits(light.mean)} cd/m²`;
  byId('levels').replaceChildren(
    heading('Code', 'Min', 'Mean', 'Max', 'Illegal'),
    ...figures.map(({ component, min, mean, max, outside }) =>
      row(component, [String(min), mean.toFixed(1), String(max), shareOf(outside)]),
    ),
  );
}
