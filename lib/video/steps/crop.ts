import { checkNumber, checkObject, integers } from '../../base/options';
import { through } from '../stages/flow';
import type { Link, Lowering } from '../stages/link';
import template from './crop.cl';
import { lowerToSignal } from './inputs';
import { checkOffset, movementBy, offsetUniforms, type Offset } from './placement';

export interface CropLink extends Link {
  readonly kind: 'crop';
  readonly input: Link;
  readonly offset: Offset;
}

export function cropLink(input: Link, options: unknown): CropLink {
  const given = checkObject('options', ['x', 'y', 'width', 'height'], options);
  const { picture } = input;
  const width = checkNumber('width', given.width, integers(1, picture.width));
  const height = checkNumber('height', given.height, integers(1, picture.height));
  const offset = checkOffset(
    given,
    integers(0, picture.width - width),
    integers(0, picture.height - height),
  );
  return { kind: 'crop', picture: { ...picture, width, height }, input, offset };
}

export const lowerCrop: Lowering<CropLink> = ({ picture, input, offset }, planning, wanted) => {
  const flow = lowerToSignal(input, planning, wanted);
  const { width, height } = picture;
  const moves = { input: movementBy(offset, flow.form) };
  const stage = {
    template,
    words: `crop to ${width}x${height}`,
    moves,
    uniforms: offsetUniforms(offset),
  };
  return through(flow, stage, { width, height, isCheap: flow.isCheap });
};
