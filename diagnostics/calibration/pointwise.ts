import {
  checkOptions,
  drawsPerChain,
  eachDraw,
  InputError,
  RUN_OPTIONS,
  type BayesianFit,
  type PosteriorSource,
  type RunOptions,
} from 'breakwise';
import { sum } from 'breakwise/numerics';
import { checkBayesian } from './experiment.js';

/** Log-likelihoods held at once: 64 MB. */
const BLOCK_VALUES = 8_000_000;

export type RowLogLikelihoods = (draw: Float64Array, out: Float64Array) => void;

/** The model's log-likelihood by row on a fit's series, once it is known that the two belong together. */
export async function bindRows(
  owner: string,
  model: PosteriorSource,
  fit: BayesianFit,
  options: RunOptions,
): Promise<RowLogLikelihoods> {
  checkOptions(owner, options, RUN_OPTIONS);
  checkBayesian(owner, model);
  if (fit?.kind !== 'bayesian' || drawsPerChain(fit.draws) < 2) {
    throw new InputError(`${owner} takes a model and its Bayesian fit, of two draws or more.`);
  }
  const { series, seed, draws } = fit;
  const sampler = model.samplers.includes(fit.sampler) ? fit.sampler : model.samplers[0];
  const prepared = await model.prepare?.(series, { ...options, sampler, seed });
  const posterior = model.bind(series, { prepared });
  const evaluate = posterior.rowLogLikelihoods?.bind(posterior);
  if (!evaluate) throw new InputError(`${model.name} has no rowLogLikelihoods for ${owner}.`);

  const first = draws.chains[0].subarray(0, draws.variables.length);
  const out = new Float64Array(posterior.rows);
  const alike = posterior.rows === fit.n && String(posterior.variables) === String(draws.variables);
  if (alike) evaluate(first, out);
  if (!alike || !(Math.abs(sum(out) - first[0]) <= 1e-6 * (fit.n + Math.abs(first[0])))) {
    throw new InputError(
      `The rows of ${model.name} do not add up to this fit's log-likelihood. ` +
        `Give ${owner} the model that made the fit.`,
    );
  }
  return evaluate;
}

/**
 * Each row's log-likelihood under every draw, chain after chain. The whole matrix may not fit in
 * memory, so the draws are evaluated anew for each block of rows. What is yielded is then reused.
 */
export function* eachRow(
  evaluate: RowLogLikelihoods,
  { draws, n, series }: Pick<BayesianFit, 'draws' | 'n' | 'series'>,
  blockValues = BLOCK_VALUES,
): Generator<Float64Array> {
  const size = drawsPerChain(draws) * draws.chains.length;
  const height = Math.min(n, Math.ceil(blockValues / size));
  const block = new Float64Array(height * size);
  const out = new Float64Array(n);
  for (let from = 0; from < n; from += height) {
    const rows = Math.min(height, n - from);
    let draw = 0;
    eachDraw(draws, (values, at) => {
      evaluate(values.subarray(at, at + draws.variables.length), out);
      for (let i = 0; i < rows; i++) block[i * size + draw] = out[from + i];
      draw++;
    });
    for (let i = 0; i < rows; i++) {
      const row = block.subarray(i * size, (i + 1) * size);
      if (!Number.isFinite(sum(row))) {
        const number = series.values.length - n + from + i + 1;
        throw new InputError(`Row ${number} has a log-likelihood of ${sum(row)}. Check the model.`);
      }
      yield row;
    }
  }
}
