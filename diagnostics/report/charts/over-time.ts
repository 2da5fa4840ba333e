import * as Plot from '@observablehq/plot';
import { COLOURS, type Chart } from './chart.js';
import { SPAN, thinBand, thinLine, type Position } from './thinning.js';
import { timeAxis, type Timeline } from './time-axis.js';

/** Lines through time, over an optional band. */
export interface TimeChart extends Omit<Chart, 'plot'> {
  timeline: Timeline;
  /** The row of each value. By default, values end on the timeline's last row. */
  rows?: number[];
  /** The width of the stretches of which only the extremes are drawn. Default: 1. */
  pixels?: number;
  band?: [lower: ArrayLike<number>, upper: ArrayLike<number>];
  lines: [values: ArrayLike<number>, style: Plot.LineOptions][];
  y?: Plot.ScaleOptions;
  /** Further marks, behind the lines and in front of them. */
  under?: Plot.Markish;
  over?: Plot.Markish;
}

export function timeChart(chart: TimeChart): Chart {
  const { timeline, rows, pixels = 1, band, lines, y, under, over } = chart;
  const rowsOf =
    ({ length }: ArrayLike<number>) =>
    (i: number) =>
      rows?.[i] ?? timeline.last - length + 1 + i;
  return {
    ...chart,
    plot(width) {
      const most = width / pixels;
      const spans = band && thinBand(...band, rowsOf(band[0]), most);
      return {
        x: timeAxis(timeline, width),
        y,
        marks: [
          under,
          spans && Plot.areaY(spans, { ...SPAN, fill: COLOURS.paleBlue }),
          lines.map(([values, style]) => line(values, rowsOf(values), most, style)),
          over,
        ],
      };
    },
  };
}

/** By default it is thinner where its points are crowded. */
export function line(
  values: ArrayLike<number>,
  x: Position,
  most: number,
  style: Plot.LineOptions,
): Plot.Markish {
  const strokeWidth = values.length < most / 2 ? 1.3 : 0.8;
  return Plot.line(thinLine(values, x, most), { strokeWidth, ...style });
}
