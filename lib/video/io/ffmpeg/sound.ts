// Carries the input's sound over to the output.
import type { ClipReader } from '../clip/types';
import { urlOf } from './child';

/** For each kind of container: the codecs that it takes as they are, and what others become. */
const CONTAINERS: [extensions: RegExp, copied: RegExp, otherwise: string[]][] = [
  [/^mov$/, /^(aac|alac|mp3|e?ac3|pcm_[sf](16|24|32)[lb]e)$/, ['pcm_s24le']],
  [/^(mp4|m4v)$/, /^(aac|alac|mp3|e?ac3)$/, ['aac', '-q:a', '2']],
  [/^(ts|mts|m2ts)$/, /^(aac|mp[23]|e?ac3)$/, ['aac', '-q:a', '2']],
  [/^(mkv|nut)$/, /^(aac|alac|mp[23]|e?ac3|dts|flac|opus|vorbis|pcm_s(16|24|32)le)$/, ['flac']],
  [/^avi$/, /^(mp[23]|ac3|pcm_s(16|24)le)$/, ['pcm_s16le']],
  [/^webm$/, /^(opus|vorbis)$/, []],
  [/^mxf$/, /^$/, ['pcm_s24le', '-ar', '48000']],
];
/** With no offset at all, FFmpeg starts a transport stream's sound at zero, however late it is. */
const LEAST_LEAD = 1e-6;

/** Arguments for a second input, and for the output. */
export function soundArguments(
  { path, sound }: ClipReader,
  extension: string,
): { input: string[]; output: string[] } | undefined {
  if (!sound || path === undefined) return undefined;
  const [, copied, otherwise = []] = CONTAINERS.find(([names]) => names.test(extension)) ?? [];
  const isCopied = sound.codecs.every((codec) => copied?.test(codec));
  const codec = isCopied ? ['copy'] : otherwise;
  return {
    input: ['-itsoffset', (-Math.max(sound.lead, LEAST_LEAD)).toFixed(6), '-i', urlOf(path)],
    output: ['-map', '1:a', '-map_metadata', '1', ...(codec.length > 0 ? ['-c:a', ...codec] : [])],
  };
}
