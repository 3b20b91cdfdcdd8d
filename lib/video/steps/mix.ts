import { checkObject, numbers } from '../../base/options';
import { formOf, FULL_GRID, through, type Domain } from '../stages/flow';
import type { Link, Lowering } from '../stages/link';
import { checkSetting, uniformOf, type Setting } from '../stages/setting';
import { checkDomain, checkSameSize, lowerToPixels, lowerToSignal } from './inputs';
import template from './mix.cl';

export interface MixLink extends Link {
  readonly kind: 'mix';
  readonly input: Link;
  readonly other: Link;
  readonly amount: Setting;
  readonly domain: Domain;
}

export function mixLink(input: Link, other: Link, options: unknown): MixLink {
  const given = checkObject('options', ['amount', 'in'], options);
  checkSameSize('other', input, other);
  const amount = checkSetting('amount', given.amount, numbers(0, 1));
  return {
    kind: 'mix',
    picture: input.picture,
    input,
    other,
    amount,
    domain: checkDomain(given.in ?? 'signal'),
  };
}

export const lowerMix: Lowering<MixLink> = (link, planning, wanted) => {
  const { input, domain } = link;
  const withAlpha = { ...(wanted ?? formOf(input.picture)), grid: FULL_GRID };
  const first =
    domain === 'light'
      ? lowerToPixels(input, planning, domain)
      : lowerToSignal(
          input,
          planning,
          planning.lower(link.other, wanted).hasAlpha ? withAlpha : wanted,
        );
  const { form } = first;
  const [own, other] = planning.fit(
    first,
    planning.convertExactly(planning.lower(link.other, form), form),
  );
  const hasAlpha = own.hasAlpha || other.hasAlpha;
  const stage = {
    template,
    words: 'mix',
    keepsStep: true as const,
    inputs: { other: other.stage },
    constants: { hasAlpha, weighsByAlpha: hasAlpha && !form.premultiplied },
    uniforms: { amount: uniformOf(link.amount) },
  };
  return through(own, stage, { hasAlpha, unbounded: own.unbounded || other.unbounded });
};
