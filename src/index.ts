export type * from './contracts/index.js';
export { demoSeries } from './demo.js';
export * from './design/index.js';
export * from './draws/index.js';
export { CancelledError, InputError, WorkerError } from './errors.js';
export * from './forecast/index.js';
export { limits } from './limits.js';
export { Random } from './numerics/index.js';
export { checkChoice, checkInteger, checkNumber, checkOptions, type Bounds } from './options.js';
export * from './priors/index.js';
export * from './queue/index.js';
export * from './realized/index.js';
export {
  blocking,
  checkSeed,
  defineTask,
  inline,
  interruptible,
  loadModel,
  portable,
  reviewed,
  RUN_OPTIONS,
  sample,
  SAMPLE_OPTIONS,
  secondsLeft,
  settingsFor,
  withExecutor,
  stoppedAfter,
  unlessLate,
  withinLimit,
  withWarnings,
  workerPool,
} from './run/index.js';
export {
  appendSeries,
  garmanKlass,
  parkinson,
  readManySeries,
  readNumbers,
  indexOfMoment,
  readSeries,
  loggedSeries,
  selectedRow,
  sliceSeries,
  timingOf,
  toSeries,
  type Clock,
  type NumberTable,
  type ReadOptions,
  type Series,
  type SeriesEntry,
  type SeriesLike,
  type SeriesOptions,
  type SeriesSource,
  type Timing,
} from './series/index.js';
export {
  findRun,
  fitAndSave,
  openFit,
  openRun,
  restoreModel,
  resumeRun,
  reviseRun,
  saveFile,
  saveRun,
  type FitAndSaveOptions,
  type RestoreOptions,
  type ResumeOptions,
  type RunChanges,
  type RunContents,
  type SavedModel,
  type SavedRun,
  type SaveOptions,
} from './store/index.js';
export { csvLine, printable, type CsvCell } from './text.js';
