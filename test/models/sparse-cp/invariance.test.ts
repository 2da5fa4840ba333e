import { sample, twoUniform } from 'breakwise';
import { jointDistributionTest } from 'breakwise/diagnostics';
import { ar, constant } from 'breakwise/models';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { LevelShifts } from '../../../models/sparse-cp/sampler/level-shifts.js';
import { Reexplanation } from '../../../models/sparse-cp/sampler/reexplain.js';
import { Relocation } from '../../../models/sparse-cp/sampler/relocate.js';
import { Resiting } from '../../../models/sparse-cp/sampler/resite.js';
import { Segmenter } from '../../../models/sparse-cp/sampler/segmenter.js';
import { VarianceProposal } from '../../../models/sparse-cp/sampler/variance-proposal.js';
import { shortSeries, steps, withOnly } from './support.js';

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
  reexplain: { reexplain: 20 },
  resite: { resite: 30 },
};
// These have too little to choose from without a slope.
const WITH_SLOPE = ['levelShifts', 'relocate', 'reexplain', 'resite'];

const geweke = (move) =>
  jointDistributionTest(
    withOnly(MOVES[move], WITH_SLOPE.includes(move) ? ar(1) : constant()),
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
    ['resite', 'its proposal ratio', Resiting.prototype, 'propose'],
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

test('a level shift weighs its way back among the candidates of its way forth', async () => {
  const { logReturn } = LevelShifts.prototype;
  const spy = vi.spyOn(LevelShifts.prototype, 'logReturn').mockImplementation(function (...args) {
    const { nodes } = this.segmenter;
    const before = nodes.rows.slice(0, nodes.count);
    const back = logReturn.apply(this, args);
    expect(nodes.rows.slice(0, nodes.count)).toEqual(before);
    return back;
  });
  const model = withOnly(MOVES.levelShifts, ar(1), { change: twoUniform() });
  await sample(model, steps([[300, 0, 1]]), { workers: 0, seed: 1, chains: 1, draws: 20 });
  expect(spy).toHaveBeenCalled();
});
