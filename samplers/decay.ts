/** The table reaches e^−REACH, in steps of 1/STEPS. */
const REACH = 40;
const STEPS = 32;
const table = new Float64Array(REACH * STEPS + 1).map((_, i) => Math.exp(-i / STEPS));

/**
 * e⁻ˣ for x ≥ 0, to 13 digits: the nearest table entry times a short series. Sums over break rows
 * spend most of their time here, and `Math.exp` takes several times as long.
 */
export function decay(x: number): number {
  if (!(x < REACH)) return Math.exp(-x);
  const nearest = (x * STEPS + 0.5) | 0;
  const r = nearest / STEPS - x;
  return table[nearest] * (1 + r + r * r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120)))));
}
