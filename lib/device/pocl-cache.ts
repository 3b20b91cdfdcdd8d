// PoCL has no device unless it can write its cache of compiled kernels, which is under HOME.
import { accessSync, constants, existsSync, lstatSync, mkdirSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

/** Whether the folder can be written, or else made. */
function isWritable(folder: string): boolean {
  if (!existsSync(folder)) return folder !== dirname(folder) && isWritable(dirname(folder));
  try {
    accessSync(folder, constants.W_OK | constants.X_OK);
    // Root passes that check in /proc too, so the mode must allow somebody to write.
    const stats = statSync(folder);
    return stats.isDirectory() && (stats.mode & 0o222) !== 0;
  } catch {
    return false;
  }
}

/** The cache holds machine code, so a folder that anyone else could have written will not do. */
function privateFolder(user: number): string | undefined {
  const folder = join(tmpdir(), `nodencl-pocl-${user}`);
  try {
    mkdirSync(folder, { mode: 0o700, recursive: true });
    const stats = lstatSync(folder);
    const isPrivate = stats.isDirectory() && stats.uid === user && (stats.mode & 0o077) === 0;
    return isPrivate ? folder : undefined;
  } catch {
    return undefined;
  }
}

/** Sets `POCL_CACHE_DIR` where PoCL's own choice would fail. It must come before the drivers load. */
export function providePoclCache(): void {
  const { POCL_CACHE_DIR, XDG_CACHE_HOME, HOME } = process.env;
  const user = process.geteuid?.();
  const caches = XDG_CACHE_HOME || (HOME && join(HOME, '.cache'));
  if (POCL_CACHE_DIR || user === undefined || !caches) return;
  if (isWritable(resolve(caches, 'pocl', 'kcache'))) return;
  const folder = privateFolder(user);
  if (folder) process.env.POCL_CACHE_DIR = folder;
}
