// The commands, which main.ts loads once it has set the drivers loading.
export { check } from './check';
export { devices } from './devices';
export { doctor } from './doctor';
export { parseVideoArguments } from './video/arguments';
export { video } from './video/video';
