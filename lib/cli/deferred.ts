// The commands, which main.ts loads once it has set the drivers loading.
export { bench } from './bench/bench';
export { check } from './check';
export { devices } from './devices';
export { doctor } from './doctor';
export { measure, parseMeasureArguments } from './measure/measure';
export { measuredVideo } from './measure/steps';
export { parsePreviewArguments } from './preview/arguments';
export { preview } from './preview/preview';
export { parseVideoArguments } from './video/arguments';
