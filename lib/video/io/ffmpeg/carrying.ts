// Carries the input's sound, subtitles, chapters and tags over to the output.
import { trackInWords, type Contents, type Track } from '../clip/contents';
import { SAME_TIME } from '../clip/description';
import type { Cut } from '../clip/method';
import { clockArguments, inputArguments, secondsText } from './input';
import type { Release } from './releases';
import type { UserOptions } from './user-options';

interface Container {
  /** The codecs, of sound and of subtitles, that it takes as they are. */
  copied?: RegExp;
  /** What other sound becomes, and the options for that. By default FFmpeg chooses. */
  sound?: readonly [codec: string, options?: Record<string, string>];
  /** What other subtitles become, if they are text. */
  text?: string;
}

const AAC = ['aac', { q: '2' }] as const;
/** Opus knows one layout for each count of channels. */
const OPUS_LAYOUTS = 'aformat=channel_layouts=7.1|6.1|5.1|5.0|quad|3.0|stereo|mono';
const SOUND_IN_MKV = 'aac|alac|mp[23]|e?ac3|dts|truehd|flac|opus|vorbis|pcm_s(16|24|32)le';
const SUBTITLES_IN_MKV = 'subrip|ass|webvtt|(dvd|dvb|hdmv_pgs)_subtitle';
const any = (codecs: string): RegExp => new RegExp(`^(${codecs})$`);

const CONTAINERS: [extensions: RegExp, Container][] = [
  [
    /^mov$/,
    {
      copied: any('aac|alac|mp3|e?ac3|pcm_[sf](16|24|32)[lb]e|mov_text'),
      sound: ['pcm_s24le'],
      text: 'mov_text',
    },
  ],
  [/^(mp4|m4v)$/, { copied: any('aac|alac|mp3|e?ac3|mov_text'), sound: AAC, text: 'mov_text' }],
  [/^(ts|mts|m2ts)$/, { copied: any('aac|mp[23]|e?ac3|dvb_(subtitle|teletext)'), sound: AAC }],
  [/^mkv$/, { copied: any(`${SOUND_IN_MKV}|${SUBTITLES_IN_MKV}`), sound: ['flac'], text: 'ass' }],
  [/^nut$/, { copied: any(SOUND_IN_MKV), sound: ['flac'] }],
  [/^avi$/, { copied: any('mp[23]|ac3|pcm_s(16|24)le'), sound: ['pcm_s16le'] }],
  [/^webm$/, { copied: any('opus|vorbis|webvtt'), text: 'webvtt' }],
  [/^mxf$/, { sound: ['pcm_s24le', { ar: '48000' }] }],
  [/^flv$/, { copied: any('aac'), sound: AAC }],
];
const TEXT = any('subrip|srt|ass|ssa|mov_text|webvtt|text');
const LOSSLESS = /^(pcm_[sfu]\d|flac|alac)/;
/** A stream is sought by its video, whose sound may lie earlier in the file. */
const STREAM_MARGIN = 2;
/** Windows has 32,767 characters for a whole command. */
const MAX_TAG_LENGTH = 2000;

export interface Carrying {
  contents: Contents;
  path: string;
  extension: string;
  /** The output's sound has no timestamps, and so must start at 0 and have no gaps. */
  isUntimed: boolean;
  hasSound: boolean;
  user: UserOptions;
}

const containerOf = (extension: string): Container =>
  CONTAINERS.find(([names]) => names.test(extension))?.[1] ?? {};

/** The tracks that the output will have, and in words, those that it cannot have. */
export function chooseTracks(carrying: Carrying): { kept: Track[]; leftOut: string[] } {
  const { contents, extension, hasSound, user } = carrying;
  const { copied, text } = containerOf(extension);
  const isWanted = ({ kind }: Track): boolean =>
    kind === 'sound' ? hasSound && !user.has(/^-an$/) : kind !== 'subtitle' || !user.has(/^-sn$/);
  const fits = ({ kind, codec, state }: Track): boolean => {
    if (kind === 'attachment') return extension === 'mkv';
    if (state === 'empty' || extension === 'gif') return false;
    if (copied?.test(codec)) return true;
    return state === 'decodable' && (kind === 'sound' || (!!text && TEXT.test(codec)));
  };
  const wanted = contents.tracks.filter(isWanted);
  const kept = wanted.filter(fits);
  const hasOneSound = /^(flv|dv)$/.test(extension);
  const held = hasOneSound ? kept.slice(0, 1) : kept;
  return { kept: held, leftOut: wanted.filter((track) => !held.includes(track)).map(trackInWords) };
}

