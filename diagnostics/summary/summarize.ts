import {
  BreakColumns,
  drawsPerChain,
  type BayesianFit,
  type Check,
  type Fit,
  type FrequentistFit,
} from 'breakwise';
import { likelyBreaks, type LikelyBreak } from './breaks.js';
import { eachOf, marginal, type Marginal } from './draws.js';
import { changesAny, dfColumn, layoutOf, partsOf } from './layout.js';
import { outliersOf, type Outlier } from './outliers.js';

/** What `fit --json` prints. A model's `details` are further fields. */
export type Summary = BayesianSummary | FrequentistSummary;

interface SummaryBase {
  model: string;
  /** The series' name, and the dates of its first and last rows in the likelihood. */
  series: { name: string; from: string | null; to: string | null };
  n: number;
  converged: boolean;
  warnings: string[];
  [detail: string]: unknown;
}

/** What `summarize` gives for a Bayesian fit. */
export interface BayesianSummary extends SummaryBase {
  kind: 'bayesian';
  seed: number;
  sampler: string;
  diagnostics: {
    maxRhat: number | null;
    minEssBulk: number | null;
    minEssTail: number | null;
    chains: number;
    /** Of each chain. */
    draws: number;
    warmup: number;
    thin: number;
    acceptance: number;
  };
  /** The probabilities of 1, 2, ... regimes, where a break in any parameter starts one. */
  regimes: number[];
  parameters: ParameterSummary[];
  /** Where the model has derived quantities: each in the last regime. */
  derived?: Omit<ParameterSummary, 'regimes'>[];
  breaks: LikelyBreak[];
  /** Wild rows. The regimes that they cause count in `regimes`, but their ends are not in `breaks`. */
  outliers: Outlier[];
  /** Empty where the model has no residuals. */
  checks: Check[];
  /** Under Student errors. */
  errors?: ErrorsSummary;
  /** Where the mean has any. */
  seasons?: SeasonSummary[];
}

/** How many regimes a parameter has, and its value in the last. */
export interface ParameterSummary {
  name: string;
  /** The probabilities that it has 1, 2, ... regimes. */
  regimes: number[];
  /** Its value in the last regime. */
  last: Marginal;
}

/** A season as one thing. */
export interface SeasonSummary {
  name: string;
  /** The entries of `parameters` that it stands for. */
  parameters: string[];
  /** The probabilities that it has 1, 2, ... regimes. */
  regimes: number[];
  /** In the last regime: from its lowest effect to its highest. */
  range: Marginal;
  /** In the last regime: an effect for each step of the period. They add up to zero. */
  effects: Marginal[];
}

/** The law of a regression's errors, where it is not the normal. */
export interface ErrorsSummary {
  name: 't';
  df: Pick<Marginal, 'mean' | 'q05' | 'q95'>;
}

/** What `summarize` gives for a frequentist fit. */
export interface FrequentistSummary
  extends
    SummaryBase,
    Pick<FrequentistFit, 'kind' | 'estimates' | 'logLikelihood' | 'aic' | 'bic' | 'hannanQuinn'> {}

/** A fit as plain JSON, without its draws. It is what `fit --json` prints. */
export function summarize(fit: BayesianFit): BayesianSummary;
export function summarize(fit: FrequentistFit): FrequentistSummary;
export function summarize(fit: Fit): Summary;
export function summarize(fit: Fit): Summary {
  const { model, n, converged, warnings } = fit;
  const { name, dates } = fit.series;
  const series = { name, from: dates?.at(-n) ?? null, to: dates?.at(-1) ?? null };
  const base = { model, series, n, converged, warnings };
  const own = fit.kind === 'bayesian' ? bayesianFields(fit) : frequentistFields(fit);
  // Details come last in the document, but never replace a standard field.
  return Object.assign({ ...base, ...own }, fit.details, base, own);
}

function frequentistFields(fit: FrequentistFit) {
  const { kind, estimates, logLikelihood, aic, bic, hannanQuinn } = fit;
  return { kind, estimates, logLikelihood, aic, bic, hannanQuinn };
}

function bayesianFields(fit: BayesianFit) {
  const { kind, seed, sampler, draws, verdict, warmup, thin, acceptance } = fit;
  const layout = layoutOf(fit);
  const columns = new BreakColumns(layout);
  const { slots } = layout;
  const all = eachOf(draws);
  const valuesOf = (column: number): number[] => all.map((draw) => draw[column]);
  const regimesIn = (members: number[]): number[] => regimeShares(all, columns, members);

  const breaking = layout.parameters.map((name, j) => {
    return { name, regimes: regimesIn([j]), last: marginal(valuesOf(columns.level(slots, j))) };
  });
  const df = dfColumn(fit);
  const others = draws.variables.flatMap((name, column) => {
    const isOther = column >= columns.width && column !== df;
    return isOther ? { name, regimes: [1], last: marginal(valuesOf(column)) } : [];
  });
  const derived = layout.derived?.map((name, d) => {
    return { name, last: marginal(valuesOf(columns.derived(slots, d)).filter(Number.isFinite)) };
  });
  const seasons = partsOf(layout)
    .filter(({ isGroup }) => isGroup)
    .map(({ name, members, level, effects }) => {
      const last = all.map((draw) => effects(draw, slots));
      return {
        name,
        parameters: members.map((j) => layout.parameters[j]),
        regimes: regimesIn(members),
        range: marginal(all.map((draw) => level(draw, slots))),
        effects: last[0].map((_, step) => marginal(last.map((each) => each[step]))),
      };
    });
  return {
    kind,
    seed,
    sampler,
    diagnostics: {
      maxRhat: verdict?.maxRhat ?? null,
      minEssBulk: verdict?.minEssBulk ?? null,
      minEssTail: verdict?.minEssTail ?? null,
      chains: draws.chains.length,
      draws: drawsPerChain(draws),
      ...{ warmup, thin, acceptance },
    },
    regimes: regimesIn([...layout.parameters.keys()]),
    parameters: [...breaking, ...others],
    ...(derived && { derived }),
    breaks: likelyBreaks(fit),
    outliers: outliersOf(fit),
    checks: fit.checks ?? [],
    ...(df !== undefined && { errors: studentErrors(marginal(valuesOf(df))) }),
    ...(seasons.length > 0 && { seasons }),
  };
}

function studentErrors({ mean, q05, q95 }: Marginal): ErrorsSummary {
  return { name: 't', df: { mean, q05, q95 } };
}

/** The share of draws with 1, 2, ... regimes, where a break in any of the `members` starts one. */
function regimeShares(draws: Float64Array[], columns: BreakColumns, members: number[]): number[] {
  const times = new Array<number>(columns.slots + 1).fill(0);
  for (const draw of draws) {
    let breaks = 0;
    for (let slot = 0; slot < columns.slots; slot++) {
      if (changesAny(draw, columns, slot, members)) breaks++;
    }
    times[breaks]++;
  }
  return times.map((count) => count / draws.length);
}
