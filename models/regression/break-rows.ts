import type { Durations, Random } from 'breakwise';
import { countBelow, invertIncreasing } from 'breakwise/numerics';

/**
 * Exact draws of `count` break rows from their prior, given that all fall within `rows` rows.
 * Lengths are drawn from the prior tilted by e^(−λ·length), with λ such that they just fit on
 * average, and their total S is kept with probability e^(−λ(rows − 1 − S)).
 */
export function breakRowPrior(
  durations: Durations,
  count: number,
  rows: number,
): (random: Random) => Int32Array {
  const room = rows - 1;
  const logMass = Float64Array.from({ length: room }, (_, i) => durations.logFinished(i + 1));
  const tilted = (tilt: number): Float64Array =>
    logMass.map((value, i) => Math.exp(value - tilt * i));
  const meanLength = (tilt: number): number => {
    const mass = tilted(tilt);
    return mass.reduce((s, m, i) => s + m * (i + 1), 0) / mass.reduce((s, m) => s + m, 0);
  };
  const fits = count * meanLength(0) <= room;
  const tilt = fits ? 0 : invertIncreasing((x) => -count * meanLength(x), -room, 0, 30);
  const cumulative = tilted(tilt);
  for (let i = 1; i < room; i++) cumulative[i] += cumulative[i - 1];
  const drawLength = (random: Random): number =>
    1 + countBelow(cumulative, random.uniform() * cumulative[room - 1]);

  return (random) => {
    const breaks = new Int32Array(count);
    for (;;) {
      let row = 0;
      for (let k = 0; k < count; k++) breaks[k] = row += drawLength(random);
      if (count === 0 || (row <= room && random.accept(tilt * (row - room)))) return breaks;
    }
  };
}

/** `count` distinct rows from 1 to rows − 1, uniformly, in order: a dispersed start. */
export function scatteredRows(count: number, rows: number, random: Random): Int32Array {
  const chosen = new Set<number>();
  while (chosen.size < count) chosen.add(1 + random.integer(rows - 1));
  return Int32Array.from(chosen).sort();
}
