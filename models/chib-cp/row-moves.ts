import type { Random } from 'breakwise';

export interface RowProposal {
  /** Ascending. */
  breaks: number[];
  /** The log probability of the way back over that of the way there. */
  logRatio: number;
}

/**
 * Shifts a break, puts one anywhere or near another, or puts two close together, which is how short
 * regimes are born. Returns nothing if the rows collide or leave the sample.
 */
export function proposeRows(
  current: Int32Array,
  rows: number,
  random: Random,
): RowProposal | undefined {
  const breaks = [...current];
  const takeOne = (): number => breaks.splice(random.integer(breaks.length), 1)[0];
  const anywhere = (): number => 1 + random.integer(rows - 1);
  const near = (row: number): number =>
    row + (random.uniform() < 0.5 ? -1 : 1) * Math.floor(rows ** random.uniform());
  const chanceOfStep = (step: number): number =>
    Math.log1p(1 / Math.abs(step)) / (2 * Math.log(rows));

  const old = takeOne();
  const choice = random.uniform();
  let ratio = 1;
  if (choice < 0.3) {
    breaks.push(near(old));
  } else if (choice < 0.7 || breaks.length === 0) {
    const anchors = [0, ...breaks, rows];
    const chanceOf = (row: number): number =>
      anchors.reduce(
        (total, anchor) => total + chanceOfStep(row - anchor) / anchors.length,
        1 / (rows - 1),
      );
    const row = random.uniform() < 0.5 ? anywhere() : near(anchors[random.integer(anchors.length)]);
    ratio = chanceOf(old) / chanceOf(row);
    breaks.push(row);
  } else {
    const first = anywhere();
    const second = near(first);
    ratio = chanceOfStep(old - takeOne()) / chanceOfStep(first - second);
    breaks.push(first, second);
  }
  breaks.sort((a, b) => a - b);
  const fits = breaks.every((row, k) => row > (breaks[k - 1] ?? 0) && row < rows);
  return fits ? { breaks, logRatio: Math.log(ratio) } : undefined;
}
