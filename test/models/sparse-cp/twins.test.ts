import { durations, Random } from 'breakwise';
import { normalLogPdf, logSumExp } from 'breakwise/numerics';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { drawLevels } from '../../../models/sparse-cp/prior.js';
import { Blocks } from '../../../models/sparse-cp/sampler/blocks.js';
import { Candidates } from '../../../models/sparse-cp/sampler/candidates.js';
import { Gains } from '../../../models/sparse-cp/sampler/gains.js';
import { Gaps, STRIDE } from '../../../models/sparse-cp/sampler/gaps.js';
import { LevelProposal } from '../../../models/sparse-cp/sampler/level-proposal.js';
import { Segmenter } from '../../../models/sparse-cp/sampler/segmenter.js';
import { Structure } from '../../../models/sparse-cp/sampler/structure.js';
import { Target } from '../../../models/sparse-cp/sampler/target.js';
import { problemOf, steps } from './support.js';

function rowByRow({ data: { design, width } }, { breaks, levels }) {
  return design.y.reduce((total, y, t) => {
    const level = levels.subarray(breaks.filter((row) => row <= t).length * (width + 1));
    const fitted = design.names.reduce((sum, _, j) => sum + level[j] * design.x[t * width + j], 0);
    return total + normalLogPdf(y, fitted, Math.sqrt(level[width]));
  }, 0);
}

function structureOf(problem, position, random) {
  const structure = new Structure(problem.slots, problem.changes);
  structure.load(position, random);
  return structure;
}

