// A movie, an image or a sequence, as FFmpeg writes it.
import { stat } from 'node:fs/promises';
import { sameLight, sameMatrix } from '../../picture/colours';
import { describeFormat } from '../../picture/formats';
import { resolvePicture, type Picture } from '../../picture/picture';
import { missingFrom, trackInWords, type Contents } from '../clip/contents';
import type { Warn } from '../clip/description';
import { wrong } from '../clip/errors';
import { markOf } from '../clip/mark';
import type { Cut, Method } from '../clip/method';
import { clipKind, extensionOf } from '../clip/names';
import { laterTimecode } from '../clip/timecode';
import type { ClipFacts, ClipReader, Ratio } from '../clip/types';
import { usualColour } from '../clip/untagged';
import { Sequence } from '../images/sequence';
import { stateColour } from '../images/stated-colour';
import { chooseTracks, tagArguments, trackArguments, type Carrying } from './carrying';
import { urlOf } from './child';
import { MARK_KEY } from './contents';
import { startEncoder } from './encoder';
import { chooseEncoder, choosePicture, type Choice, type Wishes } from './encoders';
import { fourCcOf } from './matroska';
import { askInstallation, type Installation, type Release } from './releases';
import { reviewFile } from './review';
import { setRotation } from './rotation';
import { encoderParameters, pictureArguments, proResHdrArguments } from './stating';
import { UserOptions } from './user-options';

interface Request extends Omit<Wishes, 'extension' | 'inputCodec'> {
  name: string;
  like: ClipReader | undefined;
  encoderOptions: readonly string[];
  /** For a sequence. */
  firstNumber: number | undefined;
  signal: AbortSignal | undefined;
  warn: Warn;
}

const HOLDS_TIMES = /^(mov|mp4|m4v|3gp|mkv|webm|nut|ts|mts|m2ts|flv|gif)$/;
/** Their streams have one of a few rates. */
const EVEN_ENCODERS = /^(mpeg[12]video|dvvideo|libtheora)$/;
const IS_MOV = /^(mov|mp4|m4v)$/;
const LEAST_TICKS_A_SECOND = 10_000;

/** Fine enough for any time, and exact for evenly spaced ones. */
function timeBaseArguments(rate: Ratio, codec: string, release: Release): string[] {
  // MPEG-4's clock cannot be so fine.
  if (release.lastFrameArguments && codec !== 'mpeg4') return release.lastFrameArguments(rate);
  let [ticks] = rate;
  while (ticks < LEAST_TICKS_A_SECOND) ticks *= 2;
  return ['-enc_time_base:v', `1/${ticks}`];
}

function isUsualColour(picture: Picture, isImage: boolean): boolean {
  const { colour } = resolvePicture({ ...picture, colour: usualColour(picture, isImage) });
  return (
    sameLight(colour, picture.colour) &&
    (colour.matrix === 'gbr' || sameMatrix(colour, picture.colour))
  );
}

function imageMethod(request: Request, choice: Choice, user: UserOptions): Method {
  const { name, like, firstNumber, warn } = request;
  const extension = extensionOf(name);
  const isSequence = firstNumber !== undefined;
  const statesColour = /^(png|dpx)$/.test(extension);
  return {
    codec: user.encoder ?? extension,
    picture: choice.picture,
    holdsTimes: false,
    carriesSound: false,
    async open(location, facts) {
      const sequence = isSequence ? Sequence.of(location) : undefined;
      const naming = sequence
        ? ['-f', 'image2', '-start_number', `${firstNumber}`]
        : extension === 'webp'
          ? []
          : ['-update', '1'];
      const args = [
        ...[...pictureArguments(facts, user), ...naming, ...choice.options],
        // Its default would make one animation.
        ...(sequence && extension === 'webp' ? ['-c:v', 'libwebp'] : []),
        ...[...user.rest, '-y', sequence ? `file:${sequence.pattern}` : urlOf(location as string)],
      ];
      const kind = sequence ? 'sequence' : 'image';
      const writer = startEncoder({
        name,
        facts,
        kind,
        isTimed: false,
        hasAlpha: !request.isOpaque,
        args,
        soundCodecs: [],
        warn,
      });
      async function close(): Promise<void> {
        await writer.close();
        const paths = sequence
          ? (await sequence.numbers()).map((at) => sequence.pathAt(at))
          : [location as string];
        for (const path of statesColour ? paths : [])
          if ((await stat(path)).isFile()) await stateColour(path, facts.picture);
      }
      return { ...writer, close };
    },
    async review(_, { picture }) {
      // Nobody expects sound in one image.
      const contents = isSequence ? like?.source?.contents : undefined;
      const isUnderstood = statesColour || extension === 'exr' || isUsualColour(picture, true);
      const leftOut = [
        ...(contents
          ? [...contents.tracks.map(trackInWords), ...missingFrom(undefined, contents)]
          : []),
        ...(isUnderstood ? [] : ['the colour tags']),
      ];
      return { leftOut, isTagged: statesColour };
    },
  };
}

function timecodeOf(
  like: ClipReader | undefined,
  { rate }: ClipFacts,
  cut: Cut,
): string | undefined {
  const { timecode, lead = 0 } = like?.source?.contents ?? {};
  if (!timecode) return undefined;
  const firstTime = Math.max(like!.source!.firstTime, cut.start);
  return laterTimecode(timecode, firstTime - lead, [like!.source!.rate ?? rate!, rate!]);
}

