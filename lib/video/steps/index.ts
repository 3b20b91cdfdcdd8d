import type { Link, Lowering } from '../stages/link';
import { lowerBlur } from './blur/blur';
import { lowerCrop } from './crop';
import { lowerDeinterlace } from './deinterlace';
import { lowerLut } from './lut';
import { lowerMix } from './mix';
import { lowerOverlay } from './overlay';
import { lowerPad } from './pad';
import { lowerScale } from './scale/scale';
import { lowerShade } from './shade/shade';
import { lowerSource } from './source';
import { lowerToneMap } from './tone-map/tone-map';

const LOWERINGS: Readonly<Record<string, Lowering<never>>> = {
  source: lowerSource,
  shade: lowerShade,
  scale: lowerScale,
  blur: lowerBlur,
  crop: lowerCrop,
  pad: lowerPad,
  overlay: lowerOverlay,
  mix: lowerMix,
  toneMap: lowerToneMap,
  lut: lowerLut,
  deinterlace: lowerDeinterlace,
};

export const lowerLink: Lowering<Link> = (link, planning, wanted) =>
  LOWERINGS[link.kind]!(link as never, planning, wanted);
