import { describe, expect, test } from 'vitest';
import { exactForecasts } from '../../../models/arfima/forecast.js';
import { ProfileLikelihood } from '../../../models/arfima/likelihood.js';
import { autocovariances, durbinLevinson, plainLikelihood, predicted, simulate } from './plain.js';

const y = simulate({ d: 0.3, ar: [0.4], ma: [] }, 70, 1).map((value) => 5 + 3 * value);

const cases = [
  ['white noise', 0, [], []],
  ['fractional noise', 0.35, [], []],
  ['d next to ½', 0.4999, [0.5], [0.3]],
  ['d next to −½', -0.4999, [0.5], [-0.3]],
  ['d of zero', 0, [0.7], [0.2]],
  ['d next to zero', 1e-12, [0.7], [0.2]],
  ['an AR root near one', -0.4, [0.995], [-0.2], 7000],
  ['an AR root near minus one', 0.45, [-0.99], [], 4000],
  ['complex AR roots near the circle', 0.2, [1.9, -0.98], [0.4], 4000],
  ['a triple AR root', 0.25, [2.4, -1.92, 0.512], []],
  ['zero roots', 0.2, [0.5, 0, 0], [0, 0]],
  ['roots that cancel', 0.3, [0.8], [-0.8]],
  ['a unit MA root', 0.4, [], [-1]],
  ['more MA than AR terms', -0.2, [0.3], [0.5, -0.2, 0.3]],
];

describe.each(cases.map(([name, d, ar, ma, reach]) => [name, { d, ar, ma }, reach]))(
  'with %s',
  (_, process, reach) => {
    const likelihood = new ProfileLikelihood(y, [process.ar.length, process.ma.length]);
    const profile = likelihood.profile(process);

    test('the likelihood and residuals are those of Durbin-Levinson', () => {
      const plain = plainLikelihood(y, process, profile, reach);
      expect(likelihood.logLikelihood(profile.cost)).toBeCloseTo(plain.logLikelihood, 6);
      likelihood.residuals(process).forEach((e, t) => expect(e).toBeCloseTo(plain.residuals[t], 6));
    });

    test('forecasts are the Gaussian conditional moments', () => {
      const horizons = [7, 1, 2];
      const rows = durbinLevinson(autocovariances(process, y.length + 7, reach)).slice(y.length);
      const extend = (past, shocked) => {
        const path = [...past];
        rows.forEach((row, step) => path.push(predicted(row, path) + (step === shocked ? 1 : 0)));
        return path.slice(past.length);
      };
      const means = extend(y.map((value) => value - profile.mean));
      const responses = rows.map((_, step) => extend(new Float64Array(y.length), step));
      exactForecasts(process, profile, y, horizons).forEach(({ mean, sd }, i) => {
        const at = horizons[i] - 1;
        const spread = rows.reduce((sum, row, j) => sum + row.variance * responses[j][at] ** 2, 0);
        expect(mean).toBeCloseTo(profile.mean + means[at], 6);
        expect(sd / Math.sqrt(profile.variance * spread)).toBeCloseTo(1, 7);
      });
    });
  },
);
