import { average, dot, fft, fftSize, inverseFft } from 'breakwise/numerics';
import type { Chains } from './transforms.js';

/** Beyond this lag, one transform of the whole chain is cheaper than a sum for each lag. */
const DIRECT_LAGS = 31;

export interface Centred {
  means: number[];
  deviations: Float64Array[];
}

export function centre(chains: Chains): Centred {
  return centreInPlace(chains.map((chain) => chain.slice()));
}

export function centreInPlace(chains: Float64Array[]): Centred {
  return { means: chains.map(takeOutMean), deviations: chains };
}

/**
 * The chains' mean autocovariance, with divisor n, as a function of the lag. A chain that mixes
 * well needs only its first few lags, so they are computed when asked for.
 */
export function autocovariance({ deviations }: Centred): (lag: number) => number {
  const size = deviations.length * deviations[0].length;
  let all: Float64Array | undefined;
  return (lag) => {
    if (lag > DIRECT_LAGS) return (all ??= allLaggedProducts(deviations))[lag] / size;
    let total = 0;
    for (const chain of deviations) total += dot(chain.subarray(lag), chain);
    return total / size;
  };
}

function takeOutMean(values: Float64Array): number {
  const mean = average(values);
  for (let i = 0; i < values.length; i++) values[i] -= mean;
  return mean;
}

/** Two chains share a transform as a + ib: the real part of its autocovariance is their sum. */
function allLaggedProducts(chains: Chains): Float64Array {
  const size = fftSize(2 * chains[0].length);
  const power = new Float64Array(size);
  const real = new Float64Array(size);
  const imaginary = new Float64Array(size);
  for (let c = 0; c < chains.length; c += 2) {
    real.fill(0).set(chains[c]);
    imaginary.fill(0).set(chains.at(c + 1) ?? []);
    fft(real, imaginary);
    for (let k = 0; k < size; k++) power[k] += real[k] * real[k] + imaginary[k] * imaginary[k];
  }
  inverseFft(power, imaginary.fill(0));
  return power;
}
