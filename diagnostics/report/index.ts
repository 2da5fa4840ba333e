export { plots, renderReport, writeReport } from './report.js';
export type { Reportable, ReportOptions, SvgPlot } from './report.js';
