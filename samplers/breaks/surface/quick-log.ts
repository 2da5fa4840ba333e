const single = new Float32Array(1);
const bits = new Int32Array(single.buffer);

const LOGS = Float64Array.from({ length: 1025 }, (_, i) => Math.log1p(i / 1024));

/** A logarithm to within 2·10⁻⁷ between 10⁻³⁷ and 10³⁸, from a float's bits and a table. It serves what only steers. */
export function quickLog(x: number): number {
  single[0] = x;
  const word = bits[0];
  const entry = (word >> 13) & 1023;
  const between = ((word & 8191) / 8192) * (LOGS[entry + 1] - LOGS[entry]);
  return ((word >> 23) - 127) * Math.LN2 + LOGS[entry] + between;
}
