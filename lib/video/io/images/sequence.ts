// Numbered images, named as in shot.%04d.dpx.
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { FileLocation } from '../../../index';
import { clipKind } from '../clip/names';

export class Sequence {
  private constructor(
    readonly folder: string,
    private readonly before: string,
    private readonly digits: number,
    private readonly after: string,
  ) {}

  /** Nothing for any other kind of name. */
  static of(location: FileLocation): Sequence | undefined {
    if (typeof location !== 'string' || clipKind(location) !== 'image') return undefined;
    const parts = /^(.*)%(\d{0,2})d(.*)$/s.exec(basename(location));
    if (!parts) return undefined;
    return new Sequence(dirname(location), parts[1]!, Number(parts[2]), parts[3]!);
  }

  /** The same names in another folder. */
  within(folder: string): Sequence {
    return new Sequence(folder, this.before, this.digits, this.after);
  }

  pathAt(number: number): string {
    return join(this.folder, this.before + String(number).padStart(this.digits, '0') + this.after);
  }

  /** For FFmpeg, to which every other `%` must be doubled. */
  get pattern(): string {
    const escaped = (text: string): string => text.replaceAll('%', '%%');
    const name = `${escaped(this.before)}%${this.digits ? `0${this.digits}` : ''}d`;
    return join(escaped(resolve(this.folder)), name + escaped(this.after));
  }

  /** Those of the images that are there, in order. */
  async numbers(): Promise<number[]> {
    const numbers = (await readdir(this.folder)).flatMap((name) => {
      const digits = name.slice(this.before.length, name.length - this.after.length);
      const isOurs = /^\d{1,9}$/.test(digits) && basename(this.pathAt(Number(digits))) === name;
      return isOurs ? [Number(digits)] : [];
    });
    return numbers.sort((first, second) => first - second);
  }
}
