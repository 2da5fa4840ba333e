import type { Ranking } from 'breakwise/diagnostics';
import { paragraphs, trustLines } from './conclude.js';
import { table } from './table.js';

export function rankingLines(ranking: Ranking): string[] {
  return paragraphs(heading(ranking), looLines(ranking), evidenceLines(ranking));
}

function heading(ranking: Ranking): string[] {
  const { fits, n, from, to, scale } = ranking;
  const values = scale.multiply === 1 ? 'the data' : `${scale.multiply} times the data`;
  const seed = fits.every((fit) => fit.seed === fits[0].seed) ? fits[0].seed : undefined;
  return [
    `${fits.length} fits on ${n} common rows, ${from} to ${to}, on the scale of ${scale.log ? 'the log of ' : ''}${values}`,
    ...trustLines({ ...ranking, seed }),
  ];
}

function looLines({ fits }: Ranking): string[] {
  const rows = fits.map(({ name, rank, elpd, se, difference, differenceSe }) => {
    return [name, rank, elpd, se, difference, differenceSe];
  });
  return [
    ...table(['fit', 'rank', 'LOO elpd', 'se', 'difference', 'se'], rows),
    '',
    'Larger is better. A difference within two of its standard errors decides nothing.',
    'LOO sees the rows after the one left out: to choose a model for forecasts, use backtest.',
  ];
}

function evidenceLines({ fits }: Ranking): string[] {
  const rows = fits
    .flatMap(({ name, evidence }) => (evidence ? { name, ...evidence } : []))
    .sort((a, b) => a.rank - b.rank)
    .map(({ name, rank, logEvidence, se, logBayesFactor, logBayesFactorSe }) => {
      return [name, rank, logEvidence, se, logBayesFactor, logBayesFactorSe];
    });
  if (rows.length === 0) return [];
  return table(['fit', 'rank', 'log evidence', 'se', 'log Bayes factor', 'se'], rows);
}
