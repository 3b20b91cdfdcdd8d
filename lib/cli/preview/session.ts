// What is being previewed: the last good build of the effect, and the frame that it last made.
import { EventEmitter } from 'node:events';
import { basename } from 'node:path';
import type { clContext } from '../../index';
import { checkInteger } from '../../base/validate';
import { describeFormat, type Picture } from '../../video/index';
import { PEAKS, USUAL_PEAK } from '../../video/steps/tone-map/tone-curve';
import { KEYS } from '../video/chain';
import type { Settings } from './arguments';
import { commandOf } from './command';
import type { Footage, Take } from './footage';
import { geometryOf, Look } from './look';
import { Monitor, type Part } from './monitor';
import type { FrameHeader, FrameRequest, Pixel, Point, State } from './page/protocol';
import { Turns } from './turns';
import { Watcher } from './watch';

const CURVES: Partial<Record<string, string>> = { smpte2084: 'PQ', 'arib-std-b67': 'HLG' };

function wordsFor({ width, height, format, colour, range, interlaced }: Picture): string {
  const { primaries, transfer } = colour;
  const curve = transfer === primaries ? '' : ` ${CURVES[transfer] ?? transfer}`;
  return `${width}×${height}${interlaced ? 'i' : ''} ${format} ${primaries}${curve} ${range}`;
}

/** The files that a build read, or that it failed in. */
function filesOf(outcome: unknown): string[] {
  if (typeof outcome !== 'object' || outcome === null) return [];
  const { files = [], cause } = outcome as { files?: string[]; cause?: unknown };
  return [...files, ...filesOf(cause)];
}

/** It emits `state` when that changes, and `problem` with the message of a build that failed. */
export class Session extends EventEmitter {
  readonly #monitors = new Map<string, Monitor>();
  readonly #turns = new Turns();
  readonly #watcher = new Watcher(() => void this.rebuild());
  #look: Look | undefined;
  #version = 0;
  #builds = { started: 0, ended: 0 };
  #problem: string | undefined;
  /** The look whose frame is on the page, and the frame that the plain one holds. */
  #shown: { look: Look; frame: number } | undefined;

  /** `plain` makes the picture before the effect. */
  private constructor(
    private readonly context: clContext,
    private readonly settings: Settings,
    private readonly footage: Footage,
    private readonly plain: Look,
    private readonly notes: readonly string[],
  ) {
    super();
    const { shades, lut } = settings.steps;
    this.#watcher.watch(lut ? [...shades, lut.path] : shades);
  }

  static async open(
    context: clContext,
    settings: Settings,
    footage: Footage,
    notes: readonly string[],
  ): Promise<Session> {
    const plain = await Look.build(context, footage, geometryOf(settings.steps), {});
    return new Session(context, settings, footage, plain, notes);
  }

