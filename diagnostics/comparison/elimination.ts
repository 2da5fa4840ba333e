// The two sequences of tests of Hansen, Lunde and Nason (2011). Each removes the worst model until
// one is left, and says how probable so large a statistic is if those remaining are equally good.
import { average } from 'breakwise/numerics';
import { studentize } from './loss-table.js';

export interface Candidate {
  meanLoss: number;
  /** Its resampled mean loss less `meanLoss`. */
  noise: Float64Array;
  resolution: number;
}

export interface Elimination {
  candidate: Candidate;
  statistic: number;
  pValue: number;
}

/** The statistic is the largest t of any pair. The last entry is the model that is left. */
export function eliminateByRange(candidates: readonly Candidate[]): Elimination[] {
  const ratios = candidates.map((a) => candidates.map((b) => contrast(a, b).statistic));
  const left = candidates.map((_, i) => i);
  const order: Elimination[] = [];
  while (left.length > 0) {
    const excesses = left.map((i) => Math.max(...left.map((j) => ratios[i][j])));
    const statistic = Math.max(...excesses);
    const [worst] = left.splice(excesses.indexOf(statistic), 1);
    order.push({ candidate: candidates[worst], statistic, pValue: 1 });
  }
  // Going backwards, each set has one model more, so each pair is resampled once.
  const largest = new Float64Array(candidates[0].noise.length);
  for (let step = order.length - 2; step >= 0; step--) {
    const { candidate, statistic } = order[step];
    for (const other of order.slice(step + 1)) {
      const { scale } = contrast(candidate, other.candidate);
      for (let b = 0; b < largest.length; b++) {
        const size = Math.abs(candidate.noise[b] - other.candidate.noise[b]) * scale;
        if (size > largest[b]) largest[b] = size;
      }
    }
    order[step].pValue = shareAtLeast(largest, statistic);
  }
  return order;
}

/** The statistic is the largest t of a model against the average of those remaining. */
export function eliminateByMax(candidates: readonly Candidate[]): Elimination[] {
  const left = [...candidates];
  const order: Elimination[] = [];
  while (left.length > 0) {
    const centre = averageCandidate(left);
    const contrasts = left.map((candidate) => contrast(candidate, centre));
    const largest = new Float64Array(centre.noise.length);
    left.forEach(({ noise }, i) => {
      for (let b = 0; b < largest.length; b++) {
        largest[b] = Math.max(largest[b], (noise[b] - centre.noise[b]) * contrasts[i].scale);
      }
    });
    const statistics = contrasts.map(({ statistic }) => statistic);
    const statistic = Math.max(...statistics);
    const [candidate] = left.splice(statistics.indexOf(statistic), 1);
    order.push({ candidate, statistic, pValue: shareAtLeast(largest, statistic) });
  }
  return order;
}

/** The t of a's loss over b's, and what turns a resampled difference into a t. */
function contrast(a: Candidate, b: Candidate): { statistic: number; scale: number } {
  let squares = 0;
  for (let k = 0; k < a.noise.length; k++) squares += (a.noise[k] - b.noise[k]) ** 2;
  const error = Math.sqrt(squares / a.noise.length);
  const resolution = Math.max(a.resolution, b.resolution);
  return {
    statistic: studentize(a.meanLoss - b.meanLoss, error, resolution),
    scale: error > resolution ? 1 / error : 0,
  };
}

function averageCandidate(candidates: readonly Candidate[]): Candidate {
  const noise = new Float64Array(candidates[0].noise.length);
  for (const candidate of candidates) {
    for (let b = 0; b < noise.length; b++) noise[b] += candidate.noise[b] / candidates.length;
  }
  return {
    meanLoss: average(candidates.map(({ meanLoss }) => meanLoss)),
    resolution: average(candidates.map(({ resolution }) => resolution)),
    noise,
  };
}

function shareAtLeast(values: Float64Array, level: number): number {
  return values.reduce((count, value) => count + (value >= level ? 1 : 0), 0) / values.length;
}
