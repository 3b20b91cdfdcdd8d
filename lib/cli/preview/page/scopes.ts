// Draws the counts that the device made, under their graticules.
import type { Frame } from './client.js';
import { byId, element, sized } from './dom.js';
import type { Tick } from './protocol.js';

type Pen = CanvasRenderingContext2D;
type Tint = readonly [red: number, green: number, blue: number];

const WHITE: Tint = [225, 235, 225];
const TINTS: Partial<Record<string, Tint>> = {
  R: [255, 95, 85],
  G: [95, 235, 110],
  B: [105, 150, 255],
  Cb: [130, 170, 255],
  Cr: [255, 135, 135],
};
const [LINE, FAINT_LINE, LABEL] = ['#c99a4ab0', '#c99a4a48', '#c9a565'];
/** The angle of skin, anticlockwise from the axis of Cb. */
const SKIN = (123 * Math.PI) / 180;
/** A single sample is this bright, so that none goes unseen. */
const FAINTEST = 56;
const FLAT_SHARE = 0.005;
const LABEL_HEIGHT = 11;

/** A clean canvas that is drawn on in CSS's pixels, and its size in those. */
function penOf(id: string): [Pen, width: number, height: number] {
  const canvas = byId<HTMLCanvasElement>(id);
  const { clientWidth, clientHeight } = canvas;
  const pen = sized(canvas, clientWidth * devicePixelRatio, clientHeight * devicePixelRatio);
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, clientWidth + 1, clientHeight + 1);
  Object.assign(pen, { font: '10px system-ui, sans-serif', textBaseline: 'middle' });
  return [pen, clientWidth, clientHeight];
}

function line(
  pen: Pen,
  colour: string,
  ...[x0, y0, x1, y1]: [number, number, number, number]
): void {
  pen.strokeStyle = colour;
  pen.beginPath();
  pen.moveTo(x0, y0);
  pen.lineTo(x1, y1);
  pen.stroke();
}

function label(pen: Pen, text: string, x: number, y: number, textAlign: CanvasTextAlign): void {
  Object.assign(pen, { fillStyle: LABEL, textAlign }).fillText(text, x, y);
}

function sumOf(counts: Uint32Array): number {
  let sum = 0;
  for (let at = 0; at < counts.length; at++) sum += counts[at]!;
  return sum;
}

/**
 * Draws a table of counts into a box, with its first row at the bottom. Cells that share a pixel
 * show their greatest, since scaling an image down would lose a thin trace.
 */
function trace(pen: Pen, counts: Uint32Array, columns: number, tint: Tint, box: DOMRect): void {
  const rows = counts.length / columns;
  const fitted = (cells: number, length: number): number =>
    Math.max(Math.min(cells, Math.floor(length * devicePixelRatio)), 1);
  const [width, height] = [fitted(columns, box.width), fitted(rows, box.height)];
  const most = new Uint32Array(width * height);
  for (let row = 0; row < rows; row++) {
    const start = (height - 1 - Math.floor(((row + 0.5) * height) / rows)) * width;
    for (let column = 0; column < columns; column++) {
      const count = counts[row * columns + column]!;
      if (count === 0) continue;
      const at = start + Math.floor(((column + 0.5) * width) / columns);
      most[at] = Math.max(most[at]!, count);
    }
  }
  const gain = (255 - FAINTEST) / Math.log(2 + sumOf(counts) / columns / 8);
  const colour = tint[0] | (tint[1] << 8) | (tint[2] << 16);
  // Each count becomes its pixel.
  for (let at = 0; at < most.length; at++) {
    if (most[at]! > 0)
      most[at] = colour | (Math.min(FAINTEST + gain * Math.log(most[at]!), 255) << 24);
  }
  const image = new ImageData(new Uint8ClampedArray(most.buffer), width, height);
  const layer = element('canvas');
  sized(layer, width, height).putImageData(image, 0, 0);
  pen.drawImage(layer, box.x, box.y, box.width, box.height);
}

/** The ticks whose labels have room, with black and white first. */
function spaced(ticks: Tick[], gap: number): Tick[] {
  const kept = ticks.filter(({ isLimit }) => isLimit);
  for (const tick of ticks)
    if (kept.every(({ at }) => Math.abs(at - tick.at) >= gap)) kept.push(tick);
  return kept;
}

