import { checkObject, numbers } from '../../../base/options';
import { withPremultiplied } from '../../colour/conversion';
import { isFull, isHalfHeight, through, type Domain, type Flow } from '../../stages/flow';
import type { Link, Lowering } from '../../stages/link';
import { checkSetting, derived, type Setting } from '../../stages/setting';
import { fixed, fixedOrTable, type Stage, type Uniform } from '../../stages/stage';
import { checkDomain, lowerToPixels, lowerToSignal, madeCheap } from '../inputs';
import { filterRows } from '../scale/row-filter';
import columnsText from './blur.cl';
import { columnTable, rowTables, SPARE_ROWS } from './weights';

export interface BlurLink extends Link {
  readonly kind: 'blur';
  readonly input: Link;
  readonly sigma: Setting;
  readonly domain: Domain;
}

const SIGMAS = numbers(0, 1000);

export function blurLink(input: Link, options: unknown): BlurLink {
  const given = checkObject('options', ['sigma', 'in'], options);
  const sigma = checkSetting('sigma', given.sigma, SIGMAS);
  return {
    kind: 'blur',
    picture: input.picture,
    input,
    sigma,
    domain: checkDomain(given.in ?? 'signal'),
  };
}

/** Gives arguments that are parts of what is worked out, once, from a sigma. */
function fromSigma<Made>(
  sigma: Setting,
  make: (sigma: number) => Made,
): (type: string, pick: (made: Made) => unknown) => Uniform {
  let last: { value: number; made: Made } | undefined;
  const madeFor = (value: number): Made =>
    (last = last?.value === value ? last : { value, made: make(value) }).made;
  return (type, pick) =>
    typeof sigma.given === 'number'
      ? fixedOrTable(type, pick(madeFor(sigma.given)))
      : derived(type, sigma, (value) => pick(madeFor(value)));
}

/** For blur.cl. Widths up to a power of two share a kernel. */
function rowCarry(width: number, hasAlpha: boolean): string {
  const pairs = 2 ** Math.ceil(Math.log2(Math.max(width, 2048))) / 2;
  return `floatN rows[${hasAlpha ? 4 : 3}][2][${pairs} / LANES + 2 * PARTS + 3];`;
}

export const lowerBlur: Lowering<BlurLink> = (
  { input, sigma, domain, picture },
  planning,
  wanted,
) => {
  const given =
    domain === 'light'
      ? lowerToPixels(input, planning, domain)
      : lowerToSignal(input, planning, wanted);
  const {
    width,
    height,
    hasAlpha,
    form: { grid },
  } = given;
  const rows = fromSigma(sigma, (value) =>
    rowTables(value, { height, grid, fields: picture.interlaced ? 2 : 1 }),
  );
  const columns = fromSigma(sigma, (value) => columnTable(value, grid));
  const alongColumns = (flow: Flow, way: 0 | 1, words: string, height: number): Flow =>
    filterRows(flow, {
      words,
      height,
      sharesRows: !isHalfHeight(grid),
      uniformOf: (type, pick) => rows(type, (tables) => pick(tables[way])),
    });
  const columnStage: Stage = {
    template: columnsText,
    words: 'blur across',
    constants: { hasAlpha, subsampled: !isFull(grid) },
    uniforms: {
      table: columns('global const float4 *', ({ entries }) => entries),
      pairs: columns('int', ({ pairs }) => pairs),
      width: fixed('int', width),
    },
  };
  const stored = (flow: Flow): Flow =>
    planning.store(flow, { rows: rows('int', ([down]) => down.rows) });

  // With colour weighted by alpha, transparent pixels leave no fringe.
  const weighted = madeCheap(withPremultiplied(given, true), planning);
  const down = alongColumns(weighted, 0, 'blur down', height + SPARE_ROWS);
  const across = stored(
    through(down, {
      ...columnStage,
      carry: rowCarry(width, hasAlpha),
      narrow: () => ({
        ...columnStage,
        inputs: { input: stored(down).stage },
        moves: { input: 'onGrid' },
      }),
    }),
  );
  const whole = { ...alongColumns(across, 1, 'fill in rows', height), form: weighted.form };
  return withPremultiplied(whole, given.form.premultiplied);
};
