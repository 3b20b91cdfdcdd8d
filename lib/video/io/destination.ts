// A file is written under another name beside its own, which it takes only when it is whole.
import { rmSync, type BigIntStats } from 'node:fs';
import { chmod, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { OpenCLError, type FileLocation } from '../../index';
import { atExit } from './clip/at-exit';
import { wrong } from './clip/errors';

export interface Destination {
  /** Where to write. */
  location: FileLocation;
  commit(): Promise<void>;
  discard(): Promise<void>;
}

/** Devices and pipes, which Windows cannot stat without using them. */
const WINDOWS_DEVICE = /^(nul$|[\\/]{2}\.[\\/])/i;
const PERMISSIONS = 0o777n;

function factsOf(path: string): Promise<BigIntStats | undefined> {
  return stat(path, { bigint: true }).catch((error: NodeJS.ErrnoException) =>
    error.code === 'ENOENT' ? undefined : Promise.reject(error),
  );
}

function alreadyThere(path: string): OpenCLError {
  return new OpenCLError('EEXIST', `${path} is there already`);
}

export async function prepareDestination(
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
  const input = old && inputPath !== undefined ? await factsOf(inputPath) : undefined;
  if (input && input.ino !== 0n && input.ino === old?.ino && input.dev === old.dev)
    throw wrong('output', 'a file other than the input', location);
  if (old && !overwrite) throw alreadyThere(location);

  // A link goes on pointing at the file. FFmpeg chooses the container by the ending.
  const path = old ? await realpath(location) : location;
  const unique = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
  const partial = join(dirname(path), `.nodencl-${unique}${extname(location)}`);
  await writeFile(partial, '', { flag: 'wx' });
  const forget = atExit(() => {
    try {
      rmSync(partial, { force: true });
    } catch {
      // Windows keeps a file that a child still has open.
    }
  });
  return {
    location: partial,
    async commit() {
      if (!overwrite && (await factsOf(path))) throw alreadyThere(location);
      // Some file systems have no permissions to set.
      if (old) await chmod(partial, Number(old.mode & PERMISSIONS)).catch(() => undefined);
      await rename(partial, path);
      forget();
    },
    discard: () => rm(partial, { force: true, maxRetries: 3 }).finally(forget),
  };
}
