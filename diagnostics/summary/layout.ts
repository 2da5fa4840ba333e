// A draw as a reader meets it: its real breaks, and its parameters with a season as one thing.
import { BreakColumns, type BayesianFit, type BreakLayout } from 'breakwise';

/** A model without breaks has an empty one. */
export function layoutOf({ breaks }: BayesianFit): BreakLayout {
  return breaks ?? { parameters: [], slots: 0 };
}

/** One break of one draw. */
export interface Occurrence {
  draw: Float64Array;
  /** The 1-based row of the new regime's first value. */
  row: number;
  /** The regimes on either side. */
  before: number;
  after: number;
  changed(parameter: number): boolean;
}

/** A draw's breaks, in order. Spare slots are left out. */
export function occurrencesIn(draw: Float64Array, columns: BreakColumns): Occurrence[] {
  const found: Occurrence[] = [];
  for (let slot = 0; slot < columns.slots; slot++) {
    if (!columns.isBreak(draw, 0, slot)) continue;
    const changed = (j: number): boolean => draw[columns.changed(slot, j)] === 1;
    found.push({ draw, row: draw[columns.row(slot)], before: slot, after: slot + 1, changed });
  }
  return found;
}

/** Whether any of some parameters changes at a slot. */
export function changesAny(
  draw: Float64Array,
  columns: BreakColumns,
  slot: number,
  members: number[],
): boolean {
  for (let i = 0; i < members.length; i++) if (draw[columns.changed(slot, members[i])]) return true;
  return false;
}

export interface Part {
  name: string;
  /** The parameters that it stands for. */
  members: number[];
  isGroup: boolean;
  /** A parameter's value in a regime. For a group, the range from its lowest effect to its highest. */
  level(draw: Float64Array, regime: number): number;
  /** A group's effects in a regime, with the last one, which makes them add up to zero. */
  effects(draw: Float64Array, regime: number): number[];
}

export function partsOf(layout: BreakLayout, grouped = true): Part[] {
  const columns = new BreakColumns(layout);
  const groupOf = (j: number): string | undefined =>
    grouped ? layout.terms?.[j - 1]?.group : undefined;
  return layout.parameters.flatMap((name, j): Part[] => {
    const group = groupOf(j);
    const isGroup = group !== undefined;
    const members = isGroup
      ? [...layout.parameters.keys()].filter((k) => groupOf(k) === group)
      : [j];
    if (members[0] !== j) return [];
    const effects = (draw: Float64Array, regime: number): number[] => {
      const free = members.map((k) => draw[columns.level(regime, k)]);
      return [...free, -free.reduce((a, b) => a + b)];
    };
    const level = (draw: Float64Array, regime: number): number => {
      if (!isGroup) return draw[columns.level(regime, j)];
      const all = effects(draw, regime);
      return Math.max(...all) - Math.min(...all);
    };
    return [{ name: group ?? name, members, isGroup, level, effects }];
  });
}

/** Where a regression with Student errors keeps their degrees of freedom. */
export function dfColumn({ breaks, draws }: BayesianFit): number | undefined {
  if (breaks?.parameters.at(-1) !== 'variance') return undefined;
  const { width } = new BreakColumns(breaks);
  return draws.variables[width] === 'df' ? width : undefined;
}
