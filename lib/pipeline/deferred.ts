// All that the functions of index.ts need once they are used.
export { openReader } from './files/reader';
export { openWriter } from './files/writer';
export { checkSignal } from './options';
