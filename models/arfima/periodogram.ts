import { average, fft, fftSize, inverseFft, multiplySpectra } from 'breakwise/numerics';

/** The Fourier frequencies 2πj/n strictly between 0 and π, and |Σ yₜ exp(−iωt)|² / n at each. */
export interface Periodogram {
  frequencies: Float64Array;
  powers: Float64Array;
}

/**
 * Bluestein's identity jt = (j² + t² − (j − t)²) / 2 makes a transform of any length a convolution
 * with the chirp exp(iπk²/n). The last factor, in j alone, has modulus one and is left out.
 */
export function periodogram(values: Float64Array): Periodogram {
  const n = values.length;
  const size = fftSize(2 * n - 1);
  const centre = average(values);
  const [real, imaginary, cos, sin] = [0, 1, 2, 3].map(() => new Float64Array(size));
  for (let t = 0; t < n; t++) {
    const angle = (Math.PI * ((t * t) % (2 * n))) / n;
    cos[t] = cos[(size - t) % size] = Math.cos(angle);
    sin[t] = sin[(size - t) % size] = Math.sin(angle);
    real[t] = (values[t] - centre) * cos[t];
    imaginary[t] = -(values[t] - centre) * sin[t];
  }
  fft(real, imaginary);
  fft(cos, sin);
  multiplySpectra(real, imaginary, cos, sin);
  inverseFft(real, imaginary);
  const frequencies = new Float64Array((n - 1) >> 1).map((_, j) => (2 * Math.PI * (j + 1)) / n);
  const powers = frequencies.map((_, j) => (real[j + 1] ** 2 + imaginary[j + 1] ** 2) / n);
  return { frequencies, powers };
}
