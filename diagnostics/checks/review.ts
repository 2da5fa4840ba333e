// Whether a model suits its series. The residuals under one posterior draw of a correct model are
// independent standard normals (Johnson, 2007), so ordinary tests apply with nothing taken off for
// estimation. A check's p-value is its median over a few draws.
import { Random, type BayesianFit, type Posterior } from 'breakwise';
import { eachOf, evenly } from '../summary/index.js';
import { advice } from './advice.js';
import { excursionsOf } from './excursions.js';
import { farRows } from './far-rows.js';
import { prefersGarch } from './garch.js';
import { testResiduals, type Scored } from './residual-tests.js';

/**
 * Draws that are tested, and draws from which an outlier's probability is counted, by the most rows.
 * In a longer series they differ less, and each costs more.
 */
const EFFORTS = [
  { rows: 300, tested: 5, counted: 25 },
  { rows: 2000, tested: 3, counted: 20 },
  { rows: 20_000, tested: 1, counted: 15 },
];
const LEAST_EFFORT = { tested: 1, counted: 7 };
/** More draws are looked at if a row is this share of the way to being too far out. */
const NEARLY = 0.95;
/** The stream of random numbers that no chain and no forecast uses. */
const STREAM = [0, 0, 0];

/** A finished fit with its checks, its wild rows, and a warning for each fault that they show. */
export function review(fit: BayesianFit, posterior: Posterior): BayesianFit {
  const { tested, counted } = EFFORTS.find(({ rows }) => fit.n <= rows) ?? LEAST_EFFORT;
  const chosen = evenly(eachOf(fit.draws), counted);
  const random = new Random(fit.seed, ...STREAM);
  const score = (draws: Float64Array[]): Scored[] => {
    const scored: Scored[] = [];
    for (const draw of draws) {
      const residuals = posterior.residuals?.(draw, random);
      if (!residuals?.scores.every(Number.isFinite)) return [];
      scored.push({ draw, ...residuals });
    }
    return scored;
  };
  const first = evenly(chosen, tested);
  const scored = score(first);
  const isAnyFar = farRows(fit, scored, NEARLY).length > 0;
  const more = isAnyFar ? score(chosen.filter((draw) => !first.includes(draw))) : [];
  const wildRows = [...farRows(fit, [...scored, ...more]), ...excursionsOf(fit, posterior, chosen)];
  if (scored.length === 0) return { ...fit, wildRows };

  const marked = { ...fit, wildRows };
  const findings = testResiduals(fit, scored);
  const clustering = findings.find(({ name }) => name === 'clustering');
  if (clustering && prefersGarch(marked, scored)) {
    Object.assign(clustering, { passed: false, cause: 'garch' });
  }
  return {
    ...marked,
    checks: findings.map(({ name, pValue, passed }) => ({ name, pValue, passed })),
    normalScores: scored[0].scores,
    warnings: [...fit.warnings, ...advice(marked, findings, scored[0].whole)],
  };
}
