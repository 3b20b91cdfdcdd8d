import { colourNames, describeFormat, resolvePicture, type ClipFacts } from '../../video/index';
import { table, type Report } from '../report';

interface Outcome {
  input: ClipFacts & { name: string };
  output: ClipFacts & { name: string };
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

function inWords(clip: Outcome['input']): string {
  const { name, codec, picture, rate, fieldOrder } = clip;
  const facts = [
    `${picture.width}x${picture.height} ${picture.format}`,
    colourOf(clip),
    `${picture.range} range`,
    rate && `${Number((rate[0] / rate[1]).toFixed(3))} frames a second`,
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
}: Outcome['input']): object {
  return { name, codec, ...picture, rate, aspect, fieldOrder, rotation };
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
