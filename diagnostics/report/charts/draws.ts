import * as Plot from '@observablehq/plot';
import { pooled, type Quantity } from 'breakwise';
import { countBelow, quantileOfSorted, sorted } from 'breakwise/numerics';
import { autocorrelation } from '../../convergence/index.js';
import { evenly } from '../../summary/index.js';
import { round } from '../wording.js';
import { COLOURS, DASHED, LINES, type Chart } from './chart.js';
import { thinLine } from './thinning.js';
import { wholeTicks } from './time-axis.js';

const RANK_BINS = 20;
const HISTOGRAM_BINS = 36;
const LAGS = 30;
const HEIGHT = 150;

/** What a sampler's chains and draws are called. */
export interface Terms {
  chain: string;
  draw: string;
}

/** Trace, rank and autocorrelation plots of one quantity, whose draws are finite. */
export function mixingCharts(quantity: Quantity, terms: Terms): Chart[] {
  const shares = rankShares(quantity, RANK_BINS);
  const shown = chainsToShow(shares);
  const correlations = autocorrelation(quantity.chains, LAGS) ?? [];
  return [
    traceChart(quantity, shown, terms),
    rankChart(quantity.name, shares, shown, terms),
    correlationChart(
      `autocorrelation ${quantity.name}`,
      `Autocorrelation: ${quantity.name}`,
      correlations.slice(1),
    ),
  ];
}

/**
 * The share of each chain's draws in each bin of the pooled ranks. Tied draws are spread evenly
 * over their ranks, so that a count's histogram is flat too when the chains agree.
 */
export function rankShares(quantity: Quantity, bins: number): number[][] {
  const all = sorted(pooled(quantity));
  return quantity.chains.map((chain) => {
    const own = sorted(chain);
    const below = Array.from({ length: bins + 1 }, (_, edge) => {
      const rank = (edge * all.length) / bins;
      const value = all[Math.min(Math.floor(rank), all.length - 1)];
      const [[from, ties], [ownFrom, ownTies]] = [tiesOf(all, value), tiesOf(own, value)];
      return ownFrom + (ownTies * (rank - from)) / ties;
    });
    return below.slice(1).map((upTo, bin) => (upTo - below[bin]) / chain.length);
  });
}

function tiesOf(ascending: Float64Array, value: number): [from: number, count: number] {
  const from = countBelow(ascending, value);
  let to = from;
  while (ascending[to] === value) to++;
  return [from, to - from];
}

/** As many chains as can be told apart, always with the two that lie lowest and highest. */
function chainsToShow(shares: number[][]): number[] {
  const heights = shares.map((own) => own.reduce((total, share, bin) => total + share * bin, 0));
  const order = [...shares.keys()].sort((a, b) => heights[a] - heights[b]);
  return evenly(order, LINES.length).sort((a, b) => a - b);
}

function traceChart({ name, chains }: Quantity, shown: number[], terms: Terms): Chart {
  return {
    name: `trace ${name}`,
    title: `Trace: ${name}`,
    size: 'small',
    height: HEIGHT,
    plot: (width) => ({
      x: { ...wholeTicks(1, chains[0].length, width), label: terms.draw },
      marks: shown.map((chain, k) => {
        const points = thinLine(chains[chain], (i) => i + 1, width / 3);
        return Plot.line(points, {
          stroke: LINES[k].colour,
          strokeWidth: 0.6,
          strokeOpacity: 0.75,
        });
      }),
    }),
  };
}

function rankChart(name: string, shares: number[][], shown: number[], terms: Terms): Chart {
  const bars = shown.flatMap((chain, k) =>
    shares[chain].map((share, bin) => ({ chain, share, bin, colour: LINES[k].colour })),
  );
  return {
    name: `ranks ${name}`,
    title: `Ranks: ${name}`,
    size: 'small',
    height: HEIGHT,
    plot: () => ({
      x: { domain: [0, RANK_BINS], ticks: [], label: 'lowest to highest' },
      y: { axis: null, grid: false, zero: true },
      fy: {
        label: null,
        padding: 0.15,
        tickFormat: (chain: number) => `${terms.chain} ${chain + 1}`,
      },
      marginLeft: 62,
      marks: [
        Plot.rectY(bars, {
          ...{ fy: 'chain', x1: 'bin', x2: ({ bin }) => bin + 0.92 },
          ...{ y: 'share', fill: 'colour' },
        }),
        Plot.ruleY([1 / RANK_BINS], { stroke: COLOURS.grey, strokeDasharray: DASHED }),
      ],
    }),
  };
}

/** Correlations from lag 1 on: on a fixed scale, or on their own within ± `bound`. */
export function correlationChart(
  name: string,
  title: string,
  correlations: number[],
  bound?: number,
): Chart {
  const points = correlations.map((correlation, i) => [i + 1, correlation]);
  return {
    name,
    title,
    size: 'small',
    height: HEIGHT,
    plot: (width) => ({
      x: { ...wholeTicks(0, points.length + 1, width), label: 'lag' },
      y: bound ? { nice: true } : { domain: [Math.min(0, ...correlations), 1], ticks: 2 },
      marks: [
        bound ? Plot.rect([0], { y1: -bound, y2: bound, fill: COLOURS.faint }) : null,
        Plot.ruleY([0], { stroke: COLOURS.grey }),
        Plot.ruleX(points, { x: '0', y: '1', stroke: COLOURS.blue, strokeWidth: 4 }),
      ],
    }),
  };
}

/** A histogram of the central 99.8% of finite draws, darker within the 90% interval. */
export function posteriorChart(quantity: Quantity, over?: Plot.Markish): Chart {
  const all = sorted(pooled(quantity));
  const [low, q05, q95, high] = [0.001, 0.05, 0.95, 0.999].map((p) => quantileOfSorted(all, p));
  const isCount = all.every(Number.isInteger);
  const step = isCount
    ? Math.ceil((high - low + 1) / HISTOGRAM_BINS)
    : (high - low) / HISTOGRAM_BINS;
  const start = isCount ? Math.floor(low) - 0.5 : low;
  const bars = Array.from({ length: Math.ceil((high - start) / step) }, (_, k) => {
    const [from, to] = [start + k * step, start + (k + 1) * step];
    const colour = to > q05 && from < q95 ? COLOURS.blue : COLOURS.midBlue;
    return { from, to, colour, draws: countBelow(all, to) - countBelow(all, from) };
  });
  return {
    name: `posterior ${quantity.name}`,
    title: quantity.name,
    size: 'small',
    height: 120,
    plot: () => ({
      x: { ticks: 3, tickFormat: round },
      y: { axis: null, grid: false },
      ...{ marginLeft: 24, marginRight: 24 },
      marks: [
        Plot.rectY(bars, { x1: 'from', x2: 'to', y: 'draws', fill: 'colour', insetRight: 0.6 }),
        Plot.ruleY([0], { stroke: COLOURS.grey }),
        over,
      ],
    }),
  };
}
