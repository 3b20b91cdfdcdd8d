// What `nodencl/video` exports of clips.
export { createClip } from './create-clip';
export { clipKind, type ClipKind } from './clip/names';
export { openClip } from './open-clip';
export type {
  ClipFacts,
  ClipOptions,
  ClipReader,
  ClipSound,
  ClipSpan,
  ClipWriter,
  CreateClipOptions,
  FieldOrder,
  HdrMetadata,
  OpenClipOptions,
  Ratio,
} from './clip/types';