function drawWaveform(frame: Frame): void {
  const { components, columns, ticks } = frame.scopes;
  const [pen, width, height] = penOf('waveform');
  const plot = new DOMRect(42, 8, width - 84, height - 16);
  for (const { at, label: text, code, isLimit } of spaced(ticks, LABEL_HEIGHT / plot.height)) {
    const y = Math.floor(plot.bottom - at * plot.height) + 0.5;
    line(pen, isLimit ? LINE : FAINT_LINE, plot.left - 3, y, plot.right + 3, y);
    label(pen, text, plot.left - 6, y, 'right');
    label(pen, String(code), plot.right + 6, y, 'left');
  }
  const each = plot.width / components.length;
  frame.words('waveform').forEach((counts, index) => {
    const gap = components.length > 1 ? 2 : 0;
    const box = new DOMRect(plot.x + index * each + gap, plot.y, each - 2 * gap, plot.height);
    trace(pen, counts, columns, TINTS[components[index]!] ?? WHITE, box);
  });
}

function drawVectorscope(frame: Frame, gain: number): void {
  const { size, targets } = frame.scopes;
  const [pen, width, height] = penOf('vectorscope');
  const side = gain * Math.max(Math.min(width, height) - 14, 1);
  const plot = new DOMRect((width - side) / 2, (height - side) / 2, side, side);
  const [x, y, radius] = [width / 2, height / 2, side / 2];
  line(pen, FAINT_LINE, plot.left, y, plot.right, y);
  line(pen, FAINT_LINE, x, plot.top, x, plot.bottom);
  line(pen, FAINT_LINE, x, y, x + radius * Math.cos(SKIN), y - radius * Math.sin(SKIN));
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.stroke();
  for (const { label: text, cb, cr, isFull } of targets) {
    const [across, down] = [plot.left + cb * side, plot.bottom - cr * side];
    const half = isFull ? 2 : 4.5;
    pen.strokeStyle = LINE;
    pen.strokeRect(across - half, down - half, 2 * half, 2 * half);
    // Beside the box, clear of the way from the middle to it.
    const angle = Math.atan2(down - y, across - x) + Math.PI / 2;
    if (!isFull)
      label(pen, text, across + 15 * Math.cos(angle), down + 13 * Math.sin(angle), 'center');
  }
  const counts = frame.words('vectorscope')[0]!;
  trace(pen, counts, size, WHITE, plot);
  // A flat colour is one cell, however much of the picture it fills.
  const many = FLAT_SHARE * sumOf(counts);
  pen.fillStyle = '#fff';
  for (let at = 0; at < counts.length; at++) {
    if (counts[at]! < many) continue;
    const [cb, cr] = [(at % size) + 0.5, Math.floor(at / size) + 0.5];
    pen.fillRect(
      plot.left + (cb * side) / size - 1.5,
      plot.bottom - (cr * side) / size - 1.5,
      3,
      3,
    );
  }
}

function drawHistogram(frame: Frame): void {
  const { components, ticks } = frame.scopes;
  const [pen, width, height] = penOf('histogram');
  const plot = new DOMRect(14, 8, width - 32, height - 28);
  for (const { at, label: text, isLimit } of spaced(ticks, 32 / plot.width)) {
    const x = Math.floor(plot.left + at * plot.width) + 0.5;
    line(pen, isLimit ? LINE : FAINT_LINE, x, plot.top, x, plot.bottom + 3);
    label(pen, text, x, plot.bottom + 11, 'center');
  }
  const each = plot.height / components.length;
  frame.words('histogram').forEach((counts, index) => {
    // A whole number of codes to a bar, or their uneven shares would look like a comb.
    const codes = 2 ** Math.max(Math.ceil(Math.log2(counts.length / plot.width)), 0);
    const bars = Array.from({ length: counts.length / codes }, (_, bar) =>
      Math.sqrt(sumOf(counts.subarray(bar * codes, (bar + 1) * codes))),
    );
    const [gain, step] = [(each - 3) / Math.max(...bars), plot.width / bars.length];
    pen.fillStyle = `rgb(${(TINTS[components[index]!] ?? WHITE).join(' ')} / 80%)`;
    pen.beginPath();
    bars.forEach((bar, at) => {
      const top = bar && Math.max(bar * gain, 1);
      pen.rect(plot.left + at * step, plot.top + (index + 1) * each - top, step, top);
    });
    pen.fill();
  });
}

export function drawScopes(frame: Frame, vectorGain: number): void {
  byId('unit').textContent = frame.scopes.unit;
  drawWaveform(frame);
  drawVectorscope(frame, vectorGain);
  drawHistogram(frame);
}
