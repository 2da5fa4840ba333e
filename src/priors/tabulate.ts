// Quadrature of a density whose location and scale are unknown. Panels grow geometrically away
// from zero, the ends and the mode, which resolves narrow peaks, poles and heavy tails alike.
import { InputError } from '../errors.js';
import { countBelow, gaussLegendre, invertIncreasing, logSumExp } from '../numerics/index.js';

type Curve = (x: number) => number;

export interface Table {
  /** The log of the integral of the unnormalised density. */
  logMass: number;
  cdf: Curve;
  quantile: Curve;
}

/** Panels reach from 2^−OCTAVES to 2^OCTAVES away from each anchor. */
const OCTAVES = 200;
const PANELS_PER_OCTAVE = 4;
/** A panel is halved until that moves less than this share of the whole mass. */
const TOLERANCE = 1e-12;
const MOST_PANELS = 100_000;

export function tabulate(name: string, logShape: Curve, lower: number, upper: number): Table {
  const anchors = [0, lower, upper].filter(Number.isFinite);
  const mode = modeAmong(logShape, knotsAround(anchors, lower, upper));
  const knots = knotsAround([...anchors, mode], lower, upper);
  const rough = knots.slice(1).map((b, i) => {
    return logShape((knots[i] + b) / 2) + Math.log(b - knots[i]);
  });
  const logRoughMass = logSumExp(rough);
  if (logRoughMass === -Infinity) {
    throw new InputError(`${name} has no mass that can be found. Give its support.`);
  }
  const outermost = Math.max(rough[0], rough[rough.length - 1]);
  if (!(outermost - logRoughMass < Math.log(1e-4))) {
    throw new InputError(`${name} is improper, or nearly so: its density must have a finite area.`);
  }

  const density: Curve = (x) => Math.exp(logShape(x) - logRoughMass);
  const { edges, below } = refine(density, knots);
  const mass = below[below.length - 1];
  const massBelow = (panel: number, x: number): number => {
    return below[panel] + gaussLegendre(density, edges[panel], Math.min(x, edges[panel + 1]));
  };
  return {
    logMass: logRoughMass + Math.log(mass),
    cdf: (x) => (x <= edges[0] ? 0 : Math.min(1, massBelow(intervalOf(edges, x), x) / mass)),
    quantile(p) {
      const panel = intervalOf(below, p * mass);
      return invertIncreasing((x) => massBelow(panel, x), p * mass, edges[panel], edges[panel + 1]);
    },
  };
}

function knotsAround(anchors: number[], lower: number, upper: number): number[] {
  const knots = new Set(anchors);
  for (let octave = -OCTAVES; octave <= OCTAVES; octave += 1 / PANELS_PER_OCTAVE) {
    for (const anchor of anchors) knots.add(anchor - 2 ** octave).add(anchor + 2 ** octave);
  }
  return [...knots].filter((x) => x >= lower && x <= upper).sort((a, b) => a - b);
}

/** The peak beside the highest knot, by ternary search. */
function modeAmong(logShape: Curve, knots: number[]): number {
  const heights = knots.map(logShape);
  const best = heights.indexOf(Math.max(...heights));
  let low = knots[Math.max(0, best - 1)];
  let high = knots[Math.min(knots.length - 1, best + 1)];
  for (let i = 0; i < 100; i++) {
    const third = (high - low) / 3;
    if (logShape(low + third) < logShape(high - third)) low += third;
    else high -= third;
  }
  return low;
}

/** The edges of panels on which the rule is accurate, and the mass below each edge. */
function refine(density: Curve, knots: number[]): { edges: number[]; below: number[] } {
  const edges = [knots[0]];
  const below = [0];
  const add = (a: number, b: number, whole: number): void => {
    const middle = (a + b) / 2;
    const left = gaussLegendre(density, a, middle);
    const right = gaussLegendre(density, middle, b);
    if (Math.abs(left + right - whole) > TOLERANCE && edges.length < MOST_PANELS) {
      add(a, middle, left);
      add(middle, b, right);
    } else {
      edges.push(b);
      below.push(below[below.length - 1] + whole);
    }
  };
  knots.slice(1).forEach((b, i) => add(knots[i], b, gaussLegendre(density, knots[i], b)));
  return { edges, below };
}

/** The last i, short of the final one, at which `ascending[i]` < x. */
function intervalOf(ascending: number[], x: number): number {
  return Math.min(ascending.length - 1, Math.max(1, countBelow(ascending, x))) - 1;
}
