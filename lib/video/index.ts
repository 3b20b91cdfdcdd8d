/**
 * Video formats, colour and effects.
 * @module nodencl/video
 */
export { source, type Chain, type ValuesOfAll } from './chain';
export { colourNames, type Colour, type ColourName, type ColourTags } from './picture/colours';
export type { MatrixName, PrimariesName, TransferName } from './picture/tags';
export type { VectorWidth } from './compile/build';
export type { Domain } from './stages/flow';
export type { EffectParameter } from './stages/stage';
export {
  createConverter,
  type Converter,
  type ConverterFrames,
  type ConverterOptions,
} from './converter';
export type { Effect } from './effect';
export {
  describeFormat,
  formatNames,
  type FormatInfo,
  type FormatName,
  type Sampling,
} from './picture/formats';
export type { Frame, PlanarFrame } from './formats/frames';
export type {
  Bars,
  Levels,
  Light,
  Measurements,
  MeasureOptions,
  Meter,
  Reading,
  Vectorscope,
  Waveform,
} from './measure/types';
export { frameLayout, type FrameLayout, type PlaneLayout } from './picture/layout';
export {
  resolvePicture,
  type AlphaMode,
  type ChromaLocation,
  type Picture,
  type PictureDescription,
  type VideoSignal,
} from './picture/picture';
export type {
  BlurOptions,
  DomainOption,
  FieldOptions,
  LutOptions,
  MixOptions,
  OutputOptions,
  OverlayOptions,
  Position,
  ScaleOptions,
  ShadeOptions,
  Size,
  ToneMapOptions,
  Variable,
} from './step-options';
export type { ScaleFilter } from './steps/scale/filters';
export type { NamedValue, ShadeValues } from './values';
export * from './io/index';
