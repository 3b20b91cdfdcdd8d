// What an image says of its colour that FFmpeg passes over, or gets wrong.
import { open, readFile, writeFile } from 'node:fs/promises';
import { curveOf, tagNumbers } from '../../picture/colours';
import type { Picture } from '../../picture/picture';
import type { Description, Found } from '../clip/description';
import { markOf, parseMark } from '../clip/mark';
import { extensionOf } from '../clip/names';
import { findProfile, tagsOfProfile } from './icc';
import { chunkOf, isPng, profileOfPng, withChunk } from './png';

type Stated = Pick<Found, 'tags' | 'colourDoubt'>;

/** A profile may follow the pixels, as in TIFF. */
const MAX_SEARCHED_BYTES = 2 ** 26;
const DPX = { creatorAt: 160, creatorBytes: 100, transferAt: 801 };
/** SMPTE 268's codes. */
const DPX_CODES = { userDefined: 0, density: 1, linear: 2, logarithmic: 3, bt709: 6 };

async function startOf(path: string): Promise<Buffer> {
  const file = await open(path);
  try {
    const start = Buffer.allocUnsafe(Math.min((await file.stat()).size, MAX_SEARCHED_BYTES));
    return start.subarray(0, (await file.read(start, 0, start.length, 0)).bytesRead);
  } finally {
    await file.close();
  }
}

function statedByDpx(file: Buffer, tags: Description['tags']): Stated {
  const creator = file.toString('latin1', DPX.creatorAt, DPX.creatorAt + DPX.creatorBytes);
  const transfer = file[DPX.transferAt];
  const mark = parseMark(creator);
  if (mark) return { tags: mark.tags };
  // FFmpeg calls whatever it writes linear.
  if (transfer === DPX_CODES.linear && creator.startsWith('Lavc'))
    return { tags: { matrix: 'gbr' } };
  const isLog = transfer === DPX_CODES.density || transfer === DPX_CODES.logarithmic;
  return { tags, colourDoubt: isLog ? 'is logarithmic, which only a LUT can undo' : undefined };
}

/** `tags` are FFmpeg's. For a movie, it is called only if FFmpeg has seen a profile. */
export async function statedColour(path: string, tags: Description['tags']): Promise<Stated> {
  const file = await startOf(path);
  if (/^(SDPX|XPDS)/.test(file.toString('latin1', 0, 4))) return statedByDpx(file, tags);
  const [primaries, transfer] = (isPng(file) ? chunkOf(file, 'cICP') : undefined) ?? [];
  if (transfer !== undefined) return { tags: { ...tags, primaries, transfer } };
  const profile = isPng(file) ? profileOfPng(file) : findProfile(file);
  if (!profile) return { tags };
  const known = tagsOfProfile(profile);
  if (known) return { tags: { ...tags, ...known } };
  return {
    tags,
    colourDoubt: 'has an ICC profile other than sRGB and Display P3, which is not applied',
  };
}

async function stateInDpx(path: string, picture: Picture): Promise<void> {
  const { colour } = picture;
  const is709 = colour.primaries === 'bt709' && curveOf(colour) === 'bt1886';
  const code = is709 ? DPX_CODES.bt709 : DPX_CODES.userDefined;
  const file = await open(path, 'r+');
  try {
    await file.write(markOf(picture).padEnd(DPX.creatorBytes, '\0'), DPX.creatorAt, 'latin1');
    const transfer = colour.transfer === 'linear' ? DPX_CODES.linear : code;
    await file.write(Buffer.of(transfer, code), 0, 2, DPX.transferAt);
  } finally {
    await file.close();
  }
}

async function stateInPng(path: string, { colour }: Picture): Promise<void> {
  // FFmpeg says sRGB itself, and a PNG that says nothing is taken for it.
  if (colour.primaries === 'bt709' && colour.transfer === 'iec61966-2-1') return;
  const file = await readFile(path);
  if (!isPng(file) || chunkOf(file, 'cICP')) return;
  const [primaries, transfer] = tagNumbers(colour);
  await writeFile(path, withChunk(file, 'cICP', Buffer.of(primaries!, transfer!, 0, 1)));
}

/** Makes a finished PNG or DPX state its colour. */
export async function stateColour(path: string, picture: Picture): Promise<void> {
  if (extensionOf(path) === 'png') await stateInPng(path, picture);
  if (extensionOf(path) === 'dpx') await stateInDpx(path, picture);
}