/** By option, without its dash or its stream. */
function soundOptions(track: Track, carrying: Carrying, cut: Cut): Record<string, string> {
  const { contents, extension, isUntimed, user } = carrying;
  const { copied, sound: [codec, options] = [] } = containerOf(extension);
  const chosen = user.valueOf(/^-(acodec|(c|codec):a(:\d+)?)$/);
  if (chosen === 'copy') return {};
  const [isLossless, isTaken] = [LOSSLESS.test(track.codec), copied?.test(track.codec)];
  const late = (track.start ?? contents.clock.origin) - contents.clock.origin - cut.start;
  const isCut = cut.start > 0 || cut.length !== undefined;
  const needsSilence = isUntimed && (late > SAME_TIME || (isCut && !isLossless));
  const isChanged = chosen !== undefined || user.has(/^-(af|ar|ac|ab|aq|(b|q|filter):a(:\d+)?)$/);
  // Lossless sound is encoded again to cut it at a sample. Other sound is cut at a packet.
  if (isTaken && !isChanged && !needsSilence && !(isCut && isLossless)) return { c: 'copy' };
  const filters = [
    // Gaps become silence, since an encoder may close them.
    ...(needsSilence ? ['aresample=async=1:first_pts=0'] : isLossless ? [] : ['aresample=async=1']),
    ...(/opus/.test(chosen ?? (extension === 'webm' ? 'opus' : '')) ? [OPUS_LAYOUTS] : []),
  ];
  const own =
    isTaken && isLossless
      ? { c: track.codec }
      : { ...(codec && { c: codec }), ...(!user.has(/^-(ab|b:a)/) && options) };
  return {
    ...(chosen === undefined && own),
    ...(filters.length > 0 && { filter: filters.join() }),
  };
}

export function tagArguments(tags: Readonly<Record<string, string | undefined>>): string[] {
  return Object.entries(tags).flatMap(([key, text]) =>
    text && text.length <= MAX_TAG_LENGTH ? ['-metadata', `${key}=${text}`] : [],
  );
}

/** Arguments for a second input, and for the output, whose first stream is the video. */
export function trackArguments(
  kept: readonly Track[],
  carrying: Carrying,
  release: Release,
  cut: Cut,
): { input: string[]; output: string[] } {
  const { contents, path, extension } = carrying;
  if (kept.length === 0 && contents.chapters === 0) return { input: [], output: [] };
  const { clock } = contents;
  const { copied, text } = containerOf(extension);
  const tracks = kept.flatMap((track, at) => {
    const isCopied = track.kind === 'attachment' || copied?.test(track.codec);
    const options =
      track.kind === 'sound'
        ? soundOptions(track, carrying, cut)
        : { c: isCopied ? 'copy' : text! };
    const each = Object.entries(options).flatMap(([name, value]) => [`-${name}:${at + 1}`, value]);
    return ['-map', `1:${track.index}`, ...each];
  });
  const zero = clock.origin + cut.start;
  const isCut = cut.start > 0 || cut.length !== undefined;
  const seekTo = isCut ? zero - (clock.isStream ? STREAM_MARGIN : 0) : undefined;
  const starts = kept.flatMap(({ start }) => start ?? []);
  const usedStart = starts.length > 0 ? Math.min(...starts) : undefined;
  // A limit on the output cuts every kind of track, but would drop any further frames too.
  const limit = cut.length === undefined ? [] : ['-t', secondsText(cut.length)];
  return {
    input: [
      ...clockArguments(clock, release, { zero, seekTo, usedStart }),
      ...(cut.isFinal ? [] : limit),
      ...inputArguments(path),
    ],
    output: [
      ...tracks,
      ...(cut.start > 0 ? ['-ss', '0'] : []),
      ...(cut.isFinal ? limit : []),
      // Sound waits there until the first frame has been encoded.
      ...['-max_muxing_queue_size', '1000000'],
    ],
  };
}
