import type { SampleOptions } from 'breakwise';
import { Option, type Command } from 'commander';
import { group, integer, number, pick } from './parsers.js';

const KEYS = [
  'sampler',
  'chains',
  'seed',
  'draws',
  'warmup',
  'thin',
  'targetEss',
  'maxSeconds',
] as const;

export type SamplingFlags = Pick<SampleOptions, (typeof KEYS)[number]>;

export function addSamplingFlags(command: Command): Command {
  return group(command, 'Sampling', [
    new Option('--sampler <name>', "gibbs or smc, in place of the model's default"),
    new Option('--chains <count>', 'independent chains (default: 4)').argParser(integer),
    new Option('--seed <number>', 'default: chosen and reported').argParser(integer),
    new Option('--draws <count>', 'draws a chain (default: until converged)').argParser(integer),
    new Option('--warmup <steps>', 'steps to discard first').argParser(integer),
    new Option('--thin <steps>', 'steps between kept draws').argParser(integer),
    new Option('--target-ess <size>', 'effective sample size to reach (default: 400)').argParser(
      number,
    ),
    new Option('--max-seconds <seconds>', 'stop after this long (default: 600)').argParser(number),
  ]);
}

export function samplingOptions(flags: SamplingFlags): SamplingFlags {
  return pick(flags, KEYS);
}
