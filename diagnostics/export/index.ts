export { exportFit, exportRun, type Exported, type ExportOptions } from './export.js';
