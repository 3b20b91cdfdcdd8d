// The JSON comment of an ISF shader.
import { isRecord } from '../../../../base/validate';
import {
  Refusal,
  Unsupported,
  type Position,
  type SourceFile,
} from '../../../../language/text/problems';
import type { EffectParameter } from '../../../stages/stage';
import { positionIn } from './values';

export interface IsfInput {
  readonly name: string;
  /** In GLSL. */
  readonly type: string;
  readonly at: Position;
  /** Left out for a picture. */
  readonly control?: Partial<EffectParameter>;
}

export interface IsfPass {
  readonly target?: string;
  readonly isFloat: boolean;
  /** Expressions of `$WIDTH` and `$HEIGHT`. */
  readonly width: string;
  readonly height: string;
  readonly at: Position;
}

export interface IsfHeader {
  readonly inputs: readonly IsfInput[];
  readonly passes: readonly IsfPass[];
}

type Json = Record<string, unknown>;

const TYPES = new Map([
  ['event', { type: 'bool', length: 1 }],
  ['bool', { type: 'bool', length: 1 }],
  ['long', { type: 'int', length: 1 }],
  ['float', { type: 'float', length: 1 }],
  ['point2D', { type: 'vec2', length: 2 }],
  ['color', { type: 'vec4', length: 4 }],
  ['image', { type: 'sampler2D', length: 0 }],
]);

/** Where the JSON starts, if the text has it before any code. */
export function findHeader(text: string, code: string): number | undefined {
  const match = /\/\*\s*\{/.exec(text);
  return match && match.index < code.search(/\S|$/) ? match.index + 2 : undefined;
}

const isSet = (flag: unknown): boolean =>
  Boolean(flag) && !/^(false|no|0)$/i.test(JSON.stringify(flag).replaceAll('"', ''));

class HeaderReader {
  readonly #text: string;

  constructor(
    private readonly file: SourceFile,
    private readonly start: number,
  ) {
    this.#text = file.lines.join('\n');
  }

  read(): IsfHeader {
    const json = this.#parse();
    const kept = json.PERSISTENT_BUFFERS;
    const [first] = (Array.isArray(kept) ? kept : Object.keys(kept ?? {})) as unknown[];
    if (first !== undefined) throw this.#persistent(first, 'PERSISTENT_BUFFERS');
    const { IMPORTED: imported = [] } = json;
    const images = Array.isArray(imported)
      ? this.#list(json, 'IMPORTED').map(({ NAME }) => NAME)
      : Object.keys(imported ?? {});
    const inputs = [
      ...this.#list(json, 'INPUTS'),
      ...images.map((NAME) => ({ NAME, TYPE: 'image' })),
    ].map((each) => this.#input(each));
    const twin = inputs.find(
      ({ name }, at) => inputs.findIndex((other) => other.name === name) < at,
    );
    if (twin) throw new Refusal(twin.at, `two inputs are called '${twin.name}'`);
    return { inputs, passes: this.#list(json, 'PASSES').map((pass) => this.#pass(pass)) };
  }

  #positionOf(offset: number): Position {
    return positionIn(this.file, this.#text, offset);
  }

  /** Where a key or a value first stands. */
  #find(word: unknown): Position {
    return this.#positionOf(
      Math.max(this.#text.indexOf(JSON.stringify(word), this.start), this.start),
    );
  }

  /** Hosts take a comma before a closing bracket, and a string of several lines. */
  #parse(): Json {
    const json = this.#text.slice(this.start, this.#text.indexOf('*/', this.start));
    try {
      return JSON.parse(
        json
          .replace(/\s/g, ' ')
          .replace(/"(?:\\.|[^"\\])*"?|,(?= *[\]}])/g, (match) => (match === ',' ? ' ' : match)),
      ) as Json;
    } catch (error) {
      const [, problem, offset = 0] =
        /^(.*?)(?:(?: in JSON)? at position (\d+).*|, \.*".*)?$/s.exec((error as Error).message)!;
      throw new Refusal(
        this.#positionOf(this.start + Number(offset)),
        `the ISF comment is not JSON: ${problem}`,
      );
    }
  }

  #list(json: Json, key: string): Json[] {
    const list = json[key] ?? [];
    if (Array.isArray(list) && list.every(isRecord)) return list;
    throw new Refusal(this.#find(key), `expected a list of objects for ${key}`);
  }

  #name(name: unknown, key: string): string {
    if (typeof name === 'string' && name) return name;
    throw new Refusal(
      this.#find(name ?? key),
      `expected a name for ${key}, but found ${JSON.stringify(name)}`,
    );
  }

  #persistent(name: unknown, key: string): Refusal {
    return new Refusal(
      this.#find(key),
      `the persistent buffer ${JSON.stringify(name)} is not supported, as an effect keeps nothing between frames`,
    );
  }

  #pass(pass: Json): IsfPass {
    const { TARGET, WIDTH = '$WIDTH', HEIGHT = '$HEIGHT' } = pass;
    for (const key of ['PERSISTENT', 'persistent'])
      if (isSet(pass[key])) throw this.#persistent(TARGET, key);
    const [width, height] = [WIDTH, HEIGHT].map((size) =>
      typeof size === 'string' ? size : JSON.stringify(size),
    ) as [string, string];
    const target = TARGET === undefined ? undefined : this.#name(TARGET, 'TARGET');
    return {
      target,
      width,
      height,
      isFloat: isSet(pass.FLOAT),
      at: this.#find(TARGET ?? 'PASSES'),
    };
  }

  #input(input: Json): IsfInput {
    const { TYPE, LABEL, VALUES, LABELS } = input;
    const name = this.#name(input.NAME, 'NAME');
    const at = this.#find(name);
    const { type, length } = TYPES.get(TYPE as string) ?? {};
    if (!type) throw new Unsupported(at, `the input '${name}' of type ${JSON.stringify(TYPE)}`);
    if (!length) return { name, type, at };
    const read = (key: string, given = input[key]): number | number[] | undefined => {
      if (given === undefined || given === null) return undefined;
      const numbers = [given].flat().map(Number);
      if (type === 'vec4' && numbers.length === 3) numbers.push(1);
      if (!numbers.every(Number.isFinite) || (numbers.length !== 1 && numbers.length !== length))
        throw new Refusal(
          at,
          `expected a ${type} as the ${key} of '${name}', but found ${JSON.stringify(given)}`,
        );
      const [first] = numbers as [number];
      return length > 1
        ? Array.from({ length }, (_, n) => numbers[n] ?? first)
        : type === 'int'
          ? Math.trunc(first)
          : first;
    };
    const labels: unknown[] = Array.isArray(LABELS) ? LABELS : [];
    const choices = (Array.isArray(VALUES) && type === 'int' ? VALUES : []).map((value, n) => ({
      value: read('VALUES', value) as number,
      label: String(labels[n] ?? value),
    }));
    const [min, max] = type === 'bool' ? [] : [read('MIN'), read('MAX')];
    const value =
      read('DEFAULT') ??
      choices[0]?.value ??
      min ??
      read('DEFAULT', type === 'vec4' ? [0, 0, 0] : 0);
    const control = {
      default: type === 'bool' ? Boolean(value) : value,
      ...(min !== undefined && { min }),
      ...(max !== undefined && { max }),
      ...(typeof LABEL === 'string' && { label: LABEL }),
      ...(choices.length > 0 && { choices }),
      ...(type === 'vec4' && { isColour: true }),
    };
    return { name, type, at, control };
  }
}

export const readHeader = (file: SourceFile, start: number): IsfHeader =>
  new HeaderReader(file, start).read();
