import { OpenCLError } from '../../../index';
import { checkObject } from '../../../base/options';
import { luminanceWeights } from '../../colour/colorimetry';
import { checkColour, curveOf, isHdr } from '../../picture/colours';
import { inPrimariesOf } from '../../colour/conversion';
import powerText from '../../colour/power.cl';
import { formOf, pixelForm, through, type Flow, type Form } from '../../stages/flow';
import type { Link, Lowering, Planning } from '../../stages/link';
import { checkSetting, derived, type Setting } from '../../stages/setting';
import { floats } from '../../stages/stage';
import { recoloured } from '../../picture/picture';
import gamutText from './gamut-map.cl';
import { pqInPieces } from './pq-pieces';
import { PEAKS, toneCurve, USUAL_PEAK } from './tone-curve';
import template from './tone-map.cl';

export interface ToneMapLink extends Link {
  readonly kind: 'toneMap';
  readonly input: Link;
  readonly peak: Setting;
}

export function toneMapLink(input: Link, options: unknown): ToneMapLink {
  const given = checkObject('options', ['to', 'peak'], options);
  const { components, colour: from } = formOf(input.picture);
  const to = checkColour('to', given.to, components !== 'ycbcr');
  if (isHdr(to))
    throw OpenCLError.invalidArgument('to', "an SDR colour, such as 'bt709'", given.to);
  if (!isHdr(from) && components !== 'light' && curveOf(from) !== 'linear') {
    throw OpenCLError.invalidArgument(
      'transfer of the picture to tone-map',
      'PQ, HLG or linear light',
      from.transfer,
    );
  }
  const peak = checkSetting('peak', given.peak ?? USUAL_PEAK, PEAKS);
  return { kind: 'toneMap', picture: recoloured(input.picture, to), input, peak };
}

function lowerToLight(input: Link, planning: Planning): Flow {
  const light: Form = { ...pixelForm(formOf(input.picture), 'light'), mirrored: false };
  const flow = planning.lower(input, light);
  if (flow.form.components === 'light' || curveOf(light.colour) !== 'pq')
    return planning.convert(flow, light);
  const signal = planning.convert(flow, { ...light, components: 'rgb' });
  return through(signal, pqInPieces(), { form: light, unbounded: false });
}

export const lowerToneMap: Lowering<ToneMapLink> = (
  { input, peak, picture: { colour } },
  planning,
) => {
  // In the new primaries, a saturated highlight is darkened to fit where it would be washed out.
  const light = inPrimariesOf(lowerToLight(input, planning), colour);
  const rolledOff = through(light, {
    template,
    perPixel: true,
    inLoop: 'last',
    words: 'tone map',
    libraries: [powerText],
    uniforms: { curve: derived('float16', peak, toneCurve) },
  });
  const constants = { luminance: floats(...luminanceWeights(colour)) };
  return through(
    rolledOff,
    { template: gamutText, perPixel: true, words: 'gamut map', constants },
    { form: { ...light.form, colour, mirrored: false } },
  );
};
