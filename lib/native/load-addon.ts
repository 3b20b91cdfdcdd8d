// Finds the addon's file and loads it.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve, toNamespacedPath } from 'node:path';
import { OpenCLError } from '../base/errors';
import type { Addon } from './addon';

const TARGET = `${process.platform}-${process.arch}`;

/** A bundler inlines this, so it describes the running code wherever that has been moved. */
const OWN_MANIFEST = require('../../package.json') as { name: string; version: string };

const binariesIn = (root: string): string[] => [
  join(root, 'build', 'Release', 'nodencl.node'),
  join(root, 'prebuilds', TARGET, 'nodencl.node'),
];

/** File tracers find the binaries by these expressions, which must stay in this plain form. */
const ownBinaries = (): string[] => [
  join(__dirname, '..', '..', 'build', 'Release', 'nodencl.node'),
  join(__dirname, '..', '..', 'prebuilds', `${process.platform}-${process.arch}`, 'nodencl.node'),
];

/** Whether this file is no longer in its package. A bundle in ES module form has no `__filename`. */
const isBundled = (): boolean =>
  typeof __filename !== 'string' || !/[\\/]dist[\\/]native[\\/]load-addon\.js$/.test(__filename);

/** The folder of the installed package that a bundle can reach, if it is of this very version. */
function installedPackage(): string | undefined {
  try {
    const bundle = typeof __filename === 'string' ? __filename : (process.argv[1] ?? '');
    const manifest = createRequire(resolve(bundle)).resolve(`${OWN_MANIFEST.name}/package.json`);
    const { version } = JSON.parse(readFileSync(manifest, 'utf8')) as typeof OWN_MANIFEST;
    return version === OWN_MANIFEST.version ? dirname(manifest) : undefined;
  } catch {
    return undefined;
  }
}

type Bindings = (options: { bindings: string; module_root: string; path: true }) => string;

/** An addon that was built in place, wherever its build system and configuration put it. */
function builtIn(root: string): string[] {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it has no types
    const find = require('bindings') as Bindings;
    return [find({ bindings: 'nodencl.node', module_root: root, path: true })];
  } catch {
    return [];
  }
}

const packageRoot = (): string | undefined =>
  isBundled() ? installedPackage() : dirname(dirname(__dirname));

function candidates(): string[] {
  if (process.env.NODENCL_ADDON) return [resolve(process.env.NODENCL_ADDON)];
  const root = packageRoot();
  if (!root) return [];
  return [...new Set([...builtIn(root), ...(isBundled() ? binariesIn(root) : ownBinaries())])];
}

function remedy(): string {
  if (process.env.NODENCL_ADDON) return 'Correct or unset NODENCL_ADDON.';
  const root = packageRoot();
  if (!root) {
    return (
      'It has been bundled, and a bundle cannot hold a native addon. Mark nodencl as external ' +
      '(esbuild: --external:nodencl; webpack: externals; Next.js: serverExternalPackages), and install it where the bundle runs.'
    );
  }
  const script = join(root, 'scripts', 'install.js');
  return existsSync(script)
    ? `With a C++17 compiler and Python 3 installed, build it by running:\n  node "${script}"`
    : `This copy of nodencl was made for another system. Install it on ${TARGET}, and copy it from there.`;
}

/**
 * Loads the first binary that fits. Unlike `require`, `dlopen` gives each copy of this module an
 * addon of its own, as test runners that reset their modules need, and bundlers leave it alone.
 */
export function loadAddon(): Addon {
  const reasons: string[] = [];
  let cause: unknown;
  for (const file of candidates()) {
    try {
      const loaded = { exports: {} };
      process.dlopen(loaded, toNamespacedPath(file));
      return loaded.exports as Addon;
    } catch (error) {
      cause = error;
      reasons.push(existsSync(file) ? (error as Error).message : `${file} does not exist`);
    }
  }
  const summary = `nodencl has no addon that loads on ${TARGET}. ${remedy()}`;
  const details = reasons.length > 0 ? ['The reasons:', ...reasons.map((why) => `- ${why}`)] : [];
  throw new OpenCLError('ERR_ADDON_NOT_BUILT', [summary, ...details].join('\n'), { cause });
}
