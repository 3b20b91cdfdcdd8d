// The usual guess, for colour that a file does not state.
import type { ColourTags } from '../../picture/colours';
import { describeFormat } from '../../picture/formats';
import type { Description } from './description';

type Tags = Required<ColourTags>;
/** With a name that users know. */
type Usual = Tags & { name: string };

const HD = { name: 'bt709', primaries: 'bt709', transfer: 'bt709', matrix: 'bt709' };
const WIDE = { name: 'bt2020', primaries: 'bt2020', transfer: 'bt2020-10', matrix: 'bt2020nc' };
const LINES_625 = { name: 'bt601', primaries: 'bt470bg', transfer: 'smpte170m', matrix: 'bt470bg' };
const LINES_525 = {
  name: 'bt601-525',
  primaries: 'smpte170m',
  transfer: 'smpte170m',
  matrix: 'smpte170m',
};
const SRGB = { name: 'srgb', primaries: 'bt709', transfer: 'iec61966-2-1' };

/** The tags that are there count for more than the size. */
function usualTags({ format, width, height, tags = {} }: Description, isImage: boolean): Usual {
  const said = Object.values(tags).join();
  const { sampling, depth } = describeFormat(format);
  if (/bt2020|smpte2084|arib/.test(said)) return WIDE;
  if (sampling === 'rgb') return { ...(depth === 10 || depth === 12 ? HD : SRGB), matrix: 'gbr' };
  if (isImage) return { ...SRGB, matrix: 'bt470bg' };
  if (said.includes('bt709') || Math.max(width, height) >= 1280 || Math.min(width, height) > 576)
    return HD;
  if ([576, 288].includes(height)) return LINES_625;
  if ([480, 486].includes(height) && width <= 720) return LINES_525;
  // Other small pictures were made on computers, whose encoders use BT.601's matrix.
  return { ...HD, name: "bt709 with bt601's matrix", matrix: 'smpte170m' };
}

/** What a file with no tags is taken for. */
export function usualColour(
  frames: Pick<Description, 'format' | 'width' | 'height'>,
  isImage: boolean,
): Tags {
  const { format, width, height } = frames;
  return completeTags({ format, width, height }, isImage).colour;
}

/** `guess` says in words what was filled in, unless that is the rule for the kind of file. */
export function completeTags(
  description: Description,
  isImage: boolean,
): { colour: Tags; guess?: string } {
  const usual = usualTags(description, isImage);
  const keys = ['primaries', 'transfer', 'matrix'] as const;
  const [primaries, transfer, matrix] = keys.map((key) => description.tags?.[key] ?? usual[key]);
  const colour = { primaries: primaries!, transfer: transfer!, matrix: matrix! };
  const missing = keys.filter((key) => description.tags?.[key] === undefined);
  if (isImage || missing.length === 0) return { colour };
  const isTagged = keys.some((key) => !missing.includes(key) && colour[key] !== 'gbr');
  const guess = isTagged ? missing.map((key) => `${key} ${colour[key]}`).join(' and ') : usual.name;
  return { colour, guess };
}
