import { Random } from 'breakwise';
import { fft, fftSize, inverseFft } from 'breakwise/numerics';
import { expect, test } from 'vitest';

test.each([1, 2, 4, 8, 16, 32, 128])('fft of %i terms equals the defining sum', (size) => {
  const random = new Random(size);
  const [x, y] = [0, 1].map(() => Float64Array.from({ length: size }, () => random.normal()));
  const [real, imaginary] = [x.slice(), y.slice()];
  fft(real, imaginary);
  for (let k = 0; k < size; k++) {
    let [re, im] = [0, 0];
    for (let t = 0; t < size; t++) {
      const angle = (-2 * Math.PI * k * t) / size;
      re += x[t] * Math.cos(angle) - y[t] * Math.sin(angle);
      im += x[t] * Math.sin(angle) + y[t] * Math.cos(angle);
    }
    expect(Math.hypot(real[k] - re, imaginary[k] - im)).toBeLessThan(1e-11);
  }
  inverseFft(real, imaginary);
  x.forEach((_, t) => expect(Math.hypot(real[t] - x[t], imaginary[t] - y[t])).toBeLessThan(1e-14));
});

test('sizes are powers of two', () => {
  expect([0, 1, 2, 3, 1024, 1025].map(fftSize)).toEqual([1, 1, 2, 4, 1024, 2048]);
  expect(() => fft(new Float64Array(6), new Float64Array(6))).toThrow(/power of two/);
});
