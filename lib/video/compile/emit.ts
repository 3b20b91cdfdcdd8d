// Joins the stages of a pass into the source of one kernel.
import frameText from '../formats/frame.cl';
import narrowText from '../formats/lines-narrow.cl';
import wideText from '../formats/lines-wide.cl';
import lanesText from './lanes.cl';
import passText from './pass.cl';
import pixelsText from './pixels.cl';
import type { Made, Plan } from './planner';
import type { Shape } from './shape';
import spanText from './span.cl';
import type { Movement, Stage, Store, Uniform, UserCode } from '../stages/stage';

/** A uniform, with the kernel's parameters for it. A frame has one a plane, and then its shape. */
export interface Binding {
  readonly uniform: Uniform;
  readonly parameters: readonly string[];
}

/** Where a user's code lies in the source. Lines count from 1. */
export interface UserLines {
  readonly code: UserCode;
  readonly first: number;
  readonly last: number;
}

export interface KernelSource {
  readonly text: string;
  readonly bindings: readonly Binding[];
  readonly userLines: readonly UserLines[];
}

export const KERNEL_NAME = 'makeFrame';

const MOVEMENTS: readonly Movement[] = ['none', 'onGrid', 'offGrid'];

const prefixFor = (index: number): string => `s${String(index).padStart(3, '0')}_`;

const countLines = (text: string): number => text.split('\n').length;

function movementOf(
  { moves, movesAtMost = 'offGrid' }: Stage,
  input: string,
  own: Movement,
): Movement {
  const inherited = Math.min(MOVEMENTS.indexOf(own), MOVEMENTS.indexOf(movesAtMost));
  return MOVEMENTS[Math.max(inherited, MOVEMENTS.indexOf(moves?.[input] ?? 'none'))]!;
}

class Emitter {
  readonly bindings: Binding[] = [];
  readonly libraries = new Set([lanesText, spanText, frameText]);
  readonly userCode: { code: UserCode; text: string }[] = [];
  readonly functions: string[] = [];
  /** For each binding: its member of Arguments, its parameters, and the one made of the others. */
  readonly members: { member: string; parameters: string[]; value: string }[] = [];
  /** The members of each carry. */
  readonly carries: string[] = [];
  readonly #names = new Map<Stage, Partial<Record<Movement, string>>>();
  readonly #frames = new Map<Store, string>();
  #count = 0;

  constructor(private readonly target: Store) {}

  /** The name of the function that makes the stage's spans. */
  emit(stage: Stage, movement: Movement): string {
    const names = this.#names.get(stage) ?? {};
    this.#names.set(stage, names);
    return (names[movement] ??= stage.perPixel
      ? this.#emitPixelRun(stage, movement)
      : this.#emitSpan(stage, movement));
  }

  expand(stage: Stage, given: Record<string, string>): string {
    const prefix = prefixFor(this.#count++);
    const words = new Map(Object.entries(given));
    const fill = (text: string): string =>
      text.replace(/\$(\w+)/g, (_, word: string) => words.get(word) ?? prefix + word);
    for (const [word, uniform] of Object.entries(stage.uniforms ?? {}))
      words.set(word, this.#bind(uniform, fill));
    for (const [word, value] of Object.entries(stage.constants ?? {})) {
      words.set(word, fill(String(typeof value === 'boolean' ? Number(value) : value)));
    }
    if (stage.carry) words.set('carry', `carries->of${this.carries.push(stage.carry) - 1}`);
    for (const library of stage.libraries ?? []) this.libraries.add(library);
    if (stage.userCode)
      this.userCode.push({ code: stage.userCode, text: fill(stage.userCode.template) });
    this.functions.push(fill(stage.template));
    return `${prefix}stage`;
  }

  #emitSpan(stage: Stage, movement: Movement): string {
    const inputs = Object.entries(stage.inputs ?? {}).map(
      ([word, input]) => [word, this.emit(input, movementOf(stage, word, movement))] as const,
    );
    const moved = String(Number(movement !== 'none'));
    return this.expand(stage, {
      ...Object.fromEntries(inputs),
      moved,
      offGrid: String(Number(movement === 'offGrid')),
    });
  }

  #emitPixelRun(last: Stage, movement: Movement): string {
    const run = [last];
    let stage = last.inputs!.input!;
    while (stage.perPixel && stage.inLoop !== 'last' && run[0]!.inLoop !== 'first') {
      run.unshift(stage);
      stage = stage.inputs!.input!;
    }
    const input = this.emit(stage, movement);
    const calls = run
      .map((each) => `${this.expand(each, {})}(args, x + 2 * LANES * part, y, rgb, alpha);`)
      .join('\n    ');
    const isShort = run.every(({ inLoop }) => !inLoop);
    return this.expand({ template: pixelsText, constants: { isShort } }, { input, calls });
  }

  #bind(uniform: Uniform, fill: (text: string) => string): string {
    if (uniform.kind === 'frame')
      return this.#frames.get(uniform.store) ?? this.#bindFrame(uniform);
    const hint = uniform.kind === 'value' ? uniform.needs[0]?.name : undefined;
    const [member, parameter] = this.#nextNames(hint);
    const type = fill(uniform.type);
    this.bindings.push({ uniform, parameters: [parameter] });
    this.members.push({
      member: `${type} ${member}`,
      parameters: [`${type} ${parameter}`],
      value: parameter,
    });
    return `args->${member}`;
  }

