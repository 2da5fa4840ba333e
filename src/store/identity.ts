// How a user's model is known again, so that one run never mixes draws from two posteriors.
// The run itself reports a model's faults. Here they only count as part of how it behaves.
import type { Model, Posterior, PosteriorSource } from '../contracts/index.js';
import { attempt } from '../errors.js';
import { Random } from '../numerics/index.js';
import { packageVersion, probeContext, probesAgree, STARTS } from '../run/index.js';
import { sliceSeries, type Series } from '../series/index.js';

/** What is saved of users' models, on the first `rows` values of the series. */
export interface Identity {
  /** For each model that states its prior: recorded draws, and its densities at them. */
  densities?: { rows: number; models: ({ points: Float64Array[]; values: number[] } | null)[] };
  /** Seeded steps of the others, which only the `version` that took them is sure to repeat. */
  probe?: { rows: number; marks: number[]; version?: string };
}

/** What a run holds that a likelihood can be checked against. */
export interface Evidence {
  series: Series;
  referenceLength?: number;
  /** Whole draws, end to end. */
  draws: Float64Array[];
}

/** `likelihood` means that the priors could not be checked, and `unknown` that nothing could. */
export type Likeness = 'same' | 'likelihood' | 'unknown' | 'different';

const POINTS = 8;
/** A spike's width comes from an optimiser, which is not exact to the last digits. */
const TOLERANCE = 1e-6;

export async function identify(models: Model[], series: Series): Promise<Identity> {
  const rows = series.values.length;
  const measured = models.map((model) => {
    const posterior = bound(model, series);
    if (!posterior?.logPrior || !posterior.restore) return null;
    const points = pointsOf(posterior);
    return points.length > 0 ? { points, values: densitiesAt(posterior, points) } : null;
  });
  const densities = { rows, models: measured };
  const others = models.filter((_, i) => !measured[i]);
  if (others.length === 0) return { densities };
  const marks = await probeContext({ models: others, series });
  return { densities, probe: { rows, marks, version: packageVersion() } };
}

export async function likeness(
  { densities, probe }: Identity,
  models: Model[],
  evidence: Evidence,
): Promise<Likeness> {
  const series = sliceSeries(evidence.series, 0, densities?.rows ?? probe?.rows);
  if (densities && densities.models.length !== models.length) return 'different';
  for (const [i, saved] of densities?.models.entries() ?? []) {
    const posterior = saved ? bound(models[i], series) : undefined;
    if (saved && !agree(saved.values, densitiesAt(posterior, saved.points))) return 'different';
  }
  if (!probe) return 'same';
  const others = models.filter((_, i) => !densities?.models[i]);
  const marks = await probeContext({ models: others, series });
  if (probesAgree(probe.marks, marks)) return 'same';
  if (probe.version === packageVersion()) return 'different';

  const posterior = others.length === 1 ? bound(others[0], series) : undefined;
  if (!posterior) return 'unknown';
  const opening = STARTS * posterior.variables.length;
  const starts = probe.marks.slice(0, opening);
  if (!posterior.restore) return agree(starts, marks.slice(0, opening)) ? 'likelihood' : 'unknown';
  const reference = sliceSeries(evidence.series, 0, evidence.referenceLength);
  const isKept =
    keepsLikelihood(posterior, Float64Array.from(starts)) &&
    evidence.draws.every(keepsLikelihood.bind(null, bound(others[0], evidence.series, reference)));
  return isKept ? 'likelihood' : 'different';
}

function bound(model: Model, series: Series, reference?: Series): Posterior | undefined {
  return attempt(() => (model as unknown as PosteriorSource).bind(series, { reference }));
}

/** Dispersed starts, which hold breaks, and draws from the prior, which reach its tails. */
function pointsOf(posterior: Posterior): Float64Array[] {
  const { rows, variables } = posterior;
  const random = new Random(1);
  return Array.from({ length: POINTS }, (_, i) =>
    attempt(() => {
      const drawn = i % 2 === 1 && posterior.drawPrior?.(random, rows);
      const draw = new Float64Array(variables.length);
      posterior.record(drawn || posterior.start(random, rows), rows, draw);
      return draw;
    }),
  ).filter((draw) => draw !== undefined);
}

/** Each point's log-likelihood, and its log prior less the first's, which cancels any constant. */
function densitiesAt(posterior: Posterior | undefined, points: Float64Array[]): number[] {
  const priors = points.map((point) => densityAt(posterior, 'logPrior', point));
  return points.flatMap((point, i) => [
    densityAt(posterior, 'logLikelihood', point),
    priors[i] - priors[0],
  ]);
}

function densityAt(
  posterior: Posterior | undefined,
  density: 'logPrior' | 'logLikelihood',
  draw: Float64Array,
): number {
  if (posterior?.variables.length !== draw.length) return NaN;
  const position = attempt(() => posterior.restore?.(draw));
  return (position && attempt(() => posterior[density]?.(position, posterior.rows))) ?? NaN;
}

/** Whether the last few of these draws still have the log-likelihood that they record. */
function keepsLikelihood(posterior: Posterior | undefined, draws: Float64Array): boolean {
  const width = posterior?.variables.length ?? NaN;
  if (draws.length % width !== 0) return false;
  const count = Math.min(STARTS, draws.length / width);
  return Array.from({ length: count }, (_, i) => draws.length - (i + 1) * width).every((at) =>
    agree([draws[at]], [densityAt(posterior, 'logLikelihood', draws.subarray(at, at + width))]),
  );
}

function agree(a: readonly number[], b: readonly number[]): boolean {
  const isClose = (x: number, i: number): boolean =>
    Object.is(x, b[i]) || Math.abs(x - b[i]) < TOLERANCE * Math.max(1, Math.abs(x));
  return a.length === b.length && a.every(isClose);
}
