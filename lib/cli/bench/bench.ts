// `nodencl bench`: checks and times a few chains on each device, for its owner to report.
import { headingOf, type DeviceSummary } from '../devices';
import { isolated } from '../isolate';
import type { Listing } from '../probe';
import { describeSystem, table, type Report } from '../report';
import { inTermsOf } from '../video/wording';
import { clContext } from '../../index';
import { TRIALS } from './chains';
import type { ChainFigures, Figures } from './figures';

interface DeviceReport extends DeviceSummary, Partial<Figures> {
  problem?: string;
  /** The chains that were not reached. */
  leftOut: string[];
}

const HEADING = ['Chain', 'Error', 'Build', 'Frames/s', 'Of copy', 'Streamed'];

const gigabytes = (rate: number): string => `${(rate / 1e9).toPrecision(3)} GB/s`;
const rateText = (rate = 0): string => (rate < 10 ? rate.toPrecision(2) : rate.toFixed(0));

const rowOf = (chain: ChainFigures): string[] => [
  chain.name,
  chain.worstError!.toFixed(2),
  `${chain.buildSeconds!.toFixed(1)} s`,
  rateText(chain.frames),
  `${(100 * chain.shareOfCopy!).toFixed(0)}%`,
  rateText(chain.streamedFrames),
];

function describeDevice(device: DeviceReport): string {
  const { size, transfers, chains = [], problem, leftOut } = device;
  const rows = chains.filter((chain) => !chain.problem).map(rowOf);
  const lines = [
    size &&
      transfers &&
      `Upload ${gigabytes(transfers.uploadBytes)}, download ${gigabytes(transfers.downloadBytes)}, copy ${gigabytes(transfers.copyBytes)}. Each chain makes ${size.width}x${size.height}`,
    rows.length > 0 && table([HEADING, ...rows]),
    ...chains.map((chain) => chain.problem && `FAILED: ${chain.name}: ${chain.problem}`),
    problem
      ? `FAILED: ${problem}`
      : leftOut.length > 0 && `A longer --timeout would leave time for: ${leftOut.join('; ')}`,
  ];
  return `${headingOf(device)}\n${lines.filter(Boolean).join('\n').replace(/^/gm, '  ')}`;
}

async function devicesNamed(name: string, all: DeviceSummary[]): Promise<DeviceSummary[]> {
  const { platformIndex, deviceIndex } = await inTermsOf(
    { device: '--device' },
    () => new clContext({ device: name }).device,
  );
  return all.filter(
    (one) => one.platformIndex === platformIndex && one.deviceIndex === deviceIndex,
  );
}

export async function bench(
  seconds: number,
  options: { device?: string; json?: boolean },
): Promise<Report> {
  const system = describeSystem();
  const { value: listing, problem } = await isolated<Listing>('probe.js', [], seconds);
  if (!listing || listing.advice) {
    const advice = listing?.advice ?? `${problem}\nnodencl doctor tries each driver by itself`;
    return { ok: false, data: { system, devices: [], advice }, text: advice };
  }
  const chosen =
    options.device === undefined
      ? listing.devices
      : await devicesNamed(options.device, listing.devices);
  const devices: DeviceReport[] = [];
  for (const device of chosen) {
    if (!options.json) console.error(`Measuring ${device.name}`);
    const args = [device.platformIndex, device.deviceIndex, seconds];
    const outcome = await isolated<Figures>('bench/device.js', args, seconds);
    const leftOut = TRIALS.slice(outcome.value?.chains.length).map(({ name }) => name);
    devices.push({ ...device, ...outcome.value, problem: outcome.problem, leftOut });
  }
  const isRight = ({ problem: lost, chains = [] }: DeviceReport): boolean =>
    !lost && chains.length > 0 && chains.every((chain) => !chain.problem);
  const verdict = `${devices.filter(isRight).length} of ${devices.length} device(s) agree with the reference.`;
  const text = [system, ...devices.map(describeDevice), verdict].join('\n\n');
  return { ok: devices.every(isRight), data: { system, devices }, text };
}
