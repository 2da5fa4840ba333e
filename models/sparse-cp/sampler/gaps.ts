import type { Durations, Random } from 'breakwise';
import { logBeta } from 'breakwise/numerics';

/**
 * The prior mass of a gap between two given slots with spares anywhere inside it, and draws of
 * where they lie. The length prior f is a mixture of geometric laws over the staying probability.
 * A quadrature of that mixture (within about 0.5% of f) makes each convolution a short recursion of
 * positive terms; the acceptance ratio corrects the difference.
 */
export class Gaps {
  /** Table entries to a gap: for 0 to `mostSpares` spares. */
  readonly stride: number;
  /** At `gap * stride + s`: the mass of s + 1 lengths that add up to `gap`. */
  readonly closed: Float64Array;
  /** At `gap * stride + s`: the mass of s lengths that add up to less than `gap`. */
  readonly open: Float64Array;

  constructor(durations: Durations, mostSpares: number, rows: number) {
    const stride = (this.stride = mostSpares + 1);
    const closed = (this.closed = new Float64Array((rows + 1) * stride));
    const open = (this.open = new Float64Array((rows + 1) * stride));
    const { stays, masses } = geometricMixture(durations, rows);
    // For each s and each component: Σ_d stay^(d − 1) · (mass of s lengths adding up to gap − d).
    const sums = new Float64Array(stride * stays.length);
    for (let gap = 1, at = stride; gap <= rows; gap++) {
      for (let s = 0, k = 0; s < stride; s++, at++) {
        const fewer = s === 0 ? +(gap === 1) : closed[at - stride - 1];
        let mass = 0;
        for (let i = 0; i < stays.length; i++, k++) {
          const sum = sums[k] * stays[i] + fewer;
          sums[k] = sum > 1e-200 ? sum : 0;
          mass += masses[i] * sum;
        }
        closed[at] = mass;
        open[at] = open[at - stride] + fewer;
      }
    }
  }

  logLength(rows: number): number {
    return Math.log(this.closed[rows * this.stride]);
  }

  /** The distance to the first of `spares` spares in a gap, drawn from `closed` or `open`. */
  firstSpare(table: Float64Array, gap: number, spares: number, random: Random): number {
    const { closed, stride } = this;
    let left = random.uniform() * table[gap * stride + spares];
    // Long gaps hold their mass at the two ends, so look from both.
    let near = 1;
    for (let far = gap - spares; near < far; near++, far--) {
      left -= closed[near * stride] * table[(gap - near) * stride + spares - 1];
      if (left < 0) return near;
      left -= closed[far * stride] * table[(gap - far) * stride + spares - 1];
      if (left < 0 || near + 1 === far) return far;
    }
    return near;
  }
}

/** The trapezoid rule in log λ, where the staying probability is e^(−λ). */
function geometricMixture(
  { alpha, beta }: Durations,
  rows: number,
): { stays: Float64Array; masses: Float64Array } {
  const step = 1.4 / Math.sqrt(beta + 1);
  const lowest = Math.log((0.03 * beta) / (alpha + rows));
  const highest = Math.log((2 * beta + 10) / alpha);
  const count = 1 + Math.ceil((highest - lowest) / step);
  const hazards = Float64Array.from({ length: count }, (_, i) => Math.exp(lowest + i * step));
  return {
    stays: hazards.map((hazard) => Math.exp(-hazard)),
    masses: hazards.map((hazard) => {
      const logMass = beta * Math.log(-Math.expm1(-hazard)) - alpha * hazard - logBeta(alpha, beta);
      return step * hazard * Math.exp(logMass);
    }),
  };
}