describe('each fast routine equals its plain twin', () => {
  test('the likelihood, from running sums and from blocks with the spikes folded in', () => {
    const problem = problemOf(steps([[62, 1, 1]]), 4);
    const random = new Random(1);
    const context = { rows: 60, exponent: 1 };
    const [target, blocks] = [new Target(problem), new Blocks(problem.data, 4)];
    for (let i = 0; i < 50; i++) {
      const position = drawLevels(problem, Int32Array.of(1, 17, 18, 59), random);
      const exact = rowByRow(problem, position);
      const structure = structureOf(problem, position, random);
      expect(
        (target.logDensity(structure, context) - target.logPrior(structure)) / exact,
      ).toBeCloseTo(1, 9);

      blocks.build(structure, 60);
      const free = Float64Array.from({ length: blocks.freeCount }, (_, d) =>
        d < 3 ? structure.first[d] : structure.jumps[blocks.freeEntry[d]],
      );
      const squares = new Float64Array(5);
      blocks.residuals(free, squares);
      let deviance = 60 * Math.log(2 * Math.PI) + blocks.logSpikeVariance;
      for (let run = 0, variance = structure.first[3]; run < blocks.runCount; run++) {
        if (run > 0) variance *= structure.jumps[blocks.runEntry[run]];
        deviance += blocks.runRows[run] * Math.log(variance) + squares[run] / variance;
      }
      expect(deviance / (-2 * exact)).toBeCloseTo(1, 9);
    }
  });

  test('the gain from one more break, with the coefficients integrated out', () => {
    const problem = problemOf(steps([[42, 1, 1]]), 2);
    const { x, y } = problem.data.design;
    const target = new Target(problem);
    const levels = new LevelProposal(target);
    const gains = new Gains(target, levels);
    const structure = new Structure(2, problem.changes);
    structure.rows.set([12, 30]);
    structure.inSlab.set([0, 0, 0, 1, 0, 1, 0, 0]);
    structure.spikes.set([0, 0, 0, 1, 0, 0, 0, 1]);
    expect(gains.fit(structure, { rows: 40, exponent: 1 })).toBe(true);

    /** Of y ~ N(0, V + Σ vzz′), where each z is a regressor from some row on. */
    const logEvidence = (jumps) => {
      const covariance = Matrix.diag([...y].map((_, t) => levels.variances[+(t >= 12)]));
      for (const [from, j] of [[0, 0], [0, 1], [0, 2], [30, 1], ...jumps]) {
        const z = Matrix.columnVector([...y].map((_, t) => (t >= from ? x[3 * t + j] : 0)));
        covariance.add(z.mmul(z.transpose()).mul(from === 0 ? 1 : target.slabVariances[j]));
      }
      const values = Matrix.rowVector([...y]);
      const squares = values.mmul(inverse(covariance)).dot(values);
      return -0.5 * (Math.log(determinant(covariance)) + squares);
    };
    const chosen = Int32Array.of(0, 1, 2);
    for (const row of [5, 20, 35]) {
      gains.at(row, chosen);
      for (const set of [[0], [1], [2, 0], [2, 1]]) {
        const logOdds = set.reduce((total, j) => total + target.logOdds[j], 0);
        const plain = logOdds + logEvidence(set.map((j) => [row, j])) - logEvidence([]);
        expect(gains.of(chosen, set[0], set.at(-1))).toBeCloseTo(plain, 8);
      }
    }
  });

  test.each([
    [100, 1],
    [20, 4],
    [0.5, 0.5],
  ])('the gap tables, under Beta(%d, %d)', (alpha, beta) => {
    const [rows, lengths] = [300, durations({ alpha, beta })];
    const gaps = new Gaps(lengths, rows);
    const single = Array.from({ length: rows + 1 }, (_, gap) => gaps.closed[gap * STRIDE]);
    for (const gap of [1, 10, rows])
      expect(gaps.logLength(gap)).toBeCloseTo(lengths.logFinished(gap), 1);
    for (let spares = 1, mass = single; spares < STRIDE; spares++) {
      const below = mass.slice(0, rows).reduce((a, b) => a + b);
      expect(gaps.open[rows * STRIDE + spares] / below).toBeCloseTo(1, 10);
      mass = mass.map((_, gap) =>
        mass.slice(0, gap).reduce((sum, m, d) => sum + m * single[gap - d], 0),
      );
      expect(gaps.closed[rows * STRIDE + spares] / mass[rows]).toBeCloseTo(1, 10);
    }
  });

  test.each([0, 3])(
    'the lattice, over every placement of parameter %d beside an anchor',
    (parameter) => {
      const problem = problemOf(
        steps([
          [8, 0, 1],
          [6, 2, 3],
        ]),
        3,
      );
      const [rows, random] = [12, new Random(2)];
      const context = { rows, exponent: 1 };
      const structure = structureOf(
        problem,
        drawLevels(problem, Int32Array.of(2, 5, 9), random),
        random,
      );
      structure.inSlab.fill(0)[4 + 1] = 1;
      const candidates = problem.changes.map((_, j) => new Candidates(problem.data, j));
      const segmenter = new Segmenter(new Target(problem), candidates);
      // So dense that every row is a candidate.
      const window = { from: 1, to: rows, density: 1e3 };
      segmenter.loosen(structure, parameter, window, random);
      expect(segmenter.filter(structure, structure, parameter, window, random, context)).toBe(true);

      const name = ({ rows: at, inSlab }) =>
        [...at].map((row, slot) => `${row}:${inSlab[4 * slot + parameter]}`).join();
      const paths = new Map();
      const path = new Structure(3, problem.changes);
      for (let code = 0; code < 8 * rows * rows; code++) {
        path.rows.set([5, (code >> 3) % rows, Math.floor((code >> 3) / rows)]);
        for (let slot = 0; slot < 3; slot++) path.inSlab[4 * slot + parameter] = (code >> slot) & 1;
        if (path.order(rows)) paths.set(name(path), segmenter.logBreaks(path));
      }
      expect(logSumExp([...paths.values()])).toBeCloseTo(0, 10);

      const counts = new Map();
      const draws = 20_000;
      for (let i = 0; i < draws; i++) {
        path.copy(structure);
        segmenter.drawBreaks(path, random, context);
        counts.set(name(path), (counts.get(name(path)) ?? 0) + 1);
      }
      for (const [key, logProbability] of paths) {
        const expected = draws * Math.exp(logProbability);
        expect(Math.abs((counts.get(key) ?? 0) - expected), key).toBeLessThan(
          4.5 * Math.sqrt(expected) + 3,
        );
      }
    },
  );
});
