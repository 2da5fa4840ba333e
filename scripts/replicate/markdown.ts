import { printable } from 'breakwise';
import type { Status } from './study.js';

type Figure = number | null | undefined;

export function table(caption: string, header: readonly string[], rows: string[][]): string {
  const widths = header.map((name, j) =>
    Math.max(3, name.length, ...rows.map((row) => row[j].length)),
  );
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, j) => cell.padEnd(widths[j])).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  return [caption, '', ...[header, rule, ...rows].map(line)].join('\n');
}

export function fixed(value: Figure, digits: number): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return '–';
  // A small negative number would otherwise keep its sign.
  return Number(value.toFixed(digits)).toFixed(digits);
}

/** Our figure, with the published one in brackets if there is one. */
export function beside(ours: Figure, published: Figure, digits: number): string {
  const own = fixed(ours, digits);
  return typeof published === 'number' ? `${own} (${fixed(published, digits)})` : own;
}

/** Counts the fits that did not converge, and gives every warning. */
export function convergence(statuses: readonly Status[]): string {
  const failed = statuses.filter(({ converged }) => !converged).map(({ label }) => label);
  const count = `${failed.length} of ${statuses.length} fits and backtests did not converge`;
  const verdict =
    failed.length === 0
      ? `${count}.`
      : `**${count}**, and are in the tables: ${failed.join(', ')}.`;
  const warnings = statuses.flatMap(({ label, warnings }) =>
    warnings.map((warning) => `- ${label}: ${printable(warning)}`),
  );
  return [verdict, warnings.join('\n')].join('\n\n').trimEnd();
}
