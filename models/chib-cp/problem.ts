// Chib's (1998) model. K breaks cut the rows into regimes, each of which lasts another row with its own
// Beta staying probability. In each, independently, β ~ N(0, I), 1/σ² ~ Gamma(0.2, 0.2), y ~ N(x′β, σ²).
import {
  durations,
  InputError,
  limits,
  portable,
  type Durations,
  type Series,
  type Staying,
} from 'breakwise';
import { breakKnowledge, type BreakKnowledge, type ClosedForms } from 'breakwise/samplers';
import {
  PRECISION_PRIOR,
  regressionData,
  regressionPosterior,
  type RegressionData,
  type RegressionOptions,
} from '../regression/index.js';
import { regimeForms } from './regime/closed-forms.js';

/** The options of `chibChangePoint`. */
export interface ChibChangePointOptions extends RegressionOptions, BreakKnowledge {
  /** The evidence is found for 0 to this many breaks. Default: 7 more than are known, or as many as fit. */
  maxBreaks?: number;
  /** Exactly this many breaks. Default: the number with the highest evidence. */
  breaks?: number;
  /** The prior of the staying probability. Default: Beta(100, 1). */
  staying?: Staying;
}

export type Settings = ChibChangePointOptions & Required<RegressionOptions>;

/** The model on one series, for any number of breaks. `reference` sets the priors' units. */
export class ChibProblem {
  readonly data: RegressionData;
  readonly rows: number;
  readonly durations: Durations;
  /** The shortest regime, and the rows of the known breaks. */
  readonly rules: { minLength: number; known: readonly number[] };
  readonly isRestricted: boolean;
  /** The known breaks that a shortest regime has followed. The others wait for their rows. */
  readonly knownSoFar: number[];
  private forms?: ReturnType<typeof regimeForms>;

  constructor(
    readonly settings: Settings,
    series: Series,
    reference?: Series,
  ) {
    const data = (this.data = regressionData(settings, series, reference));
    const most = settings.maxBreaks ?? settings.breaks ?? 0;
    if (most >= data.noBreak.rows) {
      throw new InputError(
        `Too few rows: ${data.noBreak.rows} after the lags cannot hold ${most} breaks. Ask for fewer.`,
      );
    }
    if (!settings.standardize) checkDigits(data);
    const { minLength = 1, known = [] } = breakKnowledge(settings)(series, data.design.lags);
    this.rows = data.design.y.length;
    this.durations = durations(settings.staying);
    this.rules = { minLength, known };
    this.isRestricted = minLength > 1 || known.length > 0;
    this.knownSoFar = known.filter((row) => row <= this.rows - minLength);
  }

  /** The most breaks to try. It refuses rules that no structure can keep. */
  mostBreaks(): number {
    const { rows, rules, settings } = this;
    const usual = Math.min(7, rows >> 1) + rules.known.length;
    const room = Math.max(0, Math.floor(rows / rules.minLength) - 1);
    const most = Math.min(settings.maxBreaks ?? settings.breaks ?? usual, room, limits.breaks);
    if (this.isRestricted) this.withBreaks(settings.breaks ?? most);
    return most;
  }

  /** The model with `slots` breaks, at each of which every parameter is drawn afresh. */
  withBreaks(slots: number): ReturnType<typeof regressionPosterior> {
    const { data, durations: lengths, rules, settings, knownSoFar: known } = this;
    return regressionPosterior(data, {
      rowRules: { counting: 'fixed', slots, lengths, ...rules, known },
      mayBreak: (settings.breaks ?? settings.maxBreaks) !== 0,
    });
  }

  /** Its closed forms on the first `rows` rows. */
  readonly formsOn = (rows: number): ClosedForms => {
    this.forms ??= regimeForms(this.data);
    return { ...this.forms, rows, durations: this.durations, rules: this.rules };
  };

  segments(): ClosedForms {
    return this.formsOn(this.rows);
  }
}

/** The same, in a form that workers can rebuild. */
export const portableProblem = portable(
  'breakwise/models',
  'chibProblem',
  (settings: Settings, series: Series, reference?: Series) =>
    new ChibProblem(settings, series, reference),
);

/** The most that rounding may move a log evidence. */
const MOST_ROUNDING = 0.02;

/**
 * Refuses unstandardised data whose cross-products cannot be rounded safely. Taking one column out
 * of another leaves an error of ε times the smaller one's square, which must be small beside both
 * the noise and the prior's rate.
 */
function checkDigits({ design: { x, y }, width, noBreak }: RegressionData): void {
  const sizes = new Float64Array(width + 1);
  for (let t = 0; t < y.length; t++) {
    for (let j = 0; j < width; j++) sizes[j] = Math.max(sizes[j], Math.abs(x[t * width + j]));
    sizes[width] = Math.max(sizes[width], Math.abs(y[t]));
  }
  const secondLargest = sizes.sort()[width - 1];
  const { rate } = PRECISION_PRIOR;
  const sensitivity = Math.max(1 / rate, y.length / (noBreak.variance + (2 * rate) / y.length));
  if (Number.EPSILON * secondLargest ** 2 * sensitivity > MOST_ROUNDING) {
    throw new InputError(
      `Values near ${secondLargest.toPrecision(2)} are too large for chib-cp's priors to be ` +
        'applied accurately. Leave out --no-standardize, or rescale the series.',
    );
  }
}
