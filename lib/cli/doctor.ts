import { fork } from 'node:child_process';
import * as fs from 'node:fs';
import * as os from 'node:os';
import { basename, join } from 'node:path';
import type { DeviceSummary } from './devices';
import type { Listing, MemoryCheck } from './probe';
import { type Report, table, VERSION } from './report';

interface Outcome<Value> {
  value?: Value;
  problem?: string;
}

type Probe = <Value>(args: number[], env?: NodeJS.ProcessEnv) => Promise<Outcome<Value>>;

/** The drivers that one environment shows the loader. */
interface View {
  env?: NodeJS.ProcessEnv;
  listing: Outcome<Listing>;
}

interface DeviceReport extends DeviceSummary {
  problem?: string;
  checks: MemoryCheck[];
}

const SETTINGS = /^(NODENCL_|OCL_ICD_|POCL_|RUSTICL_|OCLGRIND_)/;
const MAX_STDERR = 500;

/** On Windows, a process that crashes exits with the status of its exception. */
const WINDOWS_FAULTS = new Map([
  [0xc0000005, 'access violation'],
  [0xc000001d, 'illegal instruction'],
  [0xc0000094, 'integer division by zero'],
  [0xc00000fd, 'stack overflow'],
  [0xc0000374, 'heap corruption'],
  [0xc0000409, 'abort or stack buffer overrun'],
]);

function describeExit(code: number): string {
  const status = code >>> 0;
  if (status < 2 ** 31) return `exit code ${code}`;
  const hex = `0x${status.toString(16).toUpperCase()}`;
  return WINDOWS_FAULTS.has(status) ? `${hex}, ${WINDOWS_FAULTS.get(status)}` : `exit code ${hex}`;
}

/** Other runtimes report a version of Node too, which they only imitate or embed. */
function describeRuntime(): string {
  const other = ['Deno', 'Bun', 'Electron'].find((name) => process.versions[name.toLowerCase()]);
  return other ? `${other} ${process.versions[other.toLowerCase()]}` : `Node ${process.version}`;
}

function probeWithin(seconds: number): Probe {
  return <Value>(args: number[], env?: NodeJS.ProcessEnv) =>
    new Promise<Outcome<Value>>((resolve) => {
      const child = fork(join(__dirname, 'probe.js'), args.map(String), {
        env: { ...process.env, ...env },
        stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
        timeout: seconds * 1000,
        killSignal: 'SIGKILL',
      });
      let outcome: Outcome<Value> = {};
      let stderr = '';
      child.stderr?.on(
        'data',
        (chunk: Buffer) => (stderr = (stderr + chunk.toString()).slice(-MAX_STDERR)),
      );
      child.on('message', (message) => (outcome = message as Outcome<Value>));
      child.on('error', (error) => resolve({ problem: error.message }));
      child.on('close', (code, signal) => {
        const fate = child.killed
          ? `hung for ${seconds} s`
          : `crashed (${signal ?? describeExit(code ?? 0)})`;
        resolve(code === 0 ? outcome : { problem: `the driver ${fate} ${stderr}`.trim() });
      });
    });
}

/** On Linux, each driver has a file that names its library. */
function driverFiles(): string[] {
  const folder = process.env.OCL_ICD_VENDORS || '/etc/OpenCL/vendors';
  const found =
    process.platform === 'linux' ? fs.statSync(folder, { throwIfNoEntry: false }) : undefined;
  if (!found?.isDirectory()) return found ? [folder] : [];
  return fs
    .readdirSync(folder)
    .filter((name) => name.endsWith('.icd'))
    .map((name) => join(folder, name))
    .filter((file) => fs.existsSync(file));
}

async function viewOfOneDriver(file: string, scratch: string, probe: Probe): Promise<View> {
  const folder = fs.mkdtempSync(join(scratch, 'driver-'));
  fs.copyFileSync(file, join(folder, basename(file)));
  const env = { OCL_ICD_VENDORS: folder };
  return { env, listing: await probe<Listing>([], env) };
}

function describeDriver({ value, problem }: Outcome<Listing>): string {
  if (!value) return `FAILED: ${problem}`;
  return value.platforms.length > 0
    ? `${value.platforms.join(', ')}, ${value.devices.length} device(s)`
    : 'does not load';
}

function describeDevice(device: DeviceReport): string {
  const rows = device.checks.map(({ type, problem, latencyMicroseconds, bytesPerSecond = 0 }) =>
    problem
      ? [type, `FAILED: ${problem}`]
      : [
          type,
          'ok',
          `latency ${latencyMicroseconds} us`,
          `bandwidth ${(bytesPerSecond / 1e6).toFixed(0)} MB/s`,
        ],
  );
  return [
    `Device ${device.platformIndex}.${device.deviceIndex}: ${device.name} (${device.platform})`,
    `  ${device.version}, driver ${device.driverVersion}`,
    device.problem ? `  FAILED: ${device.problem}` : table(rows, '  '),
  ].join('\n');
}

async function examine(probe: Probe, scratch: string): Promise<Report> {
  const whole: View = { listing: await probe<Listing>([]) };
  const drivers = new Map<string, View>();
  for (const file of driverFiles()) drivers.set(file, await viewOfOneDriver(file, scratch, probe));

  // When one driver brings down the loader, the others are tried one at a time.
  const devices: DeviceReport[] = [];
  for (const { env, listing } of whole.listing.value ? [whole] : drivers.values()) {
    for (const device of listing.value?.devices ?? []) {
      const { value = [], problem } = await probe<MemoryCheck[]>(
        [device.platformIndex, device.deviceIndex],
        env,
      );
      devices.push({ ...device, problem, checks: value });
    }
  }

  const data = {
    system: `nodencl ${VERSION}, ${describeRuntime()}, ${os.type()} ${os.release()} ${process.arch}, ${os.cpus()[0]?.model ?? ''}`,
    settings: Object.entries(process.env)
      .filter(([name]) => SETTINGS.test(name))
      .map((pair) => pair.join('=')),
    loader: whole.listing.value?.loader ?? `FAILED: ${whole.listing.problem}`,
    drivers: [...drivers].map(([file, { listing }]) => ({
      file,
      library: fs.readFileSync(file, 'utf8').trim(),
      state: describeDriver(listing),
    })),
    devices,
    advice: whole.listing.value?.advice,
  };
  const works = (device: DeviceReport): boolean =>
    !device.problem && device.checks.every(({ problem }) => !problem);
  const ok = !whole.listing.problem && devices.length > 0 && devices.every(works);
  const text = [
    [
      data.system,
      ...data.settings,
      `Loader: ${data.loader}`,
      ...data.drivers.map(({ file, library, state }) => `Driver: ${file} (${library}): ${state}`),
    ].join('\n'),
    ...devices.map(describeDevice),
    data.advice ?? `${devices.filter(works).length} of ${devices.length} device(s) work.`,
  ];
  return { ok, data, text: text.join('\n\n') };
}

export async function doctor(timeoutSeconds: number): Promise<Report> {
  const scratch = fs.mkdtempSync(join(os.tmpdir(), 'nodencl-doctor-'));
  try {
    return await examine(probeWithin(timeoutSeconds), scratch);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
