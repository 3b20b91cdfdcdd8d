// The options that describe an effect, whatever becomes of its frames.
import { colourNames, type Domain, type Size } from '../../video/index';
import { refuse, TEXT, TEXTS, type Colour, type Reader } from './option-reader';

export interface Steps {
  deinterlace?: 'field' | 'frame';
  crop?: Size & { x: number; y: number };
  size?: Partial<Size>;
  blur?: number;
  toneMap?: { to: Colour; peak?: number };
  lut?: { path: string; to?: Colour };
  shades: string[];
  shadeIn?: Domain;
  values: Map<string, string>;
  /** The files of the further pictures that shades read, by name. */
  pictures?: Map<string, string>;
  overlay?: { path: string; x: number; y: number; opacity?: number };
  /** Which of `crop` and the tone map's `peak` are to be found in the clip. */
  measured?: { crop: boolean; peak: boolean };
}

const RATES = ['field', 'frame'] as const;

export const EFFECT_OPTIONS = {
  deinterlace: { ...TEXT, optional: RATES },
  crop: { ...TEXT, isSingle: true },
  size: TEXT,
  blur: { ...TEXT, isSingle: true },
  'tone-map': { ...TEXT, optional: colourNames },
  peak: { ...TEXT, needs: 'tone-map' },
  lut: { ...TEXT, isSingle: true },
  'lut-colour': { ...TEXT, needs: 'lut' },
  shade: TEXTS,
  'shade-in': { ...TEXT, needs: 'shade' },
  set: { ...TEXTS, needs: 'shade' },
  picture: { ...TEXTS, needs: 'shade' },
  overlay: { ...TEXT, isSingle: true },
  'overlay-at': { ...TEXT, needs: 'overlay' },
  'overlay-opacity': { ...TEXT, needs: 'overlay' },
};

type EffectReader = Reader<keyof typeof EFFECT_OPTIONS>;

function pairsOf(read: EffectReader, option: 'set' | 'picture', form: string): Map<string, string> {
  const pairs = read.texts(option)?.map((text) => {
    const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? refuse(option, form, text);
    return [name!.trim(), value!] as const;
  });
  return new Map(pairs);
}

function cropOf(read: EffectReader): Steps['crop'] {
  const pattern = /^(\d+)x(\d+)\+(\d+)\+(\d+)$/i;
  const [width, height, x, y] = read.numbers(
    'crop',
    pattern,
    'WxH+X+Y, such as 1440x1080+240+0, or auto',
  );
  return width === undefined ? undefined : { width, height: height!, x: x!, y: y! };
}

/** `sdr` is what a tone map gives if it names no colour. */
export function readSteps(read: EffectReader, sdr: Colour = 'bt709'): Steps {
  const [width, height] = read.numbers('size', /^(?=.*\d)(\d*)x(\d*)$/i, 'WxH, Wx or xH');
  const [x = 0, y = 0] = read.numbers('overlay-at', /^(-?\d+),(-?\d+)$/, 'X,Y in pixels');
  const [toneMap, lut, overlay] = [read.text('tone-map'), read.text('lut'), read.text('overlay')];
  const measured = { crop: read.text('crop') === 'auto', peak: read.text('peak') === 'measure' };
  const peak = measured.peak ? undefined : read.number('peak', 'a number, or measure');
  return {
    measured,
    deinterlace: read.text('deinterlace') === '' ? 'field' : read.choice('deinterlace', RATES),
    crop: measured.crop ? undefined : cropOf(read),
    size: read.text('size') === undefined ? undefined : { width, height },
    blur: read.number('blur'),
    toneMap:
      toneMap === undefined ? undefined : { to: toneMap ? read.colour('tone-map')! : sdr, peak },
    lut: lut === undefined ? undefined : { path: lut, to: read.colour('lut-colour') },
    shades: read.texts('shade') ?? [],
    shadeIn: read.choice('shade-in', ['light', 'signal']),
    values: pairsOf(read, 'set', 'name=value'),
    pictures: pairsOf(read, 'picture', 'name=file, as in to=b.mp4'),
    overlay:
      overlay === undefined
        ? undefined
        : { path: overlay, x, y, opacity: read.number('overlay-opacity') },
  };
}
