/**
 * A seeded generator (xoshiro128**) whose whole state is four integers, so that a saved chain
 * replays exactly. No variate is cached between calls.
 */
export class Random {
  private readonly words = new Int32Array(4);

  /** `new Random(seed, 3, 7)` is a stream unrelated to that of any other list of integers. */
  constructor(seed: number, ...stream: number[]) {
    const keys = [seed >>> 0, Math.floor(seed / 2 ** 32), ...stream, stream.length];
    for (let word = 0; word < 4; word++) {
      let hash = Math.imul(word + 1, 0x9e3779b9);
      for (const key of keys) hash = avalanche(avalanche(hash + 0x7f4a7c15) ^ key);
      this.words[word] = hash;
    }
    if (this.words.every((word) => word === 0)) this.words[0] = 1;
  }

  static restore(state: readonly number[]): Random {
    const random = new Random(0);
    random.words.set(state);
    return random;
  }

  save(): number[] {
    return [...this.words];
  }

  /** Uniform on the open interval (0, 1), in steps of 2⁻³². */
  uniform(): number {
    return (this.next() + 2147483648.5) / 4294967296;
  }

  /** Uniform on 0, 1, ..., count − 1. */
  integer(count: number): number {
    return (this.uniform() * count) | 0;
  }

  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** A standard normal, by the ziggurat of Marsaglia and Tsang. */
  normal(): number {
    for (;;) {
      const layer = this.next() & (LAYERS - 1);
      const x = (2 * this.uniform() - 1) * edges[layer];
      if (Math.abs(x) < edges[layer + 1]) return x;
      if (layer === 0) return Math.sign(x) * this.normalTail();
      const height = heights[layer] + this.uniform() * (heights[layer + 1] - heights[layer]);
      if (height < Math.exp(-0.5 * x * x)) return x;
    }
  }

  /** Gamma with unit rate, by Marsaglia and Tsang's squeeze. */
  gamma(shape: number): number {
    if (!(shape > 0)) return NaN;
    if (shape < 1) return Math.exp(this.logGamma(shape));
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const z = this.normal();
      const root = 1 + c * z;
      if (root <= 0) continue;
      const v = root * root * root;
      const u = this.uniform();
      if (u < 1 - 0.0331 * z * z * z * z) return d * v;
      if (!(Math.log(u) >= 0.5 * z * z + d * (1 - v + Math.log(v)))) return d * v;
    }
  }

  /** The logarithm of a gamma variate, which stays finite for tiny shapes. */
  logGamma(shape: number): number {
    if (shape >= 1) return Math.log(this.gamma(shape));
    return Math.log(this.gamma(shape + 1)) - this.exponential() / shape;
  }

  beta(alpha: number, beta: number): number {
    const first = this.logGamma(alpha);
    return 1 / (1 + Math.exp(this.logGamma(beta) - first));
  }

  /** An index below `count`, with probability proportional to its weight. */
  categorical(weights: ArrayLike<number>, count = weights.length): number {
    let total = 0;
    for (let i = 0; i < count; i++) total += weights[i];
    let left = this.uniform() * total;
    for (let i = 0; i < count - 1; i++) {
      left -= weights[i];
      if (left < 0) return i;
    }
    return count - 1;
  }

  /** The Metropolis decision: true with probability min(1, exp(logRatio)), and never for NaN. */
  accept(logRatio: number): boolean {
    return logRatio >= 0 || Math.log(this.uniform()) < logRatio;
  }

  private normalTail(): number {
    for (;;) {
      const excess = this.exponential() / TAIL;
      if (2 * this.exponential() > excess * excess) return TAIL + excess;
    }
  }

  private next(): number {
    const s = this.words;
    const result = Math.imul(rotate(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 11);
    return result;
  }
}

function rotate(x: number, bits: number): number {
  return (x << bits) | (x >>> (32 - bits));
}

/** MurmurHash3's finaliser: a bijection in which every input bit moves every output bit. */
function avalanche(x: number): number {
  const a = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
  const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
  return b ^ (b >>> 16);
}

// Layers of equal area under exp(−x²/2). The base layer includes the tail beyond TAIL.
const LAYERS = 128;
const TAIL = 3.442619855899;
const LAYER_AREA = 9.91256303526217e-3;
const edges = new Float64Array(LAYERS + 1);
edges[0] = LAYER_AREA / Math.exp(-0.5 * TAIL * TAIL);
edges[1] = TAIL;
for (let i = 1; i < LAYERS - 1; i++) {
  edges[i + 1] = Math.sqrt(-2 * Math.log(LAYER_AREA / edges[i] + Math.exp(-0.5 * edges[i] ** 2)));
}
const heights = edges.map((x) => Math.exp(-0.5 * x * x));
