// The options that describe an effect, whatever becomes of its frames.
import { colourNames, type Domain, type Size } from '../../video/index';
import { refuse, TEXT, TEXTS, type Colour, type Reader } from './option-reader';

export interface Steps {
  deinterlace?: 'field' | 'frame';
  crop?: Size & { x: number; y: number };
  size?: Partial<Size>;
  toneMap?: { to: Colour; peak?: number };
  lut?: { path: string; to?: Colour };
  shades: string[];
  shadeIn?: Domain;
  values: Map<string, string>;
  overlay?: { path: string; x: number; y: number; opacity?: number };
}

const RATES = ['field', 'frame'] as const;

export const EFFECT_OPTIONS = {
  deinterlace: { ...TEXT, optional: RATES },
  crop: { ...TEXT, isSingle: true },
  size: TEXT,
  'tone-map': { ...TEXT, optional: colourNames },
  peak: { ...TEXT, needs: 'tone-map' },
  lut: { ...TEXT, isSingle: true },
  'lut-colour': { ...TEXT, needs: 'lut' },
  shade: TEXTS,
  'shade-in': { ...TEXT, needs: 'shade' },
  set: { ...TEXTS, needs: 'shade' },
  overlay: { ...TEXT, isSingle: true },
  'overlay-at': { ...TEXT, needs: 'overlay' },
  'overlay-opacity': { ...TEXT, needs: 'overlay' },
};

type EffectReader = Reader<keyof typeof EFFECT_OPTIONS>;

function valueOf(text: string): [name: string, value: string] {
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? refuse('set', 'name=value', text);
  return [name!.trim(), value!];
}

function cropOf(read: EffectReader): Steps['crop'] {
  const pattern = /^(\d+)x(\d+)\+(\d+)\+(\d+)$/i;
  const [width, height, x, y] = read.numbers('crop', pattern, 'WxH+X+Y, such as 1440x1080+240+0');
  return width === undefined ? undefined : { width, height: height!, x: x!, y: y! };
}

/** `sdr` is what a tone map gives if it names no colour. */
export function readSteps(read: EffectReader, sdr: Colour = 'bt709'): Steps {
  const [width, height] = read.numbers('size', /^(?=.*\d)(\d*)x(\d*)$/i, 'WxH, Wx or xH');
  const [x = 0, y = 0] = read.numbers('overlay-at', /^(-?\d+),(-?\d+)$/, 'X,Y in pixels');
  const [toneMap, lut, overlay] = [read.text('tone-map'), read.text('lut'), read.text('overlay')];
  return {
    deinterlace: read.text('deinterlace') === '' ? 'field' : read.choice('deinterlace', RATES),
    crop: cropOf(read),
    size: read.text('size') === undefined ? undefined : { width, height },
    toneMap:
      toneMap === undefined
        ? undefined
        : { to: toneMap ? read.colour('tone-map')! : sdr, peak: read.number('peak') },
    lut: lut === undefined ? undefined : { path: lut, to: read.colour('lut-colour') },
    shades: read.texts('shade') ?? [],
    shadeIn: read.choice('shade-in', ['light', 'signal']),
    values: new Map(read.texts('set')?.map(valueOf)),
    overlay:
      overlay === undefined
        ? undefined
        : { path: overlay, x, y, opacity: read.number('overlay-opacity') },
  };
}
