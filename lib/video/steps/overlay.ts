import { checkObject, numbers } from '../../base/options';
import { isFull, through, type Domain, type Flow, type Form } from '../stages/flow';
import type { Link, Lowering, Planning } from '../stages/link';
import { checkSetting, uniformOf, type Setting } from '../stages/setting';
import { sizeOf, stagesOf, type Stage } from '../stages/stage';
import { checkDomain, lowerToPixels, lowerToSignal } from './inputs';
import template from './overlay.cl';
import { ANYWHERE, checkOffset, movementBy, offsetUniforms, type Offset } from './placement';

export interface OverlayLink extends Link {
  readonly kind: 'overlay';
  readonly input: Link;
  readonly other: Link;
  readonly offset: Offset;
  readonly opacity: Setting;
  readonly domain: Domain;
}

export function overlayLink(input: Link, other: Link, options: unknown): OverlayLink {
  const given = checkObject('options', ['x', 'y', 'opacity', 'in'], options);
  return {
    kind: 'overlay',
    picture: input.picture,
    input,
    other,
    offset: checkOffset(given, ANYWHERE, ANYWHERE),
    opacity: checkSetting('opacity', given.opacity ?? 1, numbers(0, 1)),
    domain: checkDomain(given.in ?? 'signal'),
  };
}

interface Joining {
  /** The other flow has the size of the first, and takes its place within the rectangle. */
  readonly replaces?: boolean;
  /** A cheap stage with the other flow's straight alpha. */
  readonly matte?: Stage;
}

function joined(
  link: OverlayLink,
  planning: Planning,
  given: [Flow, Flow],
  { replaces = false, matte }: Joining,
): Flow {
  const [under, over] = planning.fit(...given);
  const hasMatte = matte !== undefined && stagesOf(over.stage).has(matte);
  const stage: Stage = {
    template,
    words: replaces ? 'keep what is outside the overlay' : 'overlay',
    keepsStep: true,
    inputs: { other: over.stage, ...(hasMatte && { matte }) },
    moves: { other: replaces ? 'none' : movementBy(link.offset, under.form), matte: 'offGrid' },
    constants: {
      replaces,
      hasMatte,
      subsampled: !isFull(under.form.grid),
      otherHasAlpha: over.hasAlpha,
      underHasAlpha: under.hasAlpha,
      underIsStraight: under.hasAlpha && !under.form.premultiplied && !replaces,
    },
    uniforms: {
      ...offsetUniforms(link.offset),
      opacity: uniformOf(link.opacity),
      size: sizeOf(link.other.picture),
    },
  };
  return through(under, stage, { unbounded: under.unbounded || over.unbounded });
}

function blended(link: OverlayLink, planning: Planning, under: Flow): Flow {
  const form: Form = { ...under.form, premultiplied: true };
  const other = planning.lower(link.other, form);
  const matte =
    other.isCheap && other.hasAlpha && !other.form.premultiplied ? other.stage : undefined;
  return joined(link, planning, [under, planning.convertExactly(other, form)], { matte });
}

export const lowerOverlay: Lowering<OverlayLink> = (link, planning, wanted) => {
  if (link.domain === 'signal')
    return blended(link, planning, lowerToSignal(link.input, planning, wanted));
  const inLight = (): Flow => blended(link, planning, lowerToPixels(link.input, planning, 'light'));
  const own = planning.lower(link.input, wanted);
  if (own.form.components === 'light' || wanted?.components === 'light') return inLight();
  // The way through light softens chroma, so only the overlay's rectangle takes it.
  const under = lowerToSignal(link.input, planning, wanted);
  return joined(link, planning, [under, planning.convertExactly(inLight(), under.form)], {
    replaces: true,
  });
};