  get state(): State {
    const { input } = this.settings;
    const look = this.#look ?? this.plain;
    const [before, after] = [this.#monitorOf(this.plain), this.#monitorOf(look)];
    const mapped = [before, after].filter(({ isToneMapped }) => isToneMapped);
    const side = mapped.length > 1 ? 'HDR' : `${mapped[0] === before ? 'Before' : 'After'} is HDR`;
    return {
      version: this.#version,
      name: input === undefined ? 'Test picture' : basename(input),
      device: this.context.device.name,
      before: wordsFor(before.picture),
      after: wordsFor(after.picture),
      display: mapped[0]
        ? `${side}, tone-mapped from ${mapped[0].peak} cd/m² for display. Scopes and numbers are not`
        : 'Shown in 8-bit sRGB. Scopes and numbers are at full depth',
      isToneMapped: mapped.length > 0,
      rate: this.footage.rate,
      controls: look.controls,
      isBuilding: this.#builds.ended < this.#builds.started,
      problem: this.#problem,
      notes: [...this.notes, ...look.notes],
    };
  }

  /** Builds overlap, so that a typo is reported at once, however long the one before it takes. */
  async rebuild(): Promise<void> {
    const [number, startedAt] = [++this.#builds.started, Date.now()];
    const { steps, output } = this.settings;
    this.emit('state');
    let [look, problem]: [Look?, string?] = [];
    try {
      look = await Look.build(this.context, this.footage, steps, output);
      this.#watcher.watch(filesOf(look.effect), startedAt);
    } catch (error) {
      problem = (error as Error).message;
      this.#watcher.watch(filesOf(error), startedAt);
    }
    if (number !== this.#builds.started) return look?.effect.dispose();
    if (look) {
      const old = this.#look;
      [this.#look, this.#version] = [look, this.#version + 1];
      void this.#turns.after(() => old?.effect.dispose());
    } else this.emit('problem', problem);
    [this.#problem, this.#builds.ended] = [problem, number];
    this.emit('state');
  }

  /** Builds what the first frame will need, while the browser starts. */
  prepare(): void {
    this.#monitorOf(this.plain)
      .prepare()
      .catch(() => undefined);
  }

  /** Gives nothing if a newer request came before this one's turn. */
  frame(request: FrameRequest): Promise<{ header: FrameHeader; parts: Part[] } | undefined> {
    return this.#turns.take('frame', async () => {
      const { plain, footage, settings } = this;
      const { halvings } = request;
      const take = await footage.take(request.frame);
      const [look, version] = [this.#look ?? plain, this.#version];
      const values = look.valuesOf(new Map(Object.entries(request.values)));
      if (look !== plain) await look.run(take, values);
      if (this.#shown?.frame !== take.index) await this.#makeBefore(take);
      this.#shown = { look, frame: take.index };

      const monitor = this.#monitorOf(look);
      const [after, { scopes, parts }] = await Promise.all([
        monitor.pixels(look.frame, halvings),
        monitor.scopes(look.frame, request.scope),
      ]);
      parts.push(['after', after]);
      if (request.hasBefore !== take.index)
        parts.push(['before', await this.#monitorOf(plain).pixels(plain.frame, halvings)]);
      const [across, down] = (!settings.steps.size && footage.input.clip.aspect) || [1, 1];
      const header: FrameHeader = {
        version,
        frame: take.index,
        frames: footage.frames,
        time: take.time,
        width: look.picture.width,
        height: look.picture.height,
        halvings,
        hasAlpha: [plain, look].some(({ picture }) => describeFormat(picture.format).hasAlpha),
        aspect: across / down,
        milliseconds: look === plain ? undefined : look.milliseconds,
        command: commandOf(settings, look === plain ? settings.steps.values : look.needed(values)),
        scopes,
        parts: parts.map(([name, { byteLength }]) => [name, byteLength]),
      };
      return { header, parts };
    });
  }

  /** Of the frame that was made last. */
  async pixel(given: Partial<Record<keyof Point, unknown>>): Promise<Pixel | undefined> {
    const { plain } = this;
    const point = {
      x: checkInteger('x', given.x, 0, plain.picture.width - 1),
      y: checkInteger('y', given.y, 0, plain.picture.height - 1),
    };
    // Frames should not wait behind a build.
    await Promise.all(
      [plain, this.#look ?? plain].map((look) => this.#monitorOf(look).prepareProbe()),
    );
    return await this.#turns.take('pixel', async () => {
      if (!this.#shown) return undefined;
      const sampleOf = (look: Look) => this.#monitorOf(look).sample(look.frame, point);
      return { ...point, before: await sampleOf(plain), after: await sampleOf(this.#shown.look) };
    });
  }

  /** Waits for the frame in hand. */
  async close(): Promise<void> {
    this.#watcher.close();
    this.#builds.started++;
    await this.#turns.after(() => undefined);
  }

  /** Even a plain effect would change the codes that v210 reserves. */
  async #makeBefore(take: Take): Promise<void> {
    const { deinterlace, crop, size } = this.settings.steps;
    if (deinterlace ?? crop ?? size) await this.plain.run(take, new Map());
    else this.plain.frame.set(take.inputs[KEYS.input] as Buffer);
  }

  #monitorOf({ picture }: Look): Monitor {
    const key = JSON.stringify(picture);
    if (!this.#monitors.has(key)) {
      const { hdr } = this.footage.input.clip;
      const stated =
        picture.colour.transfer === 'smpte2084' && (hdr?.maxCll ?? hdr?.mastering?.maxLuminance);
      const peak = this.settings.steps.toneMap?.peak ?? (stated || USUAL_PEAK);
      const within = Math.min(Math.max(peak, PEAKS.low), PEAKS.high);
      this.#monitors.set(key, new Monitor(this.context, picture, within));
    }
    return this.#monitors.get(key)!;
  }
}
