// Random chains against the same steps run one by one in float64. CHAIN_SEED and CHAIN_RUNS vary them.
const { suiteContext } = require('../video/support/context');
const { FORMATS, randomNumbers } = require('../video/support/pictures');
const { given } = require('../video/support/recipes');
const { FADE, GAIN, GRADE, look } = require('../video/support/shades');

const FIRST_SEED = Number(process.env.CHAIN_SEED ?? 1);
const RUNS = Number(process.env.CHAIN_RUNS ?? 20);

const INTEGER_FORMATS = Object.keys(FORMATS).filter((format) => format !== 'rgbaf32');
const SDR = ['bt709', 'bt709', 'bt601', 'srgb', 'bt2020'];

function randomChain(seed) {
  const random = randomNumbers(1 + ((seed * 2654435761) % 2147483646));
  const integer = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (choices) => choices[integer(0, choices.length - 1)];
  const words = [];
  const noted = (name, detail) => (words.push(`${name} ${JSON.stringify(detail)}`), detail);
  const newSource = (width, height, colour = pick(SDR)) => {
    const format = pick(INTEGER_FORMATS.filter((name) => name !== 'v210' || width % 2 === 0));
    return given(
      `source${words.length}`,
      ...noted('source', [`${format} ${colour}`, width, height]),
    );
  };
  // Off chroma's grid, a fused kernel has earlier steps make their chroma at the new places, which
  // is sharper than interpolating it afterwards, and so differs from one step after another.
  const offset = ({ steps }, most) => integer(0, most) & (steps.length > 0 ? ~1 : ~0);
  const domain = () => pick([{}, {}, { in: 'light' }]);

  const steps = {
    shade: (recipe) =>
      recipe.shade(
        { GAIN, GRADE, FADE }[noted('shade', pick(['GAIN', 'GRADE', 'FADE']))],
        noted('with', pick([{}, { in: 'signal' }])),
      ),
    lut: (recipe) => recipe.lut({ cube: { size: noted('lut', integer(2, 9)), at: look } }),
    scale: (recipe) =>
      recipe.scale(
        noted('scale', {
          width: integer(20, 150),
          height: integer(6, 24),
          filter: pick(['bilinear', 'bicubic', 'lanczos']),
        }),
      ),
    crop(recipe, { width, height }) {
      const [x, y] = [offset(recipe, width >> 2), offset(recipe, height >> 2)];
      return recipe.crop(
        noted('crop', {
          x,
          y,
          width: width - x - integer(0, 3),
          height: height - y - integer(0, 1),
        }),
      );
    },
    pad(recipe, { width, height }) {
      const [x, y] = [offset(recipe, 9), offset(recipe, 4)];
      return recipe.pad(
        noted('pad', {
          x,
          y,
          width: width + x + integer(0, 9),
          height: height + y + integer(0, 4),
        }),
      );
    },
    overlay: (recipe, { width, height }) =>
      recipe.overlay(
        newSource(integer(5, 60), integer(3, 12)),
        noted('overlay', {
          x: integer(-9, width - 2),
          y: integer(-2, height - 2),
          opacity: pick([1, 0.6]),
          ...domain(),
        }),
      ),
    mix: (recipe, { width, height }) =>
      recipe.mix(newSource(width, height), noted('mix', { amount: 0.3, ...domain() })),
  };

  const isHdr = random() < 0.25;
  let recipe = newSource(
    integer(20, 150),
    integer(8, 24),
    isHdr ? pick(['bt2100-pq', 'bt2100-hlg']) : undefined,
  );
  if (isHdr) recipe = recipe.toneMap(noted('toneMap', { to: 'bt709' }));
  for (let count = integer(2, 4); count > 0; count--)
    recipe = pick(Object.values(steps))(recipe, recipe.chain.picture);
  const output = noted('to', {
    format: pick(
      INTEGER_FORMATS.filter((name) => name !== 'v210' || recipe.chain.picture.width % 2 === 0),
    ),
    vectorWidth: pick([1, 4, 16]),
    ...pick([{}, {}, { colour: 'bt2020' }]),
  });
  const values = words.includes('shade "GAIN"') ? { gain: 0.9 } : {};
  return { title: words.join(', ').replaceAll('"', ''), recipe, output, values };
}

describe('video: random chains', function () {
  const context = suiteContext();

  for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
    const { title, recipe, output, values } = randomChain(seed);
    it(`${seed}: ${title}`, () => recipe.check(context, output, values));
  }
});