/** A library may be built for 8 bits alone, and FFmpeg would then drop the others in silence. */
async function chooseInstalled(
  request: Request & Wishes,
  { hasEncoder }: Installation,
  user: UserOptions,
): Promise<Choice | undefined> {
  const listed = new Map<string, string[]>();
  const takes = (name: string, format: string): boolean =>
    listed.get(name)?.includes(format) ?? hasEncoder(name);
  for (;;) {
    const choice = chooseEncoder(request, takes, user);
    const { name = '', picture } = choice ?? {};
    if (!name.startsWith('lib') || listed.has(name) || describeFormat(picture!.format).depth === 8)
      return choice;
    const { pixelFormats } = await askInstallation(name, `write ${request.name}`, request.signal);
    listed.set(name, pixelFormats);
  }
}

export async function planEncoding(request: Request): Promise<Method> {
  const { name, like, signal, warn } = request;
  const [extension, user] = [extensionOf(name), new UserOptions(request.encoderOptions)];
  if (['m3u8', 'mpd'].includes(extension))
    throw wrong('output', 'one file', `the playlist ${name}`);
  const wishes = { ...request, extension, inputCodec: like?.codec };
  // An image needs no answer from FFmpeg, and should come quickly.
  if (clipKind(name) === 'image')
    return imageMethod(
      request,
      chooseEncoder(wishes, () => false)!,
      user,
    );

  const ffmpeg = await askInstallation(user.encoder, `write ${name}`, signal);
  const choice =
    user.encoder === undefined
      ? await chooseInstalled(wishes, ffmpeg, user)
      : choosePicture(wishes, ffmpeg.pixelFormats, user);
  if (!choice)
    throw wrong('encoderOptions', `an encoder, since FFmpeg has no usual one for ${name}`, 'none');
  const codec = user.encoder ?? choice.name ?? extension;
  const holdsTimes =
    HOLDS_TIMES.test(extension) && !EVEN_ENCODERS.test(codec) && !!fourCcOf(choice.picture.format);
  const contents: Contents | undefined = like?.source?.contents;
  const carrying: Carrying | undefined =
    contents && like?.path !== undefined
      ? {
          contents,
          path: like.path,
          extension,
          isUntimed: !HOLDS_TIMES.test(extension),
          hasSound: !!like.sound,
          user,
        }
      : undefined;
  const { kept, leftOut } = carrying ? chooseTracks(carrying) : { kept: [], leftOut: [] };
  const sound = kept.filter(({ kind }) => kind === 'sound');
  const isMov = IS_MOV.test(extension);

  async function argumentsOf(path: string, facts: ClipFacts, cut: Cut): Promise<string[]> {
    const tracks = carrying && trackArguments(kept, carrying, ffmpeg, cut);
    const timing = [
      ...ffmpeg.everyFrame,
      ...(holdsTimes ? timeBaseArguments(facts.rate!, codec, ffmpeg) : []),
    ];
    const mark = /^(avi|nut)$/.test(extension) ? markOf(facts.picture) : undefined;
    return [
      ...[...(tracks?.input ?? []), '-map', '0:v', ...(tracks?.output ?? [])],
      ...tagArguments({
        ...contents?.tags,
        timecode: timecodeOf(like, facts, cut),
        [MARK_KEY]: mark,
      }),
      // A user's own rate leaves it to FFmpeg to drop and repeat.
      ...(user.has(/^-(r|vsync|fps_mode)(:v)?$/) ? [] : timing),
      ...pictureArguments(facts, user),
      ...(choice!.name ? ['-c:v', choice!.name] : []),
      ...[...choice!.options, ...encoderParameters(codec, facts, user)],
      ...(codec === 'prores' && ffmpeg.dropsProResHdr ? proResHdrArguments(facts) : []),
      // Apple's players take no other tag.
      ...(isMov && /hevc|265/.test(codec) ? ['-tag:v', 'hvc1'] : []),
      ...(isMov && extension !== 'mov' && (await stat(path)).isFile()
        ? ['-movflags', '+faststart']
        : []),
      ...[...user.rest, '-y', urlOf(path)],
    ];
  }

  return {
    codec,
    picture: choice.picture,
    holdsTimes,
    carriesSound: sound.length > 0,
    cutsOnlyOutput: ffmpeg.misplacesInputLimit && (contents?.clock.earliest ?? 0) > 0,
    async open(location, facts, cut) {
      const args = await argumentsOf(location as string, facts, cut);
      const soundCodecs = sound.map((track) => track.codec);
      const writer = startEncoder({
        name,
        facts,
        kind: 'movie',
        isTimed: holdsTimes,
        floorsStart: isMov,
        hasAlpha: true,
        args,
        soundCodecs,
        warn,
      });
      const close = (): Promise<void> =>
        writer.close().then(() => setRotation(location as string, facts.rotation));
      return facts.rotation === 0 ? writer : { ...writer, close };
    },
    async review(location, facts) {
      const path = location as string;
      const expected = {
        facts,
        contents: user.has(/^-map_(metadata|chapters)/) ? undefined : contents,
        isUsualColour: choice.isUntagged && isUsualColour(facts.picture, false),
        isFiltered: user.joined('filters').length > 0,
      };
      const found = (await stat(path)).isFile() ? await reviewFile(path, expected) : undefined;
      return {
        leftOut: [...leftOut, ...(found?.leftOut ?? [])],
        isTagged: found?.isTagged ?? !choice.isUntagged,
      };
    },
  };
}
