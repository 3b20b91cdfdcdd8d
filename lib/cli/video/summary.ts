import { colourNames, describeFormat, resolvePicture, type ClipFacts } from '../../video/index';
import { rateInWords } from '../../video/io/clip/ratio';
import { table, type Report } from '../report';

type Clip = ClipFacts & { name: string; isTagged?: boolean };

interface Outcome {
  input: Clip;
  output: Clip;
  devices: string[];
  frames: number;
  seconds: number;
  notes: string[];
}

/** The preset's name, if there is one. */
function colourOf({ picture }: ClipFacts): string {
  const count = describeFormat(picture.format).sampling === 'rgb' ? 2 : 3;
  const tags = (colour: object): string => Object.values(colour).slice(0, count).join();
  const own = tags(picture.colour);
  const matches = (colour: (typeof colourNames)[number]): boolean =>
    tags(resolvePicture({ ...picture, colour }).colour) === own;
  return colourNames.find(matches) ?? own;
}

function inWords(clip: Clip): string {
  const { name, codec, picture, rate, fieldOrder } = clip;
  const facts = [
    `${picture.width}x${picture.height} ${picture.format}`,
    `${colourOf(clip)}${clip.isTagged === false ? ' (not tagged)' : ''}`,
    `${picture.range} range`,
    rate && rateInWords(rate),
    fieldOrder !== 'progressive' && fieldOrder,
  ];
  return `${name} (${codec}): ${facts.filter(Boolean).join(', ')}`;
}

function asData({
  name,
  codec,
  picture,
  rate,
  aspect,
  fieldOrder,
  rotation,
  hdr,
  isTagged,
}: Clip): object {
  return { name, codec, ...picture, isTagged, hdr, rate, aspect, fieldOrder, rotation };
}

export function summarise({ input, output, devices, frames, seconds, notes }: Outcome): Report {
  const framesPerSecond = frames / seconds;
  const text = table([
    ['Input', inWords(input)],
    ['Output', inWords(output)],
    ...devices.map((name) => ['Device', name]),
    [
      'Done',
      `${frames} frame${frames === 1 ? '' : 's'} in ${seconds.toFixed(2)} s, ${framesPerSecond.toFixed(1)} frames a second`,
    ],
  ]);
  const clips = { input: asData(input), output: asData(output) };
  return { ok: true, data: { frames, seconds, framesPerSecond, ...clips, devices, notes }, text };
}
