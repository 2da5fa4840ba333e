import { checkInteger, InputError, lagTerm, limits, portable, type Mean } from 'breakwise';

const WINDOW_NAMES: Record<number, string> = { 1: 'daily', 5: 'weekly', 22: 'monthly' };

/** Corsi's heterogeneous autoregression: the series' average over each window of earlier rows. */
export const har = portable(
  'breakwise/models',
  'har',
  (windows: readonly number[] = [1, 5, 22]): Mean => {
    for (const window of windows) checkInteger('A HAR window', window, { min: 1, max: 10_000 });
    if (windows.length === 0 || new Set(windows).size < windows.length) {
      throw new InputError('HAR windows must be distinct, such as 1,5,22.');
    }
    const terms = windows.map((window) => {
      const weights = new Array<number>(window).fill(1 / window);
      return lagTerm(WINDOW_NAMES[window] ?? `average${window}`, weights);
    });
    return { name: `har:${windows.join(',')}`, terms };
  },
);

export const ar = portable('breakwise/models', 'ar', (order: number): Mean => {
  checkInteger('The AR order', order, { min: 1, max: limits.regressors });
  const terms = Array.from({ length: order }, (_, i) => {
    return lagTerm(`lag${i + 1}`, [...new Array<number>(i).fill(0), 1]);
  });
  return { name: `ar:${order}`, terms };
});

export const constant = portable('breakwise/models', 'constant', (): Mean => {
  return { name: 'constant', terms: [] };
});
