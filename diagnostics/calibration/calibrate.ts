// Simulation-based calibration (Talts et al. 2018). Parameters drawn from the prior are a draw from
// the posterior of the data that they produce, so their rank among the sampler's draws is uniform.
import {
  checkInteger,
  defineTask,
  Random,
  type Posterior,
  type PosteriorSource,
  type Quantity,
  type SeriesLike,
} from 'breakwise';
import { mixing } from '../convergence/index.js';
import {
  conclude,
  planExperiment,
  replicate,
  type Experiment,
  type QuantityTest,
  type SamplerTest,
  type SamplerTestOptions,
} from './experiment.js';
import { drawOf, simulator } from './simulator.js';
import { uniformity } from './uniformity.js';

/** The options of `calibrate`. */
export interface CalibrationOptions extends SamplerTestOptions {
  /** Series to simulate and fit. Default: 200. */
  replications?: number;
  /** Steps to discard in each fit. Default: the sampler's choice. */
  warmup?: number;
  /** Steps between draws, doubled while they are too correlated. Default: the sampler's choice. */
  thin?: number;
}

/** Whether a quantity's true values have uniform ranks among its posterior draws. */
export interface RankTest extends QuantityTest {
  /** How often the true value had each rank, from 0 to 39. */
  histogram: number[];
}

/** What `calibrate` gives. */
export interface Calibration extends SamplerTest<RankTest> {
  /** Fits whose draws stayed correlated. Many of them can fail a correct sampler: raise `thin`. */
  unmixed: number;
}

interface Plan extends Experiment, Pick<CalibrationOptions, 'warmup' | 'thin'> {}

const RANKS = 40;
/** Every fourth draw is ranked. The rest help to measure the effective size. */
const STRIDE = 4;
const MOST_DOUBLINGS = 4;

/** Tests a whole fit, with its start and warm-up, on series simulated in the shape of `series`. */
export async function calibrate(
  model: PosteriorSource,
  series: SeriesLike,
  options: CalibrationOptions = {},
): Promise<Calibration> {
  const own = ['replications', 'warmup', 'thin'];
  const experiment = planExperiment('calibrate', model, series, options, own);
  const { replications = 200, warmup, thin } = options;
  checkInteger('replications', replications, { min: 20, max: 1e6 });
  if (warmup !== undefined) checkInteger('warmup', warmup, { min: 0 });
  if (thin !== undefined) checkInteger('thin', thin, { min: 1 });

  const fits = await replicate(rankTruth, { ...experiment, warmup, thin }, replications, options);
  const tests = fits[0].names.map((name, j) => {
    const histogram = new Array<number>(RANKS).fill(0);
    for (const { ranks } of fits) histogram[ranks[j]]++;
    return { name, ...uniformity(histogram), histogram };
  });
  return { ...conclude(experiment, tests), unmixed: fits.filter(({ mixed }) => !mixed).length };
}

const rankTruth = defineTask('breakwise/diagnostics', 'rankTruth', (plan: Plan) => {
  const ready = simulator(plan);
  return async (replication: number) => {
    const joint = await ready;
    const random = new Random(plan.seed, replication);
    const world = await joint.fromPrior(random);
    const truths = joint.quantities([drawOf(world)]);
    const { quantities, mixed } = runChain(world.posterior, joint.quantities, plan, random);
    const ranks = quantities.map(({ chains }, j) => {
      return rankOf(truths[j].chains[0][0], chains[0], random);
    });
    return { names: truths.map(({ name }) => name), ranks, mixed };
  };
});

/** Runs one chain, thinning it further until its draws are worth as many as are ranked. */
function runChain(
  posterior: Posterior,
  quantitiesOf: (draws: Float64Array[]) => Quantity[],
  plan: Plan,
  random: Random,
): { quantities: Quantity[]; mixed: boolean } {
  const sampler = posterior.sampler(plan.sampler);
  const { warmup = sampler.warmup ?? 500, thin = sampler.thin ?? 1 } = plan;
  const { rows } = posterior;
  const position = posterior.start(random, rows);
  const memory = sampler.kernel.init(position, random, { rows, exponent: 1, adapting: true });
  const advance = (steps: number, adapting: boolean): void => {
    const context = { rows, exponent: 1, adapting };
    for (let i = 0; i < steps; i++) sampler.kernel.step(position, memory, random, context);
  };

  advance(warmup, true);
  for (let doublings = 0; ; doublings++) {
    const draws = Array.from({ length: STRIDE * (RANKS - 1) }, () => {
      advance(thin * 2 ** doublings, false);
      return drawOf({ position, posterior });
    });
    const quantities = quantitiesOf(draws);
    const sizes = quantities.flatMap((quantity) => mixing(quantity).essBulk ?? []);
    const mixed = sizes.length > 0 && sizes.every((size) => size >= RANKS);
    if (mixed || doublings === MOST_DOUBLINGS) return { quantities, mixed };
  }
}

/** Ties are broken at random, which keeps the ranks of a discrete quantity uniform. */
function rankOf(truth: number, draws: Float64Array, random: Random): number {
  let below = 0;
  let tied = 0;
  for (let i = STRIDE - 1; i < draws.length; i += STRIDE) {
    if (draws[i] < truth) below++;
    else if (draws[i] === truth) tied++;
  }
  return below + random.integer(tied + 1);
}
