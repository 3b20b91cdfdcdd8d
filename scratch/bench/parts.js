/**
 * The parts of `npm run bench`, in order, with their modules. A module exports
 * `async measure(names)`, where `names` picks some of its work, or is undefined for all. It returns:
 *
 * - `data`, which becomes results/PART.json;
 * - `tables`: Markdown, by the NAME in the manual's `<!-- npm run bench: NAME -->`;
 * - `targets`, from `atLeast` and `atMost` of tables.js;
 * - `files`, if it has any: more text for results/, by file name.
 */
module.exports = {
  clips: './video-clips',
  planes: './planes',
  shades: './shades',
  transitions: './transitions',
  gpu: './gpu',
  compute: './compute',
  measure: './measure',
  preview: './preview',
  video: './video',
  streams: './streams',
  paced: './paced',
  comparison: './comparison',
  overheads: './overheads',
};
