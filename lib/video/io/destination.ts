// A file is written under another name beside its own, which it takes only when it is whole.
import { rmSync, type BigIntStats } from 'node:fs';
import {
  chmod,
  chown,
  mkdir,
  readlink,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { OpenCLError, type FileLocation } from '../../index';
import { atExit } from './clip/at-exit';
import type { Warn } from './clip/description';
import { wrong } from './clip/errors';
import type { Sequence } from './images/sequence';

export interface Destination {
  /** Where to write. */
  location: FileLocation;
  commit(): Promise<void>;
  discard(): Promise<void>;
}

/** Devices and pipes, which Windows cannot stat without using them. */
const WINDOWS_DEVICE = /^(nul$|[\\/]{2}\.[\\/])/i;
const PERMISSIONS = 0o777;
const [GROUP, OTHERS] = [0o070, 0o007];

function factsOf(path: string): Promise<BigIntStats | undefined> {
  return stat(path, { bigint: true }).catch((error: NodeJS.ErrnoException) =>
    error.code === 'ENOENT' ? undefined : Promise.reject(error),
  );
}

function alreadyThere(path: string): OpenCLError {
  return new OpenCLError('EEXIST', `${path} is there already`);
}

/** Where the links lead, even if nothing is there yet, so that they go on pointing at the file. */
async function endOfLinks(path: string): Promise<string> {
  const target = await readlink(path).catch(() => undefined);
  if (target === undefined) return path;
  return await endOfLinks(resolve(await realpath(dirname(path)), target));
}

const partialName = (): string =>
  `.nodencl-${process.pid}-${Math.random().toString(36).slice(2, 8)}`;

/** Removes it at the exit too, unless the function that is returned has. */
function removerOf(partial: string): () => Promise<void> {
  const options = { force: true, recursive: true };
  const forget = atExit(() => {
    try {
      rmSync(partial, options);
    } catch {
      // Windows keeps a file that a child still has open.
    }
  });
  return () => rm(partial, { ...options, maxRetries: 3 }).finally(forget);
}

/** Gives the new file the old one's name, and its owner and permissions as far as we may. */
async function replace(partial: string, path: string, old: BigIntStats | undefined): Promise<void> {
  if (old) {
    const [owner, group, mode] = [Number(old.uid), Number(old.gid), Number(old.mode) & PERMISSIONS];
    const keepsGroup = await chown(partial, owner, group)
      .catch(() => chown(partial, -1, group))
      .then(
        () => true,
        () => false,
      );
    // Another group may do only what anyone could. Some file systems have no permissions to set.
    const allowed = keepsGroup ? mode : mode & (~GROUP | ((mode & OTHERS) << 3));
    await chmod(partial, allowed).catch(() => undefined);
  }
  await rename(partial, path);
}

async function checkNotInput(
  old: BigIntStats | undefined,
  name: string,
  inputPath: string | undefined,
): Promise<void> {
  const input = old && inputPath !== undefined ? await factsOf(inputPath) : undefined;
  if (input && input.ino !== 0n && input.ino === old?.ino && input.dev === old.dev)
    throw wrong('output', 'a file other than the input', name);
}

export async function prepareFile(
  location: FileLocation,
  overwrite: boolean,
  inputPath: string | undefined,
): Promise<Destination> {
  const direct = { location, commit: async () => undefined, discard: async () => undefined };
  if (typeof location !== 'string') return direct;
  if (process.platform === 'win32' && WINDOWS_DEVICE.test(location)) return direct;
  const old = await factsOf(location);
  if (old?.isDirectory()) throw wrong('output', 'a file', `the folder ${location}`);
  if (old && (!old.isFile() || /^\/dev\/(stdout$|fd\/)/.test(location))) return direct;
  await checkNotInput(old, location, inputPath);
  if (old && !overwrite) throw alreadyThere(location);

  const path = await endOfLinks(location);
  // FFmpeg chooses the container by the ending.
  const partial = join(dirname(path), partialName() + extname(location));
  await writeFile(partial, '', { flag: 'wx', mode: old ? 0o600 : 0o666 });
  const discard = removerOf(partial);
  return {
    location: partial,
    async commit() {
      if (!overwrite && (await factsOf(path))) throw alreadyThere(location);
      await replace(partial, path, old);
      await discard();
    },
    discard,
  };
}

/** The images are written in a folder of their own, and take their names when all are whole. */
export async function prepareSequence(
  name: string,
  sequence: Sequence,
  overwrite: boolean,
  inputPath: string | undefined,
  warn: Warn,
): Promise<Destination> {
  const before = await sequence.numbers();
  for (const path of before.map((number) => sequence.pathAt(number))) {
    await checkNotInput(await factsOf(path), name, inputPath);
    if (!overwrite) throw alreadyThere(path);
  }
  const partial = sequence.within(join(sequence.folder, partialName()));
  await mkdir(partial.folder, { mode: 0o700 });
  const discard = removerOf(partial.folder);
  return {
    location: join(partial.folder, basename(name)),
    async commit() {
      const [there] = await sequence.numbers();
      if (!overwrite && there !== undefined) throw alreadyThere(sequence.pathAt(there));
      const numbers = new Set(await partial.numbers());
      for (const number of numbers) {
        const path = sequence.pathAt(number);
        await replace(partial.pathAt(number), path, await factsOf(path));
      }
      await discard();
      const stale = before.filter((number) => !numbers.has(number));
      if (stale.length > 0)
        warn(
          `${name} still has ${stale.length} of its older images, such as ${sequence.pathAt(stale[0]!)}`,
        );
    },
    discard,
  };
}
