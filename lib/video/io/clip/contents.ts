// All that a file holds besides its frames, which an output may carry over.

/** Sound, subtitles, or an attachment such as a font. */
export interface Track {
  kind: 'sound' | 'subtitle' | 'attachment';
  /** FFmpeg's number for it. */
  index: number;
  codec: string;
  /** By the file's clock. */
  start: number | undefined;
  /** A track that FFmpeg has no decoder for may still be copied. */
  state: 'decodable' | 'opaque' | 'empty';
}

/** How the file's own timestamps, in seconds, lie against the clip's times. */
export interface Clock {
  /** The timestamp that is time 0. */
  origin: number;
  /** The earliest timestamp, which may be before that. A bare stream has none. */
  earliest: number | undefined;
  /** As in broadcasting: it has no index, may start anywhere, and its timestamps may jump. */
  isStream: boolean;
}

export interface Contents {
  tracks: readonly Track[];
  chapters: number;
  /** Such as `title`, `creation_time` and `location`. */
  tags: Readonly<Record<string, string>>;
  /** That of the first frame. */
  timecode?: string;
  /** In words, what no output carries over. */
  others: readonly string[];
  clock: Clock;
  /** The time of the file's first frame. */
  lead: number;
  /** The frames have an alpha channel only because their format does. */
  isOpaque: boolean;
  /** In an image sequence, the number in the first name. */
  firstNumber?: number;
}

const counted = (count: number, noun: string): string[] =>
  count === 0 ? [] : [count === 1 ? `a ${noun}` : `${count} ${noun}s`];

export function trackInWords({ kind, codec, state }: Track): string {
  const why = { decodable: '', opaque: ', which FFmpeg cannot decode', empty: ', empty' }[state];
  return `${kind === 'attachment' ? 'an attachment' : `a ${kind} track`} (${codec}${why})`;
}

/** In words, the chapters, timecode and tags that `wanted` has and `kept` has not. */
export function missingFrom(
  kept: Pick<Contents, 'chapters' | 'tags' | 'timecode'> | undefined,
  wanted: Pick<Contents, 'chapters' | 'tags' | 'timecode'>,
): string[] {
  const keys = Object.keys(wanted.tags).filter((key) => kept?.tags[key] === undefined);
  return [
    ...(kept?.chapters ? [] : counted(wanted.chapters, 'chapter')),
    ...(wanted.timecode && !kept?.timecode ? ['the timecode'] : []),
    ...(keys.length > 0 ? [`tags (${keys.join(', ')})`] : []),
  ];
}
