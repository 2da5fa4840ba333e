import { jointDistributionTest } from 'breakwise/diagnostics';
import { ar, constant } from 'breakwise/models';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Reexplanation } from '../../../models/sparse-cp/sampler/reexplain.js';
import { Relocation } from '../../../models/sparse-cp/sampler/relocate.js';
import { Segmenter } from '../../../models/sparse-cp/sampler/segmenter.js';
import { VarianceProposal } from '../../../models/sparse-cp/sampler/variance-proposal.js';
import { shortSeries, withOnly } from './support.js';

// A move is tested alone, since the others would hide most of its error.
const MOVES = {
  resegment: { resegment: 1 },
  resegmentWindow: { resegmentWindow: 0.7 },
  levelShifts: { levelShifts: 1 },
  walk: { walk: 20 },
  levels: { levels: 3 },
  shift: { shift: 3 },
  flip: { flip: 4 },
  relocate: { relocate: 6 },
  exchange: { exchange: 4 },
  spikes: { spikes: 10 },
  reexplain: { reexplain: 3 },
};

const geweke = (move) =>
  jointDistributionTest(
    withOnly(MOVES[move], move === 'levelShifts' ? ar(1) : constant()),
    shortSeries,
    {
      workers: 0,
      seed: 1,
      chains: 200,
      rounds: 15,
    },
  );

afterEach(() => vi.restoreAllMocks());

describe('the joint-distribution test', () => {
  test.each(Object.keys(MOVES))('passes for %s', async (move) => {
    const { problems, acceptance } = await geweke(move);
    expect(problems).toEqual([]);
    expect(acceptance).toBeGreaterThan(0.02);
  });

  test.each([
    ['relocate', 'its proposal ratio', Relocation.prototype, 'propose'],
    ['levels', "the variances' proposal density", VarianceProposal.prototype, 'logDensity'],
    ['resegment', "its levels' density", Segmenter.prototype, 'levels'],
    ['reexplain', 'the probability of its way back', Reexplanation.prototype, 'logReturn'],
  ])('fails for %s without %s', async (move, _, prototype, method) => {
    const original = prototype[method];
    vi.spyOn(prototype, method).mockImplementation(function (...args) {
      return original.apply(this, args) * 0;
    });
    expect((await geweke(move)).passed).toBe(false);
  });
});
