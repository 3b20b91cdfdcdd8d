import { addon, fromFailure, request } from '../native/channel';
import type { SystemQuery, SystemReport } from '../native/addon';
import type { DetectedDevice, OpenCLDevice, OpenCLPlatform } from './info';
import { providePoclCache } from './pocl-cache';
import { decodeProperties, DEVICE_PROPERTIES, idsOf, PLATFORM_PROPERTIES } from './properties';
import { withTrueLimits } from './traits';

export type { DetectedDevice };

export interface System {
  /** Why there is no loader, or an empty string. */
  loaderProblem: string;
  platforms: OpenCLPlatform[];
  devices: DetectedDevice[];
}

function systemQuery(): SystemQuery {
  providePoclCache();
  return {
    loaderPath: process.env.NODENCL_LIBRARY ?? '',
    platformProperties: idsOf(PLATFORM_PROPERTIES),
    deviceProperties: idsOf(DEVICE_PROPERTIES),
  };
}

function decodeSystem(report: SystemReport): System {
  const devices: DetectedDevice[] = [];
  const platforms = report.platforms.map((raw, platformIndex) => {
    const properties = decodeProperties(PLATFORM_PROPERTIES, raw.properties);
    const platform = { ...properties, devices: [] } as unknown as OpenCLPlatform;
    raw.devices.forEach((rawDevice, deviceIndex) => {
      const { hostUnifiedMemory, languageVersions, ilVersion, ...rest } = decodeProperties(
        DEVICE_PROPERTIES,
        rawDevice,
      );
      const info = withTrueLimits({ ...rest, platformIndex, deviceIndex } as OpenCLDevice);
      platform.devices.push(info);
      devices.push({
        info,
        platform,
        hostUnifiedMemory: hostUnifiedMemory === true,
        languageVersions: languageVersions as number[],
        ilVersion: (ilVersion as string | undefined) ?? '',
      });
    });
    return platform;
  });
  return { loaderProblem: report.loaderProblem, platforms, devices };
}

export function detectSystemNow(): System {
  const report = addon().describeSystemNow(systemQuery());
  if ('status' in report) throw fromFailure(report);
  return decodeSystem(report);
}

/** Loads the drivers on another thread, since that can take a long while. */
export async function detectSystem(): Promise<System> {
  return decodeSystem(await request((ticket) => addon().describeSystem(systemQuery(), ticket)));
}
