import { explainNoDevice } from '../device/advice';
import { type DetectedDevice, detectSystemNow } from '../device/platform';
import { type BufSVMType, bufferTypesOf } from '../device/traits';
import { type Report, table } from './report';

export interface DeviceSummary {
  platformIndex: number;
  deviceIndex: number;
  name: string;
  platform: string;
  version: string;
  driverVersion: string;
  memoryBytes: number;
  svm: BufSVMType[];
}

export function summarise({ info, platform }: DetectedDevice): DeviceSummary {
  const {
    platformIndex,
    deviceIndex,
    name,
    version,
    driverVersion,
    globalMemSize: memoryBytes,
  } = info;
  const svm = bufferTypesOf(info).filter((type) => type !== 'none');
  return {
    platformIndex,
    deviceIndex,
    name,
    platform: platform.name,
    version,
    driverVersion,
    memoryBytes,
    svm,
  };
}

export const headingOf = (device: DeviceSummary): string =>
  `Device ${device.platformIndex}.${device.deviceIndex}: ${device.name} (${device.platform})\n  ${device.version}, driver ${device.driverVersion}`;

export function devices(): Report {
  const system = detectSystemNow();
  const found = system.devices.map(summarise);
  if (found.length === 0) {
    const advice = explainNoDevice(system);
    return { ok: false, data: { devices: found, advice }, text: advice };
  }
  const rows = found.map((device) => [
    `${device.platformIndex}`,
    `${device.deviceIndex}`,
    `${device.name} (${device.platform})`,
    device.version.split(' ')[1] ?? '',
    device.driverVersion,
    `${(device.memoryBytes / 2 ** 30).toFixed(1)} GiB`,
    device.svm.join(', ') || 'none',
  ]);
  const heading = ['Platform', 'Device', 'Name', 'OpenCL', 'Driver', 'Memory', 'SVM'];
  return { ok: true, data: { devices: found }, text: table([heading, ...rows]) };
}
