// `nodencl measure`: levels, light and black bars over a clip.
import { isatty } from 'node:tty';
import { OpenCLError } from '../../index';
import { describeFormat } from '../../video/index';
import { table, type Report } from '../report';
import { INPUT_OPTIONS, readDevices, readInput } from '../video/input-options';
import { FLAG, readOptions, refuse } from '../video/option-reader';
import { Progress } from '../video/progress';
import { survey, type Input, type Survey } from './survey';
import { cropText } from './totals';

interface Settings extends Input {
  scopes: Record<(typeof SCOPES)[number], boolean>;
  json: boolean;
}

const SCOPES = ['histogram', 'waveform', 'vectorscope'] as const;
const WAVEFORM_LEVELS = 256;

const OPTIONS = {
  ...INPUT_OPTIONS,
  histogram: { ...FLAG, needs: 'json' },
  waveform: { ...FLAG, needs: 'json' },
  vectorscope: { ...FLAG, needs: 'json' },
  json: FLAG,
  help: { ...FLAG, short: 'h' },
};

/** Throws for bad arguments, before anything has been done. Nothing where help is asked for. */
export function parseMeasureArguments(args: readonly string[]): Settings | undefined {
  const read = readOptions(args, OPTIONS);
  if (read.flag('help')) return undefined;
  const [name, ...others] = read.positionals;
  if (!name || others.length > 0)
    throw OpenCLError.invalidArgument('names', 'one clip', read.positionals);
  const devices = readDevices(read);
  if (devices.length > 1) refuse('device', 'one', devices.length);
  return {
    input: name === '-' ? { fd: 0 } : name,
    reading: readInput(read),
    devices,
    scopes: Object.fromEntries(SCOPES.map((key) => [key, read.flag(key)])) as Settings['scopes'],
    json: read.flag('json'),
  };
}

function percentOf(count: number, samples: number): string {
  const percent = (100 * count) / samples;
  return count === 0 ? 'none' : `${percent < 0.001 ? 'under 0.001' : percent.toFixed(3)}%`;
}

function textOf(name: string, { clip, device, totals }: Survey): string {
  const { frames, picture, brightest, bars, crop } = totals;
  const { width, height, format, colour, range } = clip.picture;
  const tags = `${colour.primaries}/${colour.transfer}, ${range} range`;
  const { depth } = describeFormat(picture.format);
  const rows = totals.levels.map(({ component, min, mean, max, below, above, samples }) => [
    component,
    ...[String(min), mean.toFixed(1), String(max)],
    ...[below, above].map((count) => percentOf(count, samples)),
  ]);
  const nits = (value: number, frame: number): string =>
    `${value.toFixed(value < 10 ? 2 : 0)} cd/m2, in frame ${frame}`;
  const sides = Object.entries(bars).filter(([, size]) => size > 0);
  const black = sides.map(([side, size]) => `${side} ${size}`).join(', ') || 'none';
  const withBars =
    sides.length > 0 ? `, or ${Math.round(brightest.mean.value)} if the bars are picture` : '';
  return [
    `${name}: ${frames} frame${frames === 1 ? '' : 's'} of ${width}x${height} ${format}, ${tags}`,
    table([
      [
        `${depth}-bit${format === picture.format ? '' : ' PQ'}`,
        'Least',
        'Mean',
        'Greatest',
        'Below legal',
        'Above legal',
      ],
      ...rows,
    ]),
    table([
      ['MaxCLL', nits(brightest.peak.value, brightest.peak.frame)],
      ['MaxFALL', nits(totals.maxFall, brightest.mean.frame) + withBars],
      ['Black bars', crop ? `${black} (--crop ${cropText(crop)})` : black],
      ['Device', device],
    ]),
  ].join('\n\n');
}

export async function measure(settings: Settings, signal: AbortSignal): Promise<Report> {
  const { input, scopes } = settings;
  if (typeof input !== 'string' && isatty(input.fd))
    throw OpenCLError.invalidArgument('input', 'a file or a pipe, and not a terminal', '-');
  const progress = new Progress(settings.json);
  const waveform = scopes.waveform && { levels: WAVEFORM_LEVELS };
  const options = { ...scopes, waveform, histogram: true, light: true, bars: true };
  const found = await survey(settings, options, progress, signal);
  const { device, totals } = found;
  const { frames, picture, levels, light, brightest, bars, crop } = totals;
  const listed = (parts: Float64Array[]): number[][] => parts.map((counts) => [...counts]);
  const [cells] = listed(totals.vectorscope);
  const name = typeof input === 'string' ? input : '-';
  const data = {
    ...{ name, frames, picture, levels, light },
    maxCLL: Math.round(light.peak),
    maxFALL: Math.round(totals.maxFall),
    maxFALLWithBars: Math.round(brightest.mean.value),
    maxCLLFrame: brightest.peak.frame,
    maxFALLFrame: brightest.mean.frame,
    bars,
    crop: crop ?? null,
    histogram: scopes.histogram ? listed(totals.histogram) : undefined,
    waveform: totals.waveform[0] && {
      columns: totals.waveform[0].length / WAVEFORM_LEVELS,
      levels: WAVEFORM_LEVELS,
      counts: listed(totals.waveform),
    },
    vectorscope: cells && { size: Math.sqrt(cells.length), counts: cells },
    device,
    notes: progress.notes,
  };
  return { ok: true, data, text: textOf(name, found) };
}
