// A break model's positions as draws in the `BreakLayout`, and what is read back from them.
import { BreakColumns, eachDraw, type BreakLayout, type Draws } from 'breakwise';
import { emptyPosition, type BreakPosition } from './break-position.js';
import type { BreakPrior } from './break-prior.js';
import type { LevelLikelihood } from './level-likelihood.js';

/** The share of draws with every slot in use at which the ceiling is reported. */
const CROWDED = 0.05;

export class BreakDraws {
  readonly layout: BreakLayout;
  private readonly columns: BreakColumns;

  constructor(
    private readonly prior: BreakPrior,
    private readonly likelihood: LevelLikelihood,
  ) {
    this.layout = { parameters: prior.parameters.map(({ name }) => name), slots: prior.slots };
    this.columns = new BreakColumns(this.layout);
  }

  record(position: BreakPosition, rows: number, draw: Float64Array): void {
    const { prior, likelihood, columns } = this;
    const { count, breaks, levels } = position;
    draw[0] = likelihood.total(position, rows);
    for (let k = 0; k < prior.slots; k++) {
      const mask = k < count ? prior.maskAt(position, k) : 0;
      draw[columns.row(k)] = likelihood.byRow.data.lags + (k < count ? breaks[k] : rows) + 1;
      for (let j = 0; j < prior.width; j++) draw[columns.changed(k, j)] = (mask >> j) & 1;
    }
    prior.parameters.forEach(({ scale }, j) => {
      for (let k = 0; k <= prior.slots; k++) {
        draw[columns.level(k, j)] = scale.fromLine(levels[Math.min(k, count) * prior.width + j]);
      }
    });
  }

  /** The inverse of `record`. Only a renewal leaves slots unused, and nothing changes at those. */
  restore(draw: Float64Array): BreakPosition {
    const { columns } = this;
    const { slots, width, counting, parameters } = this.prior;
    const position = emptyPosition(slots, width);
    for (let k = 0; k <= slots; k++) {
      if (k > 0 && counting === 'renewal' && !columns.isBreak(draw, 0, k - 1)) continue;
      if (k > 0) {
        position.breaks[position.count++] =
          draw[columns.row(k - 1)] - 1 - this.likelihood.byRow.data.lags;
      }
      parameters.forEach(({ scale }, j) => {
        position.levels[position.count * width + j] = scale.toLine(draw[columns.level(k, j)]);
      });
    }
    return position;
  }

  rowLogLikelihoods(draw: Float64Array, out: Float64Array): void {
    const { columns, layout } = this;
    const { byRow, rows } = this.likelihood;
    for (let k = 0, row = 0; k <= layout.slots; k++) {
      const values = Object.fromEntries(
        layout.parameters.map((name, j) => [name, draw[columns.level(k, j)]]),
      );
      const end = k < layout.slots ? draw[columns.row(k)] - 1 - byRow.data.lags : rows;
      for (; row < end; row++) out[row] = byRow.sum(values, row, row + 1);
    }
  }

  warnings(draws: Draws): string[] {
    const { slots, counting } = this.prior;
    if (counting === 'fixed' || slots === 0) return [];
    let full = 0;
    let all = 0;
    eachDraw(draws, (values, at) => {
      all++;
      if (this.columns.breakCount(values, at) === slots) full++;
    });
    if (full < CROWDED * all) return [];
    return [
      `${Math.round((100 * full) / all)}% of the draws reach the ceiling of ${slots} on the number of breaks, ` +
        'so the series may have more. Raise maxBreaks.',
    ];
  }
}
