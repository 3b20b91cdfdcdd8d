// `--crop auto` and `--peak measure`, which take a pass over the clip before the work starts.
import { lstat, stat } from 'node:fs/promises';
import { OpenCLError, type FileLocation } from '../../index';
import { PEAKS } from '../../video/steps/tone-map/tone-curve';
import type { Report } from '../report';
import type { Settings } from '../video/arguments';
import type { Steps } from '../video/effect-options';
import { Progress } from '../video/progress';
import { video } from '../video/video';
import { inTermsOf } from '../video/wording';
import { survey, type Input } from './survey';
import { cropText } from './totals';

/** A sequence's pattern names no file, and can be read again all the same. */
export async function checkRereadable(input: FileLocation, reason: string): Promise<void> {
  const facts = typeof input === 'string' && (await stat(input).catch(() => undefined));
  if (typeof input === 'string' && (!facts || facts.isFile() || facts.isDirectory())) return;
  const name = typeof input === 'string' ? input : '-';
  throw OpenCLError.invalidArgument('input', `a file and not a pipe, since ${reason}`, name);
}

/** The steps with numbers in place of what was to be measured, and a note of each. */
export async function measuredSteps(
  settings: Input & {
    steps: Steps;
    json: boolean;
  },
  signal: AbortSignal,
): Promise<{ steps: Steps; notes: string[] }> {
  const steps = { ...settings.steps };
  const { crop: bars = false, peak: light = false } = steps.measured ?? {};
  if (!bars && !light) return { steps, notes: [] };
  await checkRereadable(
    settings.input,
    `${bars ? '--crop auto' : '--peak measure'} reads it twice`,
  );
  // The work itself will make the notes about the clip.
  const progress = Object.assign(new Progress(settings.json), { note: () => undefined });
  const { totals } = await survey(settings, { bars, light }, progress, signal);
  const notes = [];
  if (bars) {
    const crop = (steps.crop = totals.crop);
    notes.push(crop ? `Found black bars: --crop ${cropText(crop)}` : 'Found no black bars');
  }
  if (light) {
    const found = Math.round(totals.light.peak);
    const peak = Math.min(Math.max(found, PEAKS.low), PEAKS.high);
    steps.toneMap = { ...steps.toneMap!, peak };
    notes.push(`The brightest pixel is ${found} cd/m2: --peak ${peak}`);
  }
  return { steps, notes };
}

/** An output that is in the way should not be found only after a long wait. */
async function checkVacant({ output, writing }: Settings): Promise<void> {
  if (typeof output !== 'string' || writing.overwrite) return;
  const facts = await lstat(output).catch(() => undefined);
  if (facts?.isFile()) throw new OpenCLError('EEXIST', `${output} is there already`);
}

/** `nodencl video`, after any measuring. */
export async function measuredVideo(settings: Settings, signal: AbortSignal): Promise<Report> {
  if (Object.values(settings.steps.measured ?? {}).includes(true))
    await inTermsOf({}, () => checkVacant(settings));
  const { steps, notes } = await measuredSteps(settings, signal);
  if (!settings.json) for (const note of notes) console.error(note);
  const report = await video({ ...settings, steps }, signal);
  const data = report.data as { notes: string[] };
  return { ...report, data: { ...data, notes: [...notes, ...data.notes] } };
}
