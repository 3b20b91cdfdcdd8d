// What a report says of all besides the frames, in our terms.
import type { Clock, Contents, Track } from '../clip/contents';
import { parseMark } from '../clip/mark';
import { hasAlpha } from './frames';
import { isImage, numberOf, sideData, type Fields, type Report } from './probe';

/** Where AVI and NUT have our mark of colour. AVI knows it as keywords. */
export const MARK_KEY = 'IKEY';

const KINDS: Partial<Record<string, Track['kind']>> = {
  audio: 'sound',
  subtitle: 'subtitle',
  attachment: 'attachment',
};
/** These describe the container or its writer, and would be untrue of another. */
const OWN_TAGS =
  /^(encoder|software|(major|compatible)_brands?|minor_version|duration|timecode|location-\w+|.*(uid|umid|_ul)|(company|product|application|toolkit)_\w+|modification_date|has[a-z]+|canseektoend|(audio|video|data)size|last\w*(timestamp|location)|metadata(creator|date)|audiodelay)$/;
const APPLE_PLACE = 'com.apple.quicktime.location.iso6709';
/** Side data, and what it is in words. */
const UNCARRIED = [
  [/^DOVI|Dolby Vision/, 'the Dolby Vision metadata'],
  [/SMPTE2094/, 'the HDR10+ metadata'],
  [/Closed Captions/, 'closed captions'],
  [/^Spherical/, 'the 360-degree projection'],
] as const;

const lowerCased = (tags: Fields['tags']): Record<string, string> =>
  Object.fromEntries(Object.entries(tags ?? {}).map(([key, text]) => [key.toLowerCase(), text!]));

function trackOf(stream: Fields): Track[] {
  const kind = KINDS[stream.codec_type ?? ''];
  if (!kind) return [];
  const isKnown = (text: string | undefined): boolean => text !== undefined && text !== 'unknown';
  const isNamed = isKnown(stream.codec_name);
  const isDecodable = kind === 'sound' ? isKnown(stream.sample_fmt) : isNamed;
  const isEmpty = kind === 'sound' && !(Number(stream.sample_rate) && Number(stream.channels));
  const track: Track = {
    kind,
    index: Number(stream.index),
    codec: (isNamed ? stream.codec_name : (stream.tags?.filename ?? stream.codec_tag_string))!,
    start: numberOf(stream.start_time),
    state: isDecodable || kind === 'attachment' ? (isEmpty ? 'empty' : 'decodable') : 'opaque',
  };
  return [isEmpty && isNamed ? { ...track, state: 'empty' } : track];
}

function otherStreams({ streams, video, chapters }: Report): string[] {
  return streams.flatMap((stream) => {
    const { codec_type: type = '', codec_tag_string: tag, codec_name: codec = tag } = stream;
    // Timecode and chapters are carried in other ways, and a DVD's index is the container's own.
    const isCarried =
      tag === 'tmcd' || codec === 'dvd_nav_packet' || (tag === 'text' && chapters.length > 0);
    if (stream.index === video.index || type in KINDS || isCarried) return [];
    if (stream.disposition?.attached_pic) return ['a cover picture'];
    return [`${type === 'video' ? 'another video' : 'a data'} track (${codec})`];
  });
}

const firstTimestamp = ({ frame, video }: Report): number | undefined =>
  numberOf(frame.best_effort_timestamp_time) ?? numberOf(video.start_time);

function clockOf(report: Report): Clock {
  const { format_name: name = '', start_time: start } = report.format;
  const earliest = numberOf(start);
  const isStream = /^(mpegts|mpeg|ogg)$/.test(name);
  // What lies before zero only primes a sound decoder.
  const isPrimed = earliest !== undefined && earliest < 0 && !isStream;
  const stated = isPrimed ? 0 : (earliest ?? 0);
  // Frames may come before the stated start, as where an edit begins before any key frame.
  const origin = Math.min(firstTimestamp(report) ?? stated, stated);
  return { origin, earliest, isStream };
}

export function describeContents(report: Report): Contents {
  const { format, streams, chapters } = report;
  const { [APPLE_PLACE]: place, ...all } = lowerCased(format.tags);
  const tags = Object.entries({ ...(place && { location: place }), ...all }).filter(
    ([key, text]) => text.trim() && !OWN_TAGS.test(key) && !parseMark(text),
  );
  const clock = clockOf(report);
  const uncarried = UNCARRIED.filter(([type]) => sideData(report, type));
  return {
    tracks: streams.flatMap(trackOf),
    chapters: chapters.length,
    tags: isImage(report) ? {} : Object.fromEntries(tags),
    timecode: [format, ...streams].map((each) => lowerCased(each.tags).timecode).find(Boolean),
    others: [...otherStreams(report), ...uncarried.map(([, words]) => words)],
    clock,
    lead: Math.max((firstTimestamp(report) ?? clock.origin) - clock.origin, 0),
    isOpaque: !hasAlpha(report),
  };
}
