// The npm package gl-transitions, which `prepareReferences` installs.
const { scene } = require('./pictures');

/** Twice two primes, so that few centres lie on a shader's own grid, and enough columns for noise to even out. */
const SIZE = { width: 314, height: 178, zoom: 4 };

const loadTransitions = () => require(process.env.NODENCL_TRANSITIONS);

/** The two clips' pictures, and one of another size for each texture. */
function picturesFor({ glsl }, from = scene(0, SIZE), to = scene(1, SIZE)) {
  const textures = [...glsl.matchAll(/^\s*uniform sampler2D (\w+)/gm)];
  const texture = ([, name]) => [name, scene(2, { width: 31, height: 20 })];
  return { from, to, ...Object.fromEntries(textures.map(texture)) };
}

module.exports = { loadTransitions, picturesFor };
