// Integrals of a predictive distribution: its own closed form if it has one, and else quadrature.
import type { Predictive } from '../contracts/index.js';
import { gaussLegendre } from '../numerics/index.js';

/** E[exp(y)] is infinite under Student's t, so quadrature keeps within this many deviations. */
export const EXP_REACH = 8;

/** Other integrals stop this many deviations out, where a cdf of finite variance is below 10⁻¹⁰. */
const REACH = 1e5;
const PANEL_WIDTH = 0.5;

/** The continuous ranked probability score, ∫ (F(x) − 1[x ≥ actual])² dx. */
export function crpsOf(predictive: Predictive, actual: number): number {
  if (predictive.crps) return predictive.crps(actual);
  const z = (actual - predictive.mean) / predictive.sd;
  const below = integrate(predictive, (x) => predictive.cdf(x) ** 2, Math.min(-REACH, z), z);
  const above = integrate(predictive, (x) => (1 - predictive.cdf(x)) ** 2, z, Math.max(REACH, z));
  return below + above;
}

/** E[y | y ≤ q] = q − ∫ F(x) dx / p over x ≤ q, for the quantile q at p. */
export function tailMeanOf(predictive: Predictive, p: number): number {
  if (predictive.tailMean) return predictive.tailMean(p);
  const quantile = predictive.quantile(p);
  const z = (quantile - predictive.mean) / predictive.sd;
  return quantile - integrate(predictive, (x) => predictive.cdf(x), -REACH, z) / p;
}

export function meanOfExp(predictive: Predictive): number {
  if (predictive.meanOfExp) return predictive.meanOfExp();
  const { heldTail, mean, sd } = predictive;
  if (heldTail) {
    const [low, high] = [predictive.quantile(heldTail), predictive.quantile(1 - heldTail)];
    const weighted = (x: number): number => Math.exp(x + predictive.logDensity(x));
    const within = integrate(predictive, weighted, (low - mean) / sd, (high - mean) / sd);
    return within + heldTail * (Math.exp(low) + Math.exp(high));
  }
  const over = (f: (x: number) => number): number =>
    integrate(predictive, f, -EXP_REACH, EXP_REACH);
  const mass = over((x) => Math.exp(predictive.logDensity(x)));
  return over((x) => Math.exp(x + predictive.logDensity(x))) / mass;
}

/** ∫ f(x) dx between two z-scores, with x = mean + sd · sinh(u) to reach the tails in few steps. */
function integrate(
  { mean, sd }: Predictive,
  f: (x: number) => number,
  from: number,
  to: number,
): number {
  const [start, end] = [Math.asinh(from), Math.asinh(to)];
  const panels = Math.max(1, Math.ceil((end - start) / PANEL_WIDTH));
  const width = (end - start) / panels;
  const inU = (u: number): number => f(mean + sd * Math.sinh(u)) * Math.cosh(u);
  let total = 0;
  for (let i = 0; i < panels; i++)
    total += gaussLegendre(inU, start + i * width, start + (i + 1) * width);
  return total * sd;
}
