// The two pictures under a wipe, their zoom, and the pixel that is pointed at.
import type { Frame } from './client.js';
import { byId, Choice, clamp, sized } from './dom.js';
import type { Point } from './protocol.js';

const MAX_ZOOM = 64;
const MARGIN = 8;
/** From this many screen pixels for one, the pixel that is read gets a box. */
const MARKED_ZOOM = 6;

export class Viewer {
  point: Point | undefined;
  readonly compare = new Choice<'before' | 'wipe' | 'after'>('compare', 'wipe', () => this.#lay());
  readonly #view = byId('viewer');
  readonly #handle = byId('wipe');
  #picture = { width: 1, height: 1, aspect: 1, halvings: 0 };
  /** Screen pixels for one of the picture's. Without one, the picture fits the view. */
  #zoom: number | undefined;
  /** The place in the picture that is in the middle of the view. */
  #centre: Point = { x: 0, y: 0 };
  #wipe = 0.5;
  #isSteered = false;

  /** `onCoarse` is called when the pictures that it has are too small for its zoom. */
  constructor(
    private readonly onPoint: () => void,
    private readonly onCoarse: () => void,
  ) {
    new ResizeObserver(() => this.#lay()).observe(this.#view);
    this.#view.onpointerdown = ({ target, pointerId }) =>
      (this.#handle.contains(target as Node) ? this.#handle : this.#view).setPointerCapture(
        pointerId,
      );
    this.#view.onpointermove = (event) => this.#follow(event);
    this.#view.onwheel = (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 32;
      this.zoomTo(this.#scale * 2 ** ((-event.deltaY * pixels) / 240), this.#placeOf(event));
    };
    this.#view.ondblclick = (event) =>
      this.zoomTo(this.#zoom ? undefined : Math.max(1, 2 * this.#fit), this.#placeOf(event));
    this.#handle.onkeydown = (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
      if (!step) return;
      event.preventDefault();
      this.moveWipe(step);
    };
    byId('zoom-in').onclick = () => this.zoomBy(1);
    byId('zoom-out').onclick = () => this.zoomBy(-1);
    byId('zoom-fit').onclick = () => this.zoomTo(undefined);
    byId('zoom-one').onclick = () => this.zoomTo(1);
  }

  show(frame: Frame): void {
    const { aspect, halvings } = frame;
    const width = Math.ceil(frame.width / 2 ** halvings);
    const height = Math.ceil(frame.height / 2 ** halvings);
    for (const name of ['before', 'after'] as const) {
      const [pixels] = frame.words(name);
      if (!pixels) continue;
      const bytes = new Uint8ClampedArray(pixels.buffer, pixels.byteOffset, pixels.byteLength);
      sized(byId(name), width, height).putImageData(new ImageData(bytes, width, height), 0, 0);
    }
    this.#view.classList.toggle('translucent', frame.hasAlpha);
    this.#picture = { width: frame.width, height: frame.height, aspect, halvings };
    this.#lay();
  }

  /** How often the pictures can be halved and still have a pixel for each of the screen's. */
  get halvings(): number {
    const scale = this.#scale * Math.max(this.#picture.aspect, 1);
    return Math.max(Math.floor(-Math.log2(scale)), 0);
  }

  /** The place `around` stays where it is on the screen. */
  zoomTo(zoom: number | undefined, around: Point = this.point ?? this.#centre): void {
    const before = this.#scale;
    const isFitted = zoom === undefined || (zoom !== 1 && zoom <= Math.min(this.#fit, 1));
    this.#zoom = isFitted ? undefined : Math.min(zoom, MAX_ZOOM);
    const towards = (axis: keyof Point): number =>
      around[axis] + ((this.#centre[axis] - around[axis]) * before) / this.#scale;
    this.#centre = { x: towards('x'), y: towards('y') };
    this.#lay();
  }

  /** To the next power of two, at which all pixels are one size. */
  zoomBy(step: 1 | -1): void {
    this.zoomTo(2 ** ((step > 0 ? Math.floor : Math.ceil)(Math.log2(this.#scale)) + step));
  }

  moveWipe(steps: number): void {
    this.#wipe = clamp(this.#wipe + steps / 50, 0, 1);
    this.compare.choose('wipe');
  }

  /** The view follows, so this is how a keyboard pans too. */
  movePoint(across: number, down: number): void {
    const { x, y } = this.point ?? this.#centre;
    const { width, height } = this.#picture;
    this.#centre = { x: clamp(x + across, 0, width - 1), y: clamp(y + down, 0, height - 1) };
    this.#pointAt(this.#centre, true);
  }

  get #fit(): number {
    const { width, height, aspect } = this.#picture;
    const room = (length: number): number => Math.max(length - 2 * MARGIN, 1) * devicePixelRatio;
    const { clientWidth, clientHeight } = this.#view;
    return Math.min(room(clientWidth) / (width * aspect), room(clientHeight) / height);
  }

  get #scale(): number {
    return this.#zoom ?? this.#fit;
  }

  /** The size of a pixel of the picture, in CSS's pixels. */
  get #cell(): Point {
    const y = this.#scale / devicePixelRatio;
    return { x: y * this.#picture.aspect, y };
  }

  /** Where the picture's corner is in the view. It lies on a pixel of the screen. */
  get #origin(): Point {
    const snapped = (length: number, axis: keyof Point): number =>
      Math.round((length / 2 - this.#centre[axis] * this.#cell[axis]) * devicePixelRatio) /
      devicePixelRatio;
    return { x: snapped(this.#view.clientWidth, 'x'), y: snapped(this.#view.clientHeight, 'y') };
  }

  #placeOf({ clientX, clientY }: MouseEvent): Point {
    const [{ left, top }, origin, cell] = [
      this.#view.getBoundingClientRect(),
      this.#origin,
      this.#cell,
    ];
    return { x: (clientX - left - origin.x) / cell.x, y: (clientY - top - origin.y) / cell.y };
  }

  #follow(event: PointerEvent): void {
    if (this.#handle.hasPointerCapture(event.pointerId)) {
      const { left, width } = this.#view.getBoundingClientRect();
      this.#wipe = clamp((event.clientX - left) / width, 0, 1);
    } else if (this.#view.hasPointerCapture(event.pointerId)) {
      this.#centre.x -= event.movementX / this.#cell.x;
      this.#centre.y -= event.movementY / this.#cell.y;
    }
    this.#pointAt(this.#placeOf(event), false);
  }

  #pointAt({ x, y }: Point, isSteered: boolean): void {
    if (x >= 0 && y >= 0 && x < this.#picture.width && y < this.#picture.height) {
      this.point = { x: Math.floor(x), y: Math.floor(y) };
      this.#isSteered = isSteered;
      this.onPoint();
    }
    this.#lay();
  }

  #lay(): void {
    const [{ width, height }, cell] = [this.#picture, this.#cell];
    const within = (axis: keyof Point, length: number, view: number): number => {
      const reach = Math.min(view / 2 / cell[axis], length / 2);
      return clamp(this.#centre[axis], reach, length - reach);
    };
    const { clientWidth, clientHeight } = this.#view;
    this.#centre = { x: within('x', width, clientWidth), y: within('y', height, clientHeight) };
    const { x, y } = this.#origin;
    const times = 2 ** this.#picture.halvings;
    if (this.halvings < this.#picture.halvings) this.onCoarse();
    for (const name of ['before', 'after'])
      byId(name).style.transform =
        `translate(${x}px, ${y}px) scale(${times * cell.x}, ${times * cell.y})`;
    this.#view.classList.toggle('magnified', this.#scale >= 1);
    byId('zoom').textContent = `${Math.round(100 * this.#scale)}%`;

    const percent = 100 * { before: 1, wipe: this.#wipe, after: 0 }[this.compare.value];
    byId('before-layer').style.width = this.#handle.style.left = `${percent}%`;
    this.#handle.hidden = this.compare.value !== 'wipe';
    this.#handle.setAttribute('aria-valuenow', percent.toFixed(0));

    const [marker, point] = [byId('marker'), this.point];
    marker.hidden = !point || (this.#scale < MARKED_ZOOM && !this.#isSteered);
    if (!point) return;
    Object.assign(marker.style, {
      left: `${x + point.x * cell.x}px`,
      top: `${y + point.y * cell.y}px`,
      width: `${cell.x}px`,
      height: `${cell.y}px`,
    });
  }
}
