// All that clContext needs once it is used.
export { type DetectedDevice, detectSystemNow } from '../device/platform';
export { selectDevice } from '../device/selection';
export { noMemoryUse } from '../memory/pool';
export { copyBuffer, fillBuffer } from '../memory/transfers';
export { OpenContext } from './open-context';
export { createPipeline, createSharedPipeline } from '../pipeline/pipeline';
