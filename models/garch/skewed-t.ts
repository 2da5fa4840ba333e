import type { Predictive } from 'breakwise';
import { digamma, logBeta, studentTCdf, studentTQuantile } from 'breakwise/numerics';
import type { Shock } from './errors.js';

/**
 * Fernández and Steel's skewed t, standardised as by Lambert and Laurent. With g the t density of
 * unit variance, x = m + s·z has density 2/(ξ + 1/ξ) times g(x/ξ) above zero and g(xξ) below.
 * ξ = 1 gives Student's t. The optimiser's coordinates are 1/ν and log ξ.
 */
export class SkewedT implements Shock {
  /** m and s. */
  private readonly shift: number;
  private readonly spread: number;
  /** log g(0). */
  private readonly logPeak: number;
  private readonly logConstant: number;
  /** The density is proportional to (1 + steepness · x²)^(−(ν + 1)/2). */
  private readonly steepnessBelow: number;
  private readonly steepnessAbove: number;
  private readonly byDf: Slopes;
  private readonly byLogSkew: Slopes;

  constructor(
    private readonly df: number,
    private readonly skew: number,
  ) {
    const [sum, difference] = [skew + 1 / skew, skew - 1 / skew];
    this.logPeak = -logBeta(df / 2, 0.5) - 0.5 * Math.log(df - 2);
    const meanAbsolute = (2 * Math.exp(this.logPeak) * (df - 2)) / (df - 1);
    const m = (this.shift = meanAbsolute * difference);
    const s = (this.spread = Math.sqrt(1 + difference * difference - m * m));
    this.logConstant = this.logPeak + Math.log((2 * s) / sum);
    this.steepnessBelow = (skew * skew) / (df - 2);
    this.steepnessAbove = 1 / (skew * skew * (df - 2));

    const peakByDf = 0.5 * (digamma((df + 1) / 2) - digamma(df / 2) - 1 / (df - 2));
    const slopes = (shift: number, ownSpread: number, ownConstant: number): Slopes => {
      const spread = (ownSpread - m * shift) / s;
      return { shift, spread, logConstant: ownConstant + spread / s };
    };
    this.byDf = slopes(m * (peakByDf + 1 / (df - 2) - 1 / (df - 1)), 0, peakByDf);
    this.byLogSkew = slopes(meanAbsolute * sum, difference * sum, -difference / sum);
  }

  score(z: number, slopes: Float64Array): number {
    const { df, byDf, byLogSkew } = this;
    const x = this.shift + this.spread * z;
    const steepness = x < 0 ? this.steepnessBelow : this.steepnessAbove;
    const excess = x * x * steepness;
    const logKernel = Math.log(1 + excess);
    const weight = (df + 1) / (1 + excess);
    const byX = -weight * x * steepness;
    const kernelByDf = 0.5 * ((weight * excess) / (df - 2) - logKernel);
    slopes[0] = byX * this.spread;
    slopes[1] = -df * df * (byDf.logConstant + byX * (byDf.shift + byDf.spread * z) + kernelByDf);
    slopes[2] =
      byLogSkew.logConstant + byX * (byLogSkew.shift + byLogSkew.spread * z - Math.abs(x));
    return this.logConstant - 0.5 * (df + 1) * logKernel;
  }

  downsideVariance(): number {
    const m = this.shift;
    const [mass, first, second] = this.momentsBelow(m);
    return (second - 2 * m * first + m * m * mass) / this.spread ** 2;
  }

  predictive(mean: number, sd: number): Predictive {
    const { shift, spread } = this;
    const unused = new Float64Array(3);
    const fromRaw = (x: number): number => mean + (sd * (x - shift)) / spread;
    const toRaw = (y: number): number => shift + (spread * (y - mean)) / sd;
    return {
      mean,
      sd,
      logDensity: (y) => this.score((y - mean) / sd, unused) - Math.log(sd),
      cdf: (y) => this.momentsBelow(toRaw(y))[0],
      quantile: (p) => fromRaw(this.rawQuantile(p)),
      tailMean: (p) => fromRaw(this.momentsBelow(this.rawQuantile(p))[1] / p),
      crps: (actual) => (sd / spread) * this.rawCrps(toRaw(actual)),
    };
  }

  /** P(x < 0). */
  private get massBelow(): number {
    return 1 / (1 + this.skew * this.skew);
  }

  private rawQuantile(p: number): number {
    const { df, skew, massBelow } = this;
    const unit = (level: number): number => studentTQuantile(level, df) * Math.sqrt(1 - 2 / df);
    if (p < massBelow) return unit(p / (2 * massBelow)) / skew;
    return -unit((1 - p) / (2 * (1 - massBelow))) * skew;
  }

  /** E[xᵏ; x < limit] for k = 0, 1 and 2. Above zero it is the whole moment less the tail. */
  private momentsBelow(limit: number): number[] {
    const { skew, shift, spread, massBelow } = this;
    if (limit < 0) {
      return this.unitMoments(limit * skew).map((part, k) => (2 * massBelow * part) / skew ** k);
    }
    const whole = [1, shift, shift * shift + spread * spread];
    return this.unitMoments(-limit / skew).map((part, k) => {
      return whole[k] - 2 * (1 - massBelow) * part * (-skew) ** k;
    });
  }

  /** ∫ uᵏ g(u) du up to `limit`. Integrating u² g by parts leaves a t of ν − 2 degrees. */
  private unitMoments(limit: number): number[] {
    const { df } = this;
    const kernel = (1 + (limit * limit) / (df - 2)) ** (-(df - 1) / 2);
    const first = (-Math.exp(this.logPeak) * kernel * (df - 2)) / (df - 1);
    const mass = studentTCdf(limit / Math.sqrt(1 - 2 / df), df);
    return [mass, first, limit * first + studentTCdf(limit, df - 2)];
  }

  /** E|x − actual| − ½ E|x − x′|, where x and x′ are independent. */
  private rawCrps(actual: number): number {
    const { df, skew, massBelow: below } = this;
    const [mass, first] = this.momentsBelow(actual);
    const distance = actual * (2 * mass - 1) + this.shift - 2 * first;
    // For the unit t: E|u|, E|u − u′|, and from them the mean gap between two draws on one side.
    const absolute = -2 * this.unitMoments(0)[1];
    const gap = 2 * absolute * Math.exp(logBeta(0.5, df - 0.5) - logBeta(0.5, df / 2));
    const oneSided = 2 * (gap - absolute);
    const within = oneSided * (below ** 2 / skew + (1 - below) ** 2 * skew);
    const across = 2 * below * (1 - below) * absolute * (skew + 1 / skew);
    return distance - (within + across) / 2;
  }
}

/** The derivatives of m, s and the log of the density's constant by one parameter. */
interface Slopes {
  shift: number;
  spread: number;
  logConstant: number;
}
