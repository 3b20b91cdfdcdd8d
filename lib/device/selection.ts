import { mismatch, OpenCLError } from '../base/errors';
import { isInteger } from '../base/validate';
import { explainNoDevice } from './advice';
import type { DetectedDevice, System } from './platform';

interface DeviceChoice {
  platformIndex?: unknown;
  deviceIndex?: unknown;
  device?: unknown;
}

interface Selection {
  device: DetectedDevice;
  /** Nothing was asked for, and there is no GPU. */
  isFallback: boolean;
}

const hasType = (type: string) => (device: DetectedDevice) =>
  device.info.type.includes(`CL_DEVICE_TYPE_${type.toUpperCase()}`);

function noMatch(
  system: System,
  parameter: string,
  expected: string,
  received: unknown,
): OpenCLError {
  const error = OpenCLError.invalidArgument(parameter, expected, received);
  const lines = system.devices.map(
    ({ info, platform }) =>
      `  platformIndex ${info.platformIndex}, deviceIndex ${info.deviceIndex}: ${info.name} (${platform.name})`,
  );
  const message = `${error.message}. The devices are:\n${lines.join('\n')}`;
  return Object.assign(new OpenCLError(error.code, message), { parameter });
}

function byIndex(system: System, { platformIndex, deviceIndex }: DeviceChoice): DetectedDevice {
  if (!isInteger(platformIndex, 0, system.platforms.length - 1)) {
    throw noMatch(
      system,
      'platformIndex',
      "a platform's index, given with deviceIndex",
      platformIndex,
    );
  }
  const found = system.devices.find(
    ({ info }) => info.platformIndex === platformIndex && info.deviceIndex === deviceIndex,
  );
  if (found) return found;
  throw noMatch(
    system,
    'deviceIndex',
    `the index of a device of platform ${platformIndex}`,
    deviceIndex,
  );
}

function byName(system: System, parameter: string, name: unknown): DetectedDevice {
  const fragment = typeof name === 'string' ? name.trim().toLowerCase() : '';
  const containing = (textOf: (device: DetectedDevice) => string): DetectedDevice | undefined =>
    system.devices.find((device) => fragment && textOf(device).toLowerCase().includes(fragment));
  const found = ['gpu', 'cpu'].includes(fragment)
    ? system.devices.find(hasType(fragment))
    : (containing(({ info }) => info.name ?? '') ??
      containing(({ platform }) => `${platform.name}\n${platform.version}`));
  if (found) return found;
  const expected = "'gpu', 'cpu' or part of a name, that matches a device or its platform";
  throw noMatch(system, parameter, expected, name);
}

export function selectDevice(system: System, choice: DeviceChoice): Selection {
  const [first] = system.devices;
  if (!first) throw new OpenCLError('ERR_NO_DEVICE', explainNoDevice(system));
  const chosen = (device: DetectedDevice): Selection => ({ device, isFallback: false });

  if (choice.platformIndex !== undefined || choice.deviceIndex !== undefined) {
    if (choice.device === undefined) return chosen(byIndex(system, choice));
    throw mismatch('device', 'either device, or platformIndex and deviceIndex', 'both');
  }
  if (choice.device !== undefined) return chosen(byName(system, 'device', choice.device));
  const fromEnvironment = process.env.NODENCL_DEVICE;
  if (fromEnvironment) return chosen(byName(system, 'NODENCL_DEVICE', fromEnvironment));
  const gpu = system.devices.find(hasType('gpu'));
  return gpu ? chosen(gpu) : { device: first, isFallback: true };
}
