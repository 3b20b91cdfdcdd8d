// Frames to FFmpeg, with all that must be said of them.
import { OpenCLError, type ByteWriter, type FileLocation } from '../../../index';
import { MATRICES, PRIMARIES, TRANSFERS } from '../../picture/tags';
import { describeFormat } from '../../picture/formats';
import type { Picture } from '../../picture/picture';
import { wrong } from '../clip/errors';
import { clipKind, extensionOf } from '../clip/names';
import type { ClipFacts, ClipReader } from '../clip/types';
import { ask, Child, everyFrame, releaseOf, urlOf } from './child';
import { chooseEncoder, choosePicture } from './encoders';
import { setRotation } from './rotation';
import { soundArguments } from './sound';

interface Request {
  name: string;
  wanted: Picture;
  like: ClipReader | undefined;
  encoderOptions: readonly string[];
  isFormatChosen: boolean;
  signal: AbortSignal | undefined;
}

/** How a file will be written. */
export interface Method {
  codec: string;
  picture: Picture;
  open: (location: FileLocation, facts: ClipFacts) => Promise<ByteWriter>;
}

const CODEC_OPTION = /^-(vcodec|(c|codec)(:v(:0)?)?)$/;
/** The largest term of an aspect that H.264 and HEVC can hold. */
const MAX_ASPECT_TERM = 65535;

function frameArguments({ picture, rate }: ClipFacts): string[] {
  const { format, width, height } = picture;
  return [
    ...(format === 'v210' ? ['-f', 'v210'] : ['-f', 'rawvideo', '-pixel_format', format]),
    ...['-video_size', `${width}x${height}`, '-framerate', rate!.join('/')],
    ...['-i', 'pipe:0'],
  ];
}

/** Some encoders take the tags from their options, and others from the frames. */
function tagArguments({ picture, aspect, fieldOrder }: ClipFacts): string[] {
  const { colour, format, chromaLocation } = picture;
  const { sampling } = describeFormat(format);
  const range = picture.range === 'full' ? 'pc' : 'tv';
  const tags = Object.entries({
    color_primaries: PRIMARIES[colour.primaries],
    color_trc: TRANSFERS[colour.transfer],
    colorspace: MATRICES[sampling === 'rgb' ? 'gbr' : colour.matrix],
  }).map(([key, { aliases }]) => [key, String(aliases[0])] as const);
  const fields = fieldOrder === 'progressive' ? 'prog' : fieldOrder;
  const filters = [
    `setparams=field_mode=${fields}:range=${range}:${tags.map((tag) => tag.join('=')).join(':')}`,
    ...(aspect ? [`setsar=${aspect.join('/')}:max=${MAX_ASPECT_TERM}`] : []),
    // Where FFmpeg changes the format for the encoder, it would also narrow the range.
    ...(range === 'pc' && sampling !== 'rgb' ? ['scale=in_range=pc:out_range=pc'] : []),
  ];
  return [
    ...['-vf', filters.join(), '-color_range', range],
    ...tags.flatMap(([key, value]) => [`-${key}`, value]),
    ...(sampling === '4:2:0' ? ['-chroma_sample_location', chromaLocation] : []),
    ...(fieldOrder === 'progressive' ? [] : ['-flags:v', '+ildct+ilme']),
  ];
}

function writerTo(child: Child, name: string, isImage: boolean): ByteWriter {
  const { stdin, stdout } = child.process;
  stdout.resume();
  let count = 0;
  return {
    async write(frame) {
      if (isImage && count++ > 0)
        throw wrong('frame', `only one for the image ${name}`, 'a second');
      const error = await new Promise((resolve) => stdin.write(frame, resolve));
      if (!error) return;
      await child.done;
      throw new OpenCLError('ERR_FFMPEG', `FFmpeg stopped before the last frame of ${name}`);
    },
    async close() {
      stdin.end();
      await child.done;
      // Some releases exit with success although the end of the file could not be written.
      if (/No space left|Error (writing|closing)/.test(child.log))
        throw new OpenCLError('ERR_FFMPEG', `FFmpeg could not write ${name}:${child.lastLines()}`);
    },
    abort: () => child.kill(),
  };
}

export async function planEncoding(request: Request): Promise<Method> {
  const { name, wanted, like, encoderOptions, signal } = request;
  const [extension, isImage, subject] = [
    extensionOf(name),
    clipKind(name) === 'image',
    `write ${name}`,
  ];
  if (['m3u8', 'mpd'].includes(extension))
    throw wrong('output', 'one file', `the playlist ${name}`);
  // An image needs neither answer, and should come quickly.
  const answer = isImage ? undefined : await ask('ffmpeg', ['-encoders'], subject, signal);
  const timing = answer ? everyFrame(releaseOf(answer.log)) : [];
  const codecAt = encoderOptions.findLastIndex((word) => CODEC_OPTION.test(word));
  const isInstalled = (encoder: string): boolean =>
    answer?.output.includes(` ${encoder} `) ?? false;
  const choice =
    codecAt >= 0 && !isImage
      ? choosePicture(wanted, request.isFormatChosen)
      : chooseEncoder(extension, wanted, like?.codec, isInstalled);
  if (!choice)
    throw wrong('encoderOptions', `an encoder, since FFmpeg has no usual one for ${name}`, 'none');
  const isSilent = isImage || extension === 'gif' || encoderOptions.includes('-an');
  const sound = like && !isSilent ? soundArguments(like, extension) : undefined;
  return {
    codec: (codecAt >= 0 ? encoderOptions[codecAt + 1] : choice.name) ?? extension,
    picture: choice.picture,
    async open(location, facts) {
      const args = [
        ...['-nostdin', '-v', 'error', ...frameArguments(facts), ...(sound?.input ?? [])],
        ...['-map', '0:v', ...(sound?.output ?? []), ...timing],
        ...tagArguments(facts),
        ...(choice.name ? ['-c:v', choice.name] : []),
        ...choice.options,
        ...(isImage && extension !== 'webp' ? ['-update', '1'] : []),
        ...[...encoderOptions, '-y', urlOf(location as string)],
      ];
      const writer = writerTo(new Child('ffmpeg', args, subject), name, isImage);
      const close = (): Promise<void> =>
        writer.close().then(() => setRotation(location as string, facts.rotation));
      return facts.rotation === 0 ? writer : { ...writer, close };
    },
  };
}
