// Writing raw frames and y4m, which hold nothing but frames.
import { openWriter } from '../../../index';
import { completeOutput, type Picture } from '../../picture/picture';
import { missingFrom, trackInWords } from '../clip/contents';
import type { Method } from '../clip/method';
import { nearestFormat } from '../clip/nearest-format';
import type { ClipReader } from '../clip/types';
import { y4mWriter } from './y4m';
import { formatHeader, Y4M_FORMATS } from './y4m-header';

export function plainMethod(
  container: 'raw' | 'y4m',
  wanted: Picture,
  like: ClipReader | undefined,
  signal: AbortSignal | undefined,
): Method {
  const isRaw = container === 'raw';
  const contents = like?.source?.contents;
  return {
    codec: container,
    picture: isRaw
      ? wanted
      : completeOutput({ format: nearestFormat(wanted.format, Y4M_FORMATS) }, wanted),
    holdsTimes: false,
    carriesSound: false,
    async open(location, facts) {
      const writer = await openWriter(location, { signal });
      return isRaw ? writer : y4mWriter(writer, facts);
    },
    async review(_, facts) {
      const isTagged = !isRaw && formatHeader(facts).includes('XCICP');
      const leftOut = [
        ...(contents ? contents.tracks.map(trackInWords) : []),
        ...(contents ? missingFrom(undefined, contents) : []),
        ...(facts.hdr ? ['the HDR metadata'] : []),
        ...(isRaw || isTagged ? [] : ['the colour tags']),
      ];
      return { leftOut, isTagged };
    },
  };
}
