import { randomInt } from 'node:crypto';
import type { PosteriorSource } from '../contracts/model.js';
import { InputError } from '../errors.js';
import { limits } from '../limits.js';
import { checkChoice, checkInteger, checkNumber, checkOptions } from '../options.js';
import { RUN_OPTIONS, type RunOptions } from './executor.js';
import type { StoppingRule } from './stopping.js';

export interface SampleOptions extends RunOptions {
  /** One of the model's samplers. Default: its first. */
  sampler?: string;
  /** Default: 4. */
  chains?: number;
  /** Default: chosen at random, and reported in the fit. */
  seed?: number;
  /** Draws to keep from each chain. Without it, sampling goes on until it has converged. */
  draws?: number;
  /** Steps to discard at the start. Default: the sampler's choice. */
  warmup?: number;
  /** Steps between kept draws. Default: the sampler's choice. */
  thin?: number;
  /** The bulk and tail effective sample size that counts as converged. Default: 400. */
  targetEss?: number;
  /** Stop after this long, converged or not. Default: 600, or no limit when `draws` is given. */
  maxSeconds?: number;
  /** Replaces the model's stopping rule. */
  until?: StoppingRule;
  /**
   * Called with the whole state of the run at the start, whenever a chain advances, and at the end.
   * The state may change once the call has returned, so copy or serialise it at once.
   */
  onState?: (state: SamplerState) => void;
  /** Carry on from such a state. Only `draws`, `targetEss` and `maxSeconds` may then differ. */
  resume?: SamplerState;
}

/** What decides a run's result, given the model and the series. */
export interface Settings {
  sampler: string;
  chains: number;
  seed: number;
  targetEss: number;
  draws?: number;
  warmup?: number;
  thin?: number;
}

/** A run at one moment, as plain data. The rest of its fields are its sampler's own. */
export interface SamplerState {
  settings: Settings;
}

export const SAMPLE_OPTIONS = [
  ...['sampler', 'chains', 'seed', 'draws', 'warmup', 'thin', 'targetEss', 'maxSeconds'],
  ...['until', 'onState', 'resume', ...RUN_OPTIONS],
];

export function checkSeed(seed: number = randomInt(1, 1e9)): number {
  return checkInteger('seed', seed, { min: 0 });
}

/** Checks the options of `sample`, and fills in their defaults. */
export function settingsFor(model: PosteriorSource, options: SampleOptions): Settings {
  checkOptions('sample', options, SAMPLE_OPTIONS);
  const saved = options.resume?.settings;
  if (saved) checkSameRun(saved, options);
  const { sampler = model.samplers[0], chains = 4, seed, warmup, thin } = saved ?? options;
  const targetEss = options.targetEss ?? saved?.targetEss ?? 400;
  // Asking a resumed run for a larger effective size lifts its fixed number of draws.
  const draws = options.draws ?? (options.targetEss === undefined ? saved?.draws : undefined);
  if (options.maxSeconds !== undefined) checkNumber('maxSeconds', options.maxSeconds, { above: 0 });
  return {
    sampler: checkChoice('sampler', sampler, model.samplers),
    chains: checkInteger('chains', chains, { min: 1, max: limits.chains }),
    seed: checkSeed(seed),
    targetEss: checkNumber('targetEss', targetEss, { min: 1, max: 1e6 }),
    draws: draws === undefined ? undefined : checkInteger('draws', draws, { min: 1 }),
    warmup: warmup === undefined ? undefined : checkInteger('warmup', warmup, { min: 0 }),
    thin: thin === undefined ? undefined : checkInteger('thin', thin, { min: 1 }),
  };
}

function checkSameRun(saved: Settings, options: SampleOptions): void {
  for (const name of ['sampler', 'chains', 'seed', 'warmup', 'thin'] as const) {
    if (options[name] === undefined || options[name] === saved[name]) continue;
    throw new InputError(`A resumed run keeps its ${name}. Leave that out, or start a new run.`);
  }
}
