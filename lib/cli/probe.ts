// The part of `doctor` that touches a driver. It runs as a process of its own, which may be lost.
import { clContext } from '../context/context';
import { explainNoDevice } from '../device/advice';
import { detectSystemNow } from '../device/platform';
import { type BufSVMType, bufferTypesOf } from '../device/traits';
import { type DeviceSummary, summarise } from './devices';
import { reply } from './isolate';
import { medianMs } from './timing';

export interface Listing {
  loader: string;
  platforms: string[];
  devices: DeviceSummary[];
  advice?: string;
}

export interface MemoryCheck {
  type: BufSVMType;
  problem?: string;
  /** To write one word, run one work-item and read one word. */
  latencyMicroseconds?: number;
  /** Bytes written by the host, passed through a kernel and read back. */
  bytesPerSecond?: number;
}

const SOURCE = `kernel void scramble(global const uint* input, global uint* output) {
  uint i = get_global_id(0);
  output[i] = input[i] * 3u + i;
}`;

const SMALL_WORDS = 2 ** 12;
const LARGE_WORDS = 2 ** 22;
/** A simulator would take minutes over a large buffer. */
const FAST_ENOUGH_MS = 2;

function list(): Listing {
  const system = detectSystemNow();
  // Deno's report has no such list.
  const { sharedObjects } = process.report.getReport() as { sharedObjects?: string[] };
  const loader =
    process.env.NODENCL_LIBRARY ||
    sharedObjects?.find((path) => /[\\/](lib)?OpenCL[^\\/]*$/i.test(path));
  return {
    loader: system.loaderProblem || (loader ?? "the system's"),
    platforms: system.platforms.map(({ name }) => name),
    devices: system.devices.map(summarise),
    advice: system.devices.length === 0 ? explainNoDevice(system) : undefined,
  };
}

async function checkMemory(context: clContext, type: BufSVMType): Promise<MemoryCheck> {
  const program = await context.createProgram(SOURCE);
  const source = new Uint32Array(LARGE_WORDS).map((_, index) => Math.imul(index, 2654435761));

  const roundTripMs = async (words: number): Promise<number> => {
    using input = await context.createBuffer(4 * words, 'readonly', type);
    using output = await context.createBuffer(4 * words, 'writeonly', type);
    const time = await medianMs(words === 1 ? 101 : 7, async () => {
      await input.hostAccess('writeonly', source.subarray(0, words));
      await program.run({ input, output }, { globalWorkItems: words });
      await output.hostAccess('readonly');
    });
    const wrong = output
      .as(Uint32Array)
      .findIndex((word, index) => word !== (source[index]! * 3 + index) % 2 ** 32);
    if (wrong >= 0) throw new Error(`the kernel's result is wrong at word ${wrong}`);
    return time;
  };

  const latencyMs = await roundTripMs(1);
  const smallMs = await roundTripMs(SMALL_WORDS);
  const isFast = smallMs - latencyMs < FAST_ENOUGH_MS;
  const bytesPerMs = isFast
    ? (4 * LARGE_WORDS) / (await roundTripMs(LARGE_WORDS))
    : (4 * SMALL_WORDS) / smallMs;
  return {
    type,
    latencyMicroseconds: Math.round(latencyMs * 1000),
    bytesPerSecond: Math.round(bytesPerMs * 1000),
  };
}

async function checkDevice(platformIndex: number, deviceIndex: number): Promise<MemoryCheck[]> {
  await using context = new clContext({ platformIndex, deviceIndex });
  const checks: MemoryCheck[] = [];
  for (const type of bufferTypesOf(context.device)) {
    checks.push(
      await checkMemory(context, type).catch((error: Error) => ({ type, problem: error.message })),
    );
  }
  return checks;
}

async function main([platformIndex, deviceIndex]: number[]): Promise<unknown> {
  return platformIndex === undefined ? list() : await checkDevice(platformIndex, deviceIndex ?? 0);
}

reply(main(process.argv.slice(2).map(Number)));
