import { gamma, normal, Random, toSeries } from 'breakwise';
import { normalLogPdf, studentTLogPdf, sum } from 'breakwise/numerics';
import { describe, expect, it } from 'vitest';
import { checkBreakDefinition } from '../../../models/define/break-definition.js';
import { BreakPrior } from '../../../models/define/break-prior.js';
import { Expansion } from '../../../models/define/differences.js';
import { MaskProposal } from '../../../models/define/jump/mask-proposal.js';
import { Regimes } from '../../../models/define/jump/regimes.js';
import { RoughSurface } from '../../../models/define/jump/rough-surface.js';
import {
  drawPartner,
  partnerProbability,
  RowProposal,
} from '../../../models/define/jump/row-proposal.js';
import { Scan } from '../../../models/define/jump/scan.js';
import { ExactSurface } from '../../../models/define/jump/surface.js';
import { LevelLikelihood } from '../../../models/define/level-likelihood.js';
import { fitNoBreak } from '../../../models/define/no-break.js';

const random = new Random(1);

describe('the fit without breaks', () => {
  it.each([1e-6, 1, 1e6])('finds the mode and its errors for data of size %d', (size) => {
    const y = Array.from({ length: 200 }, (_, t) => size * (50 + (t % 2 ? 1 : -1)));
    const spec = checkBreakDefinition({
      parameters: { level: normal({ sd: 1e9 }), noise: gamma({ shape: 0.01, rate: 1e-9 }) },
      logLikelihood: ({ level, noise }, { y }, t) => normalLogPdf(y[t], level, noise),
    });
    const { levels, standardErrors } = fitNoBreak(
      spec.parameters,
      new LevelLikelihood(spec, toSeries(y)),
      200,
    );
    expect(levels[0] / size).toBeCloseTo(50, 2);
    expect(Math.exp(levels[1]) / size).toBeCloseTo(1, 2);
    expect(standardErrors[0] / size).toBeCloseTo(Math.sqrt(1 / 200), 3);
    expect(standardErrors[1]).toBeCloseTo(Math.sqrt(1 / 400), 3);
  });
});

describe('the rough surface', () => {
  const spec = checkBreakDefinition({
    parameters: { level: normal({ sd: 5 }), variance: gamma({ shape: 1, rate: 1 }) },
    logLikelihood: (p, { y }, t) => studentTLogPdf(y[t], 9, p.level, Math.sqrt(p.variance)),
  });
  const y = Array.from({ length: 400 }, (_, t) => (t < 200 ? 1 : 2) * random.normal());
  const likelihood = new LevelLikelihood(spec, toSeries(y));
  const noBreak = fitNoBreak(spec.parameters, likelihood, 400);
  const exact = new ExactSurface(likelihood, noBreak);
  const pilot = { starts: [0, 200], levels: Float64Array.of(0, -0.2, 0, 1.2) };
  const rough = new RoughSurface(exact, noBreak, pilot, 400, [1]);
  const state = new Regimes(new BreakPrior(spec, 2, 400));
  state.load(
    {
      count: 2,
      breaks: Int32Array.of(190, 200),
      levels: Float64Array.of(0.01, -0.7, 3, 0, -0.02, 1.7),
    },
    400,
  );

  it.each([0, 1, 2])('is close to the sum over the rows of segment %d', (k) => {
    expect(rough.score(state, k)).toBeCloseTo(exact.score(state, k), 0);
    const [ours, plain] = [new Expansion(2), new Expansion(2)];
    rough.expand(state, k, ours);
    exact.expand(state, k, plain);
    const variance = plain.curvature[3];
    expect(Math.abs(ours.gradient[1] - plain.gradient[1])).toBeLessThan(0.1 * Math.sqrt(variance));
    expect(ours.curvature[3] / variance).toBeCloseTo(1, 1);
  });

  it('gives the scan its scores, which point to the break', () => {
    const flat = { starts: [0], levels: noBreak.levels };
    const scan = new Scan(new RoughSurface(exact, noBreak, flat, 400, []).scores, flat, [0, 1]);
    expect(scan.mass(180, 220)).toBeGreaterThan(1.5 * scan.mass(80, 120));
  });
});

describe('a proposal has the probabilities that it reports', () => {
  const rows = 12;
  const scores = Float64Array.from({ length: 4 * rows }, () => random.normal() ** 3);
  const breaking = [0, 2, 3];
  const scan = new Scan(scores, { starts: [0], levels: new Float64Array(4) }, breaking);

  function expectFrequencies(outcomes, draw, probability) {
    const draws = Array.from({ length: 20_000 }, draw);
    for (const outcome of outcomes) {
      const expected = draws.length * probability(outcome);
      const seen = sum(draws.map((drawn) => +(drawn === outcome)));
      expect(Math.abs(seen - expected)).toBeLessThan(4 * Math.sqrt(expected));
    }
  }

  it('for a row', () => {
    const proposal = new RowProposal(2);
    for (const anchor of [0, 5]) proposal.addAnchor(anchor);
    expectFrequencies(
      [1, 4, 5, 6, 11],
      () => proposal.draw(scan, random),
      (row) => proposal.probability(scan, row),
    );
  });

  it("for a row's partner", () => {
    expectFrequencies(
      [3, 4, 5, 6, 7, 11],
      () => drawPartner(scan, 2, random),
      (row) => partnerProbability(scan, 2, row),
    );
  });

  it.each([0, 0b100, 0b1001])('for a mask with the parent %d', (parent) => {
    const proposal = new MaskProposal({ breaking, changes: [] });
    expectFrequencies(
      [1, 4, 5, 8, 9, 12, 13],
      () => proposal.draw(parent, scan, 7, random),
      (mask) => proposal.probability(mask, parent, scan, 7),
    );
  });
});
