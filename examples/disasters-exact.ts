// The model of disasters.ts with its closed forms, which give independent draws from the exact posterior.
//   breakwise fit examples/data/coal.csv --model ./examples/disasters-exact.ts
import { gamma } from 'breakwise';
import { defineBreakModel } from 'breakwise/models';
import { logGamma, poissonLogPmf } from 'breakwise/numerics';

const prior = { shape: 2, rate: 1 };

export default defineBreakModel({
  name: 'disasters',
  parameters: { rate: gamma(prior) },
  logLikelihood: ({ rate }, { y }, t) => poissonLogPmf(y[t], rate),
  evidence({ y }) {
    const events = runningTotals(y);
    const logFactorials = runningTotals(y.map((count) => logGamma(count + 1)));
    const posterior = (from: number, to: number) => ({
      shape: prior.shape + events[to] - events[from],
      rate: prior.rate + to - from,
    });
    return {
      logEvidence: (from, to) =>
        logArea(posterior(from, to)) - logArea(prior) - (logFactorials[to] - logFactorials[from]),
      draw(from, to, random) {
        const { shape, rate } = posterior(from, to);
        return { rate: random.gamma(shape) / rate };
      },
    };
  },
});

/** The log of the integral of x^(shape − 1) · exp(−rate · x). */
function logArea({ shape, rate }: typeof prior): number {
  return logGamma(shape) - shape * Math.log(rate);
}

function runningTotals(values: Float64Array): Float64Array {
  const totals = new Float64Array(values.length + 1);
  values.forEach((value, t) => (totals[t + 1] = totals[t] + value));
  return totals;
}
