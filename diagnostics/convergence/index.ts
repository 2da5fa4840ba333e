import type { StoppingRule } from 'breakwise';

export function converged(options: { rhat?: number; ess?: number } = {}): StoppingRule {
  throw new Error(`converged(${JSON.stringify(options)}) is not built yet.`);
}
