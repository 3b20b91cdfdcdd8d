import { checkNumber, checkObject, integers } from '../../base/options';
import { through } from '../stages/flow';
import type { Link, Lowering } from '../stages/link';
import { sizeOf } from '../stages/stage';
import { MAX_DIMENSION } from '../picture/layout';
import template from './pad.cl';
import { lowerToSignal } from './inputs';
import { checkOffset, movementBy, offsetUniforms, type Offset } from './placement';

export interface PadLink extends Link {
  readonly kind: 'pad';
  readonly input: Link;
  readonly offset: Offset;
}

export function padLink(input: Link, options: unknown): PadLink {
  const given = checkObject('options', ['width', 'height', 'x', 'y'], options);
  const { picture } = input;
  const width = checkNumber('width', given.width, integers(picture.width, MAX_DIMENSION));
  const height = checkNumber('height', given.height, integers(picture.height, MAX_DIMENSION));
  const offset = checkOffset(
    given,
    integers(0, width - picture.width),
    integers(0, height - picture.height),
  );
  return { kind: 'pad', picture: { ...picture, width, height }, input, offset };
}

export const lowerPad: Lowering<PadLink> = ({ picture, input, offset }, planning, wanted) => {
  const flow = lowerToSignal(input, planning, wanted);
  const { width, height } = picture;
  const moves = { input: movementBy(offset, flow.form) };
  const uniforms = { ...offsetUniforms(offset), size: sizeOf(flow) };
  const stage = { template, words: `pad to ${width}x${height}`, moves, uniforms };
  return through(flow, stage, { width, height, isCheap: flow.isCheap });
};
