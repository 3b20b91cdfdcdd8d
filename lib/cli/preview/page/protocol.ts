// What the page and its server say to each other. It has types alone, as both compile it.

/** One value of the effect. Values travel as the text that `--set` takes. */
export interface Control {
  name: string;
  label: string;
  type: string;
  kind: 'sliders' | 'colour' | 'switch' | 'list' | 'text';
  initial: string;
  /** The ends of each slider. */
  ranges: [min: number, max: number][];
  isInteger: boolean;
  choices: readonly { value: number; label: string }[];
}

/** Sent as an event whenever any of it changes. */
export interface State {
  /** Counts the effects that have been built. */
  version: number;
  name: string;
  device: string;
  /** The pictures before and after, and how they are shown, in words. */
  before: string;
  after: string;
  display: string;
  isToneMapped: boolean;
  /** Frames a second. */
  rate: number;
  controls: Control[];
  isBuilding: boolean;
  /** Why the last build failed. */
  problem?: string;
  notes: string[];
}

export type ScopeMode = 'luma' | 'rgb' | 'ycbcr';

export interface FrameRequest {
  frame: number;
  values: Record<string, string>;
  scope: ScopeMode;
  /** How many times to halve the pictures, where they are shown small. */
  halvings: number;
  /** The frame whose picture before the effect the page has already. */
  hasBefore?: number;
}

/** A line of a graticule, at a share of all the codes. */
export interface Tick {
  at: number;
  label: string;
  code: number;
  /** Black, or peak white. */
  isLimit: boolean;
}

export interface Scopes {
  components: string[];
  columns: number;
  levels: number;
  /** Of the vectorscope. */
  size: number;
  unit: string;
  ticks: Tick[];
  /** Where the colour bars belong, as shares of all the codes. */
  targets: { label: string; cb: number; cr: number; isFull: boolean }[];
  figures: { component: string; min: number; max: number; mean: number; outside: number }[];
  light: { peak: number; mean: number };
}

export type PartName = 'after' | 'before' | 'vectorscope' | 'waveform' | 'histogram';

/** A frame's answer is the length of this as 4 bytes, this as JSON, and then the parts. */
export interface FrameHeader {
  version: number;
  frame: number;
  frames: number;
  time: number;
  width: number;
  height: number;
  halvings: number;
  hasAlpha: boolean;
  /** A pixel's width over its height. */
  aspect: number;
  /** What the effect took, if one has been built. */
  milliseconds?: number;
  command: string;
  scopes: Scopes;
  /** In bytes. Pictures are RGBA, and the rest are counts of 32 bits, a part for each component. */
  parts: [name: PartName, length: number][];
}

export interface Point {
  x: number;
  y: number;
}

export interface Sample {
  /** None in a picture of floats. */
  codes: [component: string, code: number][];
  /** R, G and B, in cd/m2. Null is not a finite number. */
  light: (number | null)[];
}

export interface Pixel extends Point {
  before: Sample;
  after: Sample;
}
