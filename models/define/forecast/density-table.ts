// A density on the line, by adaptive quadrature.
import { countBelow, invertIncreasing } from 'breakwise/numerics';
import type { Guess, LogDensity, Table } from './table.js';

/** The error allowed in a panel's mass, or in its share of the variance. */
const TOLERANCE = 1e-5;
const NEGLIGIBLE = 1e-7;
/** The first knots are at centre + scale · sinh(u), out to this u, and further while a tail matters. */
const REACH = 4;
const FURTHEST = 40;
const MOST_KNOTS = 2000;
const MOST_PANELS = 4000;

interface Knot {
  x: number;
  log: number;
}

/** `spacing` is that of the first knots, in u. A finer one finds modes that lie far apart. */
export function densityTable(logDensity: LogDensity, guess: Guess, spacing = 1): Table {
  const knots = spread(logDensity, guess, spacing);
  const peak = sharpen(logDensity, knots, guess.scale);
  const height = Math.exp(peak.log);
  // Simpson panels: panel i has the points 2i, 2i + 1 and 2i + 2.
  const points = [knots[0].x];
  const heights = [Math.exp(knots[0].log)];
  const at = (x: number): number => Math.exp(logDensity(x));

  const refine = (a: number, b: number, fa: number, fm: number, fb: number): void => {
    const [width, m] = [b - a, (a + b) / 2];
    const weight = 1 + (2.5 * height * (m - peak.x)) ** 2;
    if (
      width * Math.max(fa, fm, fb) * weight > NEGLIGIBLE &&
      points.length < 2 * MOST_PANELS &&
      m > a &&
      m < b
    ) {
      const [left, right] = [at(a + width / 4), at(b - width / 4)];
      const error = (width / 12) * Math.abs(fa + fb + 6 * fm - 4 * (left + right));
      if (error * Math.min(weight, 100) > TOLERANCE) {
        refine(a, m, fa, left, fm);
        refine(m, b, fm, right, fb);
        return;
      }
      points.push(a + width / 4, m, b - width / 4, b);
      heights.push(left, fm, right, fb);
      return;
    }
    points.push(m, b);
    heights.push(fm, fb);
  };
  for (let i = 1; i < knots.length; i++) {
    const [a, b] = [knots[i - 1], knots[i]];
    refine(a.x, b.x, Math.exp(a.log), at((a.x + b.x) / 2), Math.exp(b.log));
  }
  return tableOf(points, heights, peak.x);
}

function spread(logDensity: LogDensity, { centre, scale }: Guess, spacing: number): Knot[] {
  const middle = { x: centre, log: logDensity(centre) };
  const side = (sign: number): Knot[] => {
    const knots: Knot[] = [];
    for (let u = spacing, before = middle; u <= FURTHEST; u += spacing) {
      const distance = scale * Math.sinh(u);
      const knot = { x: centre + sign * distance, log: logDensity(centre + sign * distance) };
      knots.push(knot);
      const spent = distance * Math.exp(knot.log) * Math.sinh(u) < NEGLIGIBLE;
      if (u >= REACH && spent && knot.log <= before.log) break;
      before = knot;
    }
    return knots;
  };
  return [...side(-1).reverse(), middle, ...side(1)];
}

/** Halves the gaps beside the highest knot until the peak is resolved, however narrow. Returns it. */
function sharpen(logDensity: LogDensity, knots: Knot[], scale: number): Knot {
  let best = 0;
  knots.forEach(({ log }, i) => (best = log > knots[best].log ? i : best));
  const isSteep = (other: Knot | undefined): boolean => {
    const { x, log } = knots[best];
    if (!other || !(log - other.log > 2)) return false;
    const gap = Math.abs(other.x - x);
    // At a hard edge the drop never lessens, so the search ends when the gap holds next to nothing.
    const isEdge = other.log === -Infinity && gap < NEGLIGIBLE * Math.min(scale, Math.exp(-log));
    return !isEdge && gap > 1e-14 * Math.abs(x);
  };
  while (knots.length < MOST_KNOTS) {
    const [left, right] = [knots[best - 1], knots[best + 1]];
    const [steepLeft, steepRight] = [isSteep(left), isSteep(right)];
    if (!steepLeft && !steepRight) break;
    const goLeft = steepLeft && (!steepRight || knots[best].x - left.x > right.x - knots[best].x);
    const x = (knots[best].x + (goLeft ? left : right).x) / 2;
    const place = goLeft ? best++ : best + 1;
    knots.splice(place, 0, { x, log: logDensity(x) });
    if (knots[place].log > knots[best].log) best = place;
  }
  return knots[best];
}

function tableOf(points: number[], heights: number[], origin: number): Table {
  const panels = (points.length - 1) / 2;
  const [edges, below] = [new Float64Array(panels + 1), new Float64Array(panels + 1)];
  const own = Float64Array.from(heights);
  let [first, second] = [0, 0];
  edges[0] = points[0];
  for (let i = 0; i < panels; i++) {
    edges[i + 1] = points[2 * i + 2];
    below[i + 1] = below[i];
    for (let j = 0; j < 3; j++) {
      const share = ((j === 1 ? 4 : 1) * own[2 * i + j] * (edges[i + 1] - edges[i])) / 6;
      const distance = points[2 * i + j] - origin;
      below[i + 1] += share;
      first += share * distance;
      second += share * distance * distance;
    }
  }
  const mass = below[panels];
  /** The mass up to a share t of the way through a panel, under the parabola through its points. */
  const upTo = (i: number, t: number): number => {
    const [a, m, b] = [own[2 * i], own[2 * i + 1], own[2 * i + 2]];
    const area = t * (a + t * ((4 * m - 3 * a - b) / 2 + (t * 2 * (a + b - 2 * m)) / 3));
    return Math.min(below[i + 1], below[i] + Math.max(0, area) * (edges[i + 1] - edges[i]));
  };
  return {
    mass,
    mean: origin + first / mass,
    variance: second / mass - (first / mass) ** 2,
    cdf(x) {
      const i = countBelow(edges, x) - 1;
      if (i < 0 || i === panels) return i < 0 ? 0 : 1;
      return upTo(i, (x - edges[i]) / (edges[i + 1] - edges[i])) / mass;
    },
    quantile(p) {
      const i = Math.max(0, countBelow(below, p * mass) - 1);
      const t = invertIncreasing((share) => upTo(i, share), p * mass, 0, 1);
      return edges[i] + t * (edges[i + 1] - edges[i]);
    },
  };
}
