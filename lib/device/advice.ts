// What to install where there is no OpenCL device.
import { readdirSync, readFileSync } from 'node:fs';
import type { System } from './platform';
import { POCL } from './traits';

type Vendor = 'NVIDIA' | 'AMD' | 'Intel';
type Packages = Record<Vendor | 'CPU' | 'command', string>;

const PCI_VENDORS: Record<string, Vendor> = {
  '0x10de': 'NVIDIA',
  '0x1002': 'AMD',
  '0x8086': 'Intel',
};

const DEBIAN: Packages = {
  command: 'sudo apt-get install ocl-icd-libopencl1',
  CPU: 'pocl-opencl-icd',
  NVIDIA: 'nvidia-opencl-icd',
  AMD: 'mesa-opencl-icd',
  Intel: 'intel-opencl-icd',
};

const DISTRIBUTIONS: [RegExp, Packages][] = [
  [/ubuntu/, { ...DEBIAN, NVIDIA: '&& sudo ubuntu-drivers install' }],
  [/debian/, DEBIAN],
  [
    /fedora|rhel/,
    {
      command: 'sudo dnf install ocl-icd',
      CPU: 'pocl',
      NVIDIA: 'xorg-x11-drv-nvidia-cuda',
      AMD: 'rocm-opencl',
      Intel: 'intel-compute-runtime',
    },
  ],
  [
    /arch/,
    {
      command: 'sudo pacman -S ocl-icd',
      CPU: 'pocl',
      NVIDIA: 'opencl-nvidia',
      AMD: 'rocm-opencl-runtime',
      Intel: 'intel-compute-runtime',
    },
  ],
];

const POCL_ADVICE = [
  'PoCL is installed, but has no device when it cannot write its cache, which is under HOME.',
  'Set POCL_CACHE_DIR to a folder that can be written, before the process starts.',
];

function orElse<Value>(read: () => Value, fallback: Value): Value {
  try {
    return read();
  } catch {
    return fallback;
  }
}

const textOf = (path: string): string => orElse(() => readFileSync(path, 'utf8').trim(), '');

function graphicsVendors(): Vendor[] {
  const bus = '/sys/bus/pci/devices';
  const displays = orElse(() => readdirSync(bus), []).filter((slot) =>
    textOf(`${bus}/${slot}/class`).startsWith('0x03'),
  );
  return [
    ...new Set(displays.flatMap((slot) => PCI_VENDORS[textOf(`${bus}/${slot}/vendor`)] ?? [])),
  ];
}

function linuxAdvice(): string[] {
  const ids =
    textOf('/etc/os-release')
      .match(/^ID(_LIKE)?=.*/gm)
      ?.join(' ') ?? '';
  const packages = DISTRIBUTIONS.find(([pattern]) => pattern.test(ids))?.[1];
  if (!packages) {
    return ["Install an OpenCL loader (ocl-icd), and your GPU vendor's OpenCL driver or PoCL."];
  }
  return [
    ...graphicsVendors().map(
      (vendor) => `For the ${vendor} GPU: ${packages.command} ${packages[vendor]}`,
    ),
    `To run on the CPU: ${packages.command} ${packages.CPU}`,
  ];
}

function installAdvice(): string[] {
  if (process.platform === 'darwin') {
    return ['OpenCL is part of macOS, but a virtual machine may have no device.'];
  }
  if (process.platform === 'win32') {
    return [
      'Install the graphics driver from NVIDIA, AMD or Intel, which includes OpenCL.',
      'To run on the CPU, install the Intel CPU Runtime for OpenCL Applications.',
    ];
  }
  return linuxAdvice();
}

export function explainNoDevice({ loaderProblem, platforms }: System): string {
  const names = platforms.map((platform) => platform.name).join(', ');
  const reason = loaderProblem
    ? `the OpenCL loader could not be opened (${loaderProblem})`
    : names
      ? `the installed drivers (${names}) have none`
      : 'no driver is installed';
  const settings = ['NODENCL_LIBRARY', 'OCL_ICD_VENDORS', 'POCL_DEVICES', 'POCL_CACHE_DIR']
    .filter((name) => process.env[name])
    .map((name) => `${name} is set to ${process.env[name]}; check it, or unset it.`);
  const advice = platforms.some(({ name }) => name === POCL) ? POCL_ADVICE : installAdvice();
  return [`No OpenCL device was found: ${reason}.`, ...settings, ...advice].join('\n');
}
