import type { Mean, Model } from 'breakwise';

/** The model options of the command line, by their camel-case names. */
export interface ModelChoice {
  mean?: string;
  exog?: readonly string[];
  exogLag?: number;
  standardize?: boolean;
  maxBreaks?: number;
  breaks?: number;
  spike?: number;
  slab?: number;
  varianceSlab?: number;
  penalty?: number;
  order?: string;
  mode?: string;
  errors?: string;
  neweyWest?: number;
}

/** How a model is made from a name such as `ols` or `combine:roc`. */
export interface Plugin {
  name: string;
  /** The options that it reads. Any other is refused. */
  takes: readonly (keyof ModelChoice)[];
  /** `variant` is what follows the colon in the name. */
  create(choice: ModelChoice, mean: Mean, variant?: string): Model;
  variants?: readonly string[];
}

export const MEAN_OPTIONS = ['mean', 'exog', 'exogLag'] as const;
