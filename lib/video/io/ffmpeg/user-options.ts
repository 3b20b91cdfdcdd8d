// The user's own options for FFmpeg. Most go after ours, and so override them.

/** Those that would replace all of ours of their kind, and so are joined to them instead. */
const JOINED = {
  filters: /^-(vf|filter(:v(:0)?)?)$/,
  x264: /^-x264-params(:v(:0)?)?$/,
  x265: /^-x265-params(:v(:0)?)?$/,
};

export class UserOptions {
  constructor(private readonly words: readonly string[]) {}

  has(option: RegExp): boolean {
    return this.words.some((word) => option.test(word));
  }

  valueOf(option: RegExp): string | undefined {
    const at = this.words.findLastIndex((word) => option.test(word));
    return at < 0 ? undefined : this.words[at + 1];
  }

  joined(kind: keyof typeof JOINED): string[] {
    const value = this.valueOf(JOINED[kind]);
    return value === undefined ? [] : [value];
  }

  get encoder(): string | undefined {
    return this.valueOf(/^-(vcodec|(c|codec)(:v(:0)?)?)$/);
  }

  get pixelFormat(): string | undefined {
    return this.valueOf(/^-pix_fmt(:v(:0)?)?$/);
  }

  /** All that are not joined to ours. */
  get rest(): string[] {
    const isJoined = (word = ''): boolean => Object.values(JOINED).some((name) => name.test(word));
    return this.words.filter((word, at) => !isJoined(word) && !isJoined(this.words[at - 1]));
  }
}