  #bindFrame(uniform: Uniform & { kind: 'frame' }): string {
    const { store } = uniform;
    const [member, first] = this.#nextNames();
    const count = store.name === undefined ? 1 : store.format.planes.length;
    const planes = Array.from({ length: count }, (_, plane) => `${first}${plane}`);
    const shape = `${first}shape`;
    const type = `global ${store === this.target ? '' : 'const '}uchar *restrict`;
    this.bindings.push({ uniform, parameters: [...planes, shape] });
    this.members.push({
      member: `Frame ${member}`,
      parameters: [`uint16 ${shape}`, ...planes.map((plane) => `${type} ${plane}`)],
      value: `frameOf(${[0, 1, 2, 3].map((plane) => planes[plane] ?? 0).join(', ')}, ${shape}, ${store.margin ?? 0})`,
    });
    this.#frames.set(store, `args->${member}`);
    return `args->${member}`;
  }

  #nextNames(hint = ''): [member: string, parameter: string] {
    const member = `value${this.bindings.length}`;
    return [member, `${member}_${hint.replace(/\W/g, '_')}`];
  }
}

/** With `tail` (span.cl) and `skipsChroma` (columns-wide.cl), a stage tells its input what it will not use. */
function declareCarries(carries: readonly string[]): string[] {
  const members = carries.map((own, n) => `  struct { int y; ${own} } of${n};`);
  const resets = carries.map((_, n) => `carries->of${n}.y = NO_ROW;`).join(' ');
  return [
    'typedef struct {',
    '  int tail, skipsChroma;',
    ...members,
    '} Carries;',
    `INLINE void forget(Carries *carries) { carries->tail = carries->skipsChroma = 0; ${resets} }`,
  ];
}

export function emitKernel(plan: Plan, frame: Made, shape: Shape): KernelSource {
  const { input, writer, workSizes, rows } = frame.pass;
  const emitter = new Emitter(frame);
  emitter.libraries.add(shape.lanes === 1 ? narrowText : wideText);
  const work: Stage = {
    ...writer,
    template: workSizes ? writer.template : writer.template + passText,
    constants: { ...writer.constants, ...(!rows && { rows: 'INT_MAX' }) },
    uniforms: {
      ...writer.uniforms,
      ...shape.uniforms,
      ...(rows && { rows }),
      frame: { kind: 'frame', store: frame },
    },
  };
  emitter.expand(work, { input: emitter.emit(input, 'none'), moved: '0' });

  const parts = [...new Set(emitter.userCode.map(({ code }) => code.library ?? ''))];
  const userLines = emitter.userCode.map(({ code, text }): UserLines => {
    const first = countLines(parts.join('\n')) + 1;
    parts.push(text);
    return { code, first, last: first + countLines(text) - 1 };
  });
  const { members } = emitter;
  const precision = (isFine: boolean): string => (isFine ? 'FINE' : 'COARSE');
  parts.push(
    `#define LIGHT_PRECISION ${precision(plan.fineLight)}`,
    `#define SIGNAL_PRECISION ${precision(plan.fineSignal)}`,
    ...Object.entries(shape.defines).map(([name, value]) => `#define ${name} ${value}`),
    ...emitter.libraries,
    `typedef struct {\n${members.map(({ member }) => `  ${member};\n`).join('')}} Arguments;`,
    ...declareCarries(emitter.carries),
    ...emitter.functions,
    `kernel void ${KERNEL_NAME}(${members.flatMap(({ parameters }) => parameters).join(', ')}) {`,
    `  const Arguments args = {${members.map(({ value }) => value).join(', ')}};`,
    '  work(&args);\n}',
  );
  return { text: parts.join('\n'), bindings: emitter.bindings, userLines };
}
