// Reads a SPIR-V module into instructions, and refuses one that the device cannot take.
import { mismatch, type OpenCLError } from '../../base/errors';
import type { Engine } from '../../device/engine';

/** The instructions that nodencl reads, by their numbers in the SPIR-V specification. */
export const enum Op {
  Name = 5,
  MemoryModel = 14,
  EntryPoint = 15,
  TypeInt = 21,
  TypeFloat = 22,
  TypeVector = 23,
  TypeImage = 25,
  TypeSampler = 26,
  TypeArray = 28,
  TypeStruct = 30,
  TypePointer = 32,
  Constant = 43,
  Function = 54,
  FunctionParameter = 55,
  FunctionEnd = 56,
  FunctionCall = 57,
  Decorate = 71,
  GroupDecorate = 74,
}

export interface Instruction {
  op: Op;
  operands: Uint32Array;
}

export interface Module {
  /** In this machine's byte order. */
  bytes: Buffer;
  instructions: Instruction[];
}

const MAGIC = 0x07230203;
const HEADER_WORDS = 5;
const KERNEL_MODEL = 6;
/** By the addressing model. Shaders have 0. */
const ADDRESS_BITS = [undefined, 32, 64];

export const all = ({ instructions }: Module, wanted: Op): Uint32Array[] =>
  instructions.filter(({ op }) => op === wanted).map(({ operands }) => operands);

/** The string that starts at an operand. */
export function textAt(operands: Uint32Array, start: number): string {
  const { buffer, byteOffset, byteLength } = operands.subarray(start);
  return Buffer.from(buffer, byteOffset, byteLength).toString().split('\0')[0]!;
}

/** The id of each kernel's function, by its name, in the module's order. */
export function entryPointsOf(module: Module): Map<string, number> {
  const kernels = all(module, Op.EntryPoint).filter(([model]) => model === KERNEL_MODEL);
  return new Map(kernels.map((operands) => [textAt(operands, 2), operands[1]!]));
}

const refuse = (expected: string, trait: string): OpenCLError =>
  mismatch('source', expected, `a SPIR-V module${trait}`);

function checkVersion({ device, traits: { spirvVersions } }: Engine, word: number): void {
  if (spirvVersions.length === 0)
    throw refuse(`OpenCL C text, as ${device.name} takes no SPIR-V`, '');
  const version = `${(word >> 16) & 0xff}.${(word >> 8) & 0xff}`;
  // Some drivers list only their newest.
  if (spirvVersions.some((each) => Number(each) >= Number(version))) return;
  const expected = `a version of SPIR-V that ${device.name} takes (${spirvVersions.join(', ')})`;
  throw refuse(expected, ` of version ${version}`);
}

/** Nothing if they do not end with the words. */
function instructionsOf(words: Uint32Array): Instruction[] | undefined {
  const instructions: Instruction[] = [];
  for (let at = HEADER_WORDS; at < words.length;) {
    const end = at + (words[at]! >>> 16);
    if (end === at || end > words.length) return undefined;
    instructions.push({ op: words[at]! & 0xffff, operands: words.subarray(at + 1, end) });
    at = end;
  }
  return instructions;
}

/** Drivers may end the process over a module that is cut short, or is meant for Vulkan. */
export function readModule(engine: Engine, given: Uint8Array): Module {
  const words = new Uint32Array(given.length >>> 2);
  const bytes = Buffer.from(words.buffer);
  bytes.set(given.subarray(0, bytes.length));
  if (words[0] !== MAGIC) bytes.swap32();
  checkVersion(engine, words[1] ?? 0);

  const module = { bytes, instructions: instructionsOf(words) ?? [] };
  const defined = all(module, Op.Function).map(([, id]) => id);
  const called = all(module, Op.FunctionCall).map(([, , id]) => id!);
  const kernels = [...entryPointsOf(module).values()];
  const isWhole =
    given.length === bytes.length &&
    module.instructions.at(-1)?.op === Op.FunctionEnd &&
    [...kernels, ...called].every((id) => defined.includes(id));
  if (!isWhole) throw refuse('a whole module', ' that is cut short or damaged');

  const bits = ADDRESS_BITS[all(module, Op.MemoryModel)[0]?.[0] ?? 0];
  if (!bits) throw refuse('a module compiled for OpenCL', ' for Vulkan or OpenGL');
  if (kernels.length === 0) throw refuse('at least one kernel', ' with none');
  const { addressBits } = engine.device;
  if (bits === addressBits) return module;
  throw refuse(`a module with the device's ${addressBits}-bit addresses`, ` with ${bits}-bit ones`);
}
