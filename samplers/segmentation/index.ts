export { exactBreaks } from './draws.js';
export { logPriorInSample } from './in-sample.js';
export {
  segmentExactly,
  type Segmentation,
  type SegmentationOptions,
  type SegmentSource,
} from './segment.js';
export type { Segments } from './segments.js';
