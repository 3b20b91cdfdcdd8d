// One pass of a shader, as code for lanes.
import { emit, type Emitted } from '../../../language/emit/lanes';
import type { Builder } from '../../../language/lower/builder';
import type { Value } from '../../../language/lower/code';
import type { Cells } from '../../../language/lower/control';
import { lowerProgram } from '../../../language/lower/lower';
import { remake } from '../../../language/lower/remake';
import type { Lowering } from '../../../language/lower/statements';
import type { Variable } from '../../../language/model/nodes';
import { cellsOf, TypeWriter, valueUniform } from './arguments';
import { isSignal, valuesOf, type Body, type Scene } from './body';
import { builtInVariable } from './formats/pictures';
import { isRun, type Access } from './sampling';

const CHANNELS = [0, 1, 2, 3];

/** What a pass's code is given, and how it reads its pictures. */
class Host {
  /** For each picture, its pixel at the place that is being made. */
  readonly here: Value[][];
  /** The text of each call that reads a picture anywhere else, and its number. */
  readonly #reads = new Map<string | undefined, number>();
  readonly #builder: Builder;
  readonly #place: Value[];
  readonly #sizes = new Map<number, Value[]>();

  constructor(
    private readonly lowering: Lowering,
    private readonly scene: Scene,
  ) {
    const builder = (this.#builder = lowering.builder);
    this.#place = [builder.input('int', 'x', true), builder.input('int', 'y')];
    this.here = scene.flows.map(({ hasAlpha }, n) =>
      CHANNELS.map((c) =>
        c < 3 || hasAlpha
          ? builder.input('float', `given[$slot${n}][${c}]`, true)
          : builder.constant('float', 1),
      ),
    );
    for (const [name, isBetween] of [
      ['__readPixel', false],
      ['__readBetween', true],
    ] as const)
      lowering.intrinsics.set(name, ([picture, ...place]) =>
        this.#readAny(picture!, place, isBetween),
      );
    lowering.intrinsics.set('__elsewhere', ([value, ...place]) => [this.#elsewhere(value!, place)]);
  }

  run(): Cells {
    const { lowering } = this;
    const { globals, entry } = this.scene.shader;
    const pixel = [...this.here[0]!, ...this.#place];
    const builtIn = new Map([
      [builtInVariable('__pixel'), pixel],
      [builtInVariable('__frame'), this.#picture(0)],
      [
        builtInVariable('__isSignal'),
        [this.#builder.constant('bool', Number(isSignal(this.scene)))],
      ],
    ]);
    for (const variable of globals)
      lowering.declare(variable, builtIn.get(variable) ?? this.#given(variable));
    return lowering
      .run(entry, [pixel, ...entry.parameters.slice(1).map((each) => this.#given(each)!)])
      .slice(0, 4);
  }

  /** How the code reads each picture that it reads anywhere else. */
  accessesIn(code: Emitted): Map<number, Access> {
    const accesses = new Map<number, Access>();
    for (const { text, operands } of code.values) {
      const number = this.#reads.get(text);
      if (number === undefined || accesses.get(number) === 'scattered') continue;
      accesses.set(number, isRun(operands, this.#place[0]!, code) ? 'inRuns' : 'scattered');
    }
    return accesses;
  }

  #given(variable: Variable): Cells | undefined {
    const { shader, numbers, index } = this.scene;
    const input = shader.inputs.get(variable);
    if (input?.kind === 'picture') return this.#picture(numbers.get(input.name)!);
    if (input?.kind === 'passIndex') return [this.#builder.constant('int', index)];
    return (
      input &&
      cellsOf(
        this.#builder,
        variable,
        `$${valuesOf(shader).find((each) => each.variable === variable)!.word}`,
      )
    );
  }

  /** Pictures of the frame's size have the very same values for it, which the code can tell. */
  #picture(number: number): Value[] {
    const own = this.#isFrameSized(number) ? 0 : number;
    const size =
      this.#sizes.get(own) ??
      ['x', 'y'].map((axis) => this.#builder.input('int', `$size${own}.${axis}`));
    this.#sizes.set(own, size);
    return [...size, this.#builder.constant('int', number)];
  }

  #isFrameSized(number: number): boolean {
    const [frame, flow] = [this.scene.flows[0]!, this.scene.flows[number]!];
    return flow.width === frame.width && flow.height === frame.height;
  }

  #elsewhere(value: Value, place: Value[]): Value {
    const pixels: (readonly Value[])[] = [];
    const made = remake(this.#builder, value, (input) => {
      const number = this.here.findIndex((pixel) => pixel.includes(input));
      if (number < 0) return place[this.#place.indexOf(input)];
      pixels[number] ??= this.#read(number, place, false);
      return pixels[number][this.here[number]!.indexOf(input)];
    });
    if (made) return made;
    throw this.lowering.unsupported('a derivative of what a loop, a long branch or an array gives');
  }

  #readAny(picture: Value, place: Value[], isBetween: boolean): readonly Value[] {
    const { flows } = this.scene;
    if (picture.constant !== undefined)
      return this.#read(
        flows[Number(picture.constant)] ? Number(picture.constant) : 0,
        place,
        isBetween,
      );
    const from = (number: number): Cells =>
      number === flows.length - 1
        ? this.#read(number, place, isBetween)
        : this.lowering.control.branch(
            this.#builder.binary('==', picture, number),
            () => this.#read(number, place, isBetween),
            () => from(number + 1),
          );
    return from(0) as readonly Value[];
  }

  #read(number: number, place: Value[], isBetween: boolean): readonly Value[] {
    const whole = place.map((value) =>
      value.op === 'convert' && value.operands[0]!.type === 'int' ? value.operands[0]! : value,
    );
    const isWhole = !isBetween || whole.every(({ type }) => type === 'int');
    const at = isWhole && isBetween ? whole : place;
    const here = this.here[number]!;
    if (this.#isFrameSized(number) && at.every((value, axis) => value === this.#place[axis]))
      return here;
    const call = `$${isWhole ? 'readPixels' : 'readBetween'}${number}(&$frame${number}, `;
    const made = this.#builder.host(call, at);
    this.#reads.set(call, number);
    return made.map((value, c) => (here[c]!.constant === undefined ? value : here[c]!));
  }
}

/** Throws `Unsupported` if no lanes can be made of it. */
export function inLanes(scene: Scene): Body {
  const { shader, flows } = scene;
  if (shader.unsupported) throw shader.unsupported;
  let host!: Host;
  const code = lowerProgram(shader.entry.token, (lowering) =>
    (host = new Host(lowering, scene)).run(),
  );
  const targets = CHANNELS.map((c) => `made[${c}]`);
  const [narrow, wide] = [emit(code, targets, false), emit(code, targets, true)];
  const alpha = code.results[3]!;
  const types = new TypeWriter();
  const uniforms = valuesOf(shader).map(
    ({ word, variable, parameter }) =>
      [word, valueUniform(parameter, types.parameterType(variable.type))] as const,
  );
  const numbers = flows.map((_, n) => n);
  return {
    tables: `#if LANES == 1\n${narrow.tables}#else\n${wide.tables}#endif`,
    statements: `#if LANES == 1\n${narrow.body}\n#else\n${wide.body}\n#endif`,
    needsMask: wide.needsMask,
    cost: wide.cost,
    alpha: alpha === host.here[0]![3] ? 'kept' : alpha.constant === 1 ? 'opaque' : 'written',
    readHere: new Set(
      numbers.filter((n) =>
        host.here[n]!.some((value) => value.op === 'input' && wide.values.has(value)),
      ),
    ),
    readAnywhere: host.accessesIn(wide),
    uniforms: Object.fromEntries(uniforms),
    userCode:
      types.declarations.length > 0 ? { template: types.declarations.join('\n') } : undefined,
  };
}
