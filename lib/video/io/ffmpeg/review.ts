// Asks a finished file what it holds, since containers drop what they cannot hold in silence.
import { missingFrom, type Contents } from '../clip/contents';
import type { Review } from '../clip/method';
import { valueOf } from '../clip/ratio';
import type { ClipFacts } from '../clip/types';
import { describeContents } from './contents';
import { describeFrames } from './frames';
import { probe, probeStreams } from './probe';

export interface Expected {
  facts: ClipFacts;
  contents: Pick<Contents, 'chapters' | 'tags' | 'timecode'> | undefined;
  /** Its colour is the one that is guessed for such a file, so that it needs no tags. */
  isUsualColour: boolean;
  /** The user's filters may have changed the aspect or the fields on purpose. */
  isFiltered: boolean;
}

export async function reviewFile(path: string, expected: Expected): Promise<Review | undefined> {
  const { facts, contents, isUsualColour, isFiltered } = expected;
  // The metadata and the fields may be stated only in the frames.
  const isInterlaced = facts.fieldOrder !== 'progressive';
  const asking = facts.hdr || isInterlaced ? probe(path) : probeStreams(path);
  const report = await asking.catch(() => undefined);
  if (!report) return undefined;
  const { tags = {}, hdr, aspect, fieldOrder } = describeFrames(report);
  const isTagged = tags.primaries !== undefined && tags.transfer !== undefined;
  const isSquare = valueOf(facts.aspect ?? [1, 1]) === 1;
  const lacks = {
    'the colour tags': !isTagged && !isUsualColour,
    'the mastering display': facts.hdr?.mastering && !hdr?.mastering,
    'the light levels': facts.hdr?.maxCll && !hdr?.maxCll,
    "the pixels' aspect": !isFiltered && !isSquare && valueOf(aspect ?? [1, 1]) === 1,
    'the field order': !isFiltered && isInterlaced && fieldOrder === 'progressive',
  };
  const leftOut = [
    ...(contents ? missingFrom(describeContents(report), contents) : []),
    ...Object.entries(lacks).flatMap(([words, isLacking]) => (isLacking ? [words] : [])),
  ];
  return { leftOut, isTagged };
}
