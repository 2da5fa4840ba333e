import { fitBothModels, type BothModels } from '../change-points.js';
import { sparsePaperSeries, type IndexSeries } from '../data.js';
import { beside, fixed, table } from '../markdown.js';
import { inFlight } from '../pieces.js';
import { CHIB_DATES, SPARSE_REGIMES } from '../published/indices.js';
import type { Study } from '../study.js';

type Fitted = IndexSeries & BothModels;

export const breaks: Study = {
  title: 'The breaks in eleven indices, of Dufays and Rombouts',
  async run(context) {
    const fits = await inFlight(context, await sparsePaperSeries(context), async (index) => ({
      ...index,
      ...(await fitBothModels(context, `breaks/${index.key}`, index.series)),
    }));
    return {
      sections: [sparseTable(fits), chibTable(fits)],
      statuses: fits.flatMap(({ sparse, chib }) => [sparse, chib]),
    };
  },
};

function sparseTable(fits: Fitted[]): string {
  const mode = ([count, probability]: number[]): string => `${count}: ${fixed(probability, 2)}`;
  const rows = fits.map(({ label, symbol, sparse }) => [
    label,
    ...sparse.parameters.map(
      ({ count, probability }, j) =>
        `${mode([count, probability])} (${mode(SPARSE_REGIMES[symbol][j])})`,
    ),
  ]);
  const caption =
    "The sparse model: each parameter's most probable number of regimes, and its probability.";
  return table(caption, ['Index', ...fits[0].sparse.parameters.map(({ name }) => name)], rows);
}

function chibTable(fits: Fitted[]): string {
  const rows = fits.map(({ label, symbol, chib }) => [
    label,
    beside(chib.parameters[0].count, CHIB_DATES[symbol].length + 1, 0),
    chib.dates.join(', '),
    CHIB_DATES[symbol].join(', '),
  ]);
  const caption =
    "Chib's model: the number of regimes with the highest evidence, and its likely breaks.";
  return table(caption, ['Index', 'Regimes', 'Breaks', 'Published breaks'], rows);
}
