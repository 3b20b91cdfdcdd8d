import * as fs from 'node:fs';
import * as os from 'node:os';
import { basename, join } from 'node:path';
import { type DeviceSummary, headingOf } from './devices';
import { isolated, type Outcome } from './isolate';
import type { Listing, MemoryCheck } from './probe';
import { describeSystem, type Report, table } from './report';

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
    headingOf(device),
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
    system: describeSystem(),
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
  const probe: Probe = (args, env) => isolated('probe.js', args, timeoutSeconds, env);
  try {
    return await examine(probe, scratch);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
