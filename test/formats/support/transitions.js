// The npm package gl-transitions, which `prepareReferences` installs.
const { scene } = require('./pictures');

const loadTransitions = () => require(process.env.NODENCL_TRANSITIONS);

/** The two clips' pictures, and one of another size for each texture. */
function picturesFor({ glsl }, from = scene(0), to = scene(1)) {
  const textures = [...glsl.matchAll(/^\s*uniform sampler2D (\w+)/gm)];
  const texture = ([, name]) => [name, scene(2, { width: 31, height: 20 })];
  return { from, to, ...Object.fromEntries(textures.map(texture)) };
}

module.exports = { loadTransitions, picturesFor };
