import { simulate, simulationDesign, type DesignName } from 'breakwise/models';
import { average } from 'breakwise/numerics';
import {
  fitBothModels,
  PAPER_SETTINGS,
  type BothModels,
  type ModalRegimes,
} from '../change-points.js';
import { beside, table } from '../markdown.js';
import { inFlight } from '../pieces.js';
import { RECOVERY, type Recovery } from '../published/simulations.js';
import type { Study } from '../study.js';

/** A line of the tables: one parameter of the sparse model, or Chib's model as a whole. */
interface Line {
  name: string;
  /** The first row of each true regime after the first. */
  trueRows: number[];
  /** One for each series. */
  found: ModalRegimes[];
  published: Recovery;
}

export const ar2Simulation = simulationStudy('ar2', 'The AR(2) simulation');
export const harSimulation = simulationStudy('har', 'The HAR simulation');

function simulationStudy(design: DesignName, title: string): Study {
  return {
    title: `${title} of Dufays and Rombouts`,
    async run(context) {
      const { mean } = simulationDesign(design);
      const seeds = Array.from({ length: context.replications }, (_, i) => i + 1);
      const fits = await inFlight(context, seeds, (seed) =>
        fitBothModels(context, `${design}/${seed}`, simulate(design, { seed }).series, mean),
      );
      const lines = linesOf(design, fits);
      return {
        sections: [detectionTable(lines, fits.length), estimatesTable(lines)],
        statuses: fits.flatMap(({ sparse, chib }) => [sparse, chib]),
      };
    },
  };
}

function linesOf(design: DesignName, fits: BothModels[]): Line[] {
  const { breaks, parameters } = simulationDesign(design);
  const sparse = fits[0].sparse.parameters.map(({ name }, j): Line => {
    const values = [parameters[name]].flat();
    return {
      name,
      trueRows: breaks.filter((_, k) => values.length > 1 && values[k + 1] !== values[k]),
      found: fits.map((fit) => fit.sparse.parameters[j]),
      published: RECOVERY[design][name],
    };
  });
  const found = fits.map(({ chib }) => ({ ...chib.parameters[0], levels: [] }));
  return [
    ...sparse,
    { name: "Chib's model", trueRows: [...breaks], found, published: RECOVERY[design].chib },
  ];
}

function detectionTable(lines: Line[], replications: number): string {
  const counts = Array.from({ length: PAPER_SETTINGS.maxBreaks + 1 }, (_, i) => i + 1);
  const rows = lines.map(({ name, trueRows, found, published }) => [
    name,
    ...counts.map((count) => {
      const percent = 100 * average(found.map((regimes) => +(regimes.count === count)));
      const cell = beside(percent, published.detected[count - 1] ?? 0, 0);
      return count === trueRows.length + 1 ? `**${cell}**` : cell;
    }),
  ]);
  const caption = `The percentage of ${replications} series in which each number of regimes is the most probable. The true number is in bold.`;
  return table(caption, ['Regimes', ...counts.map(String)], rows);
}

function estimatesTable(lines: Line[]): string {
  const rows = lines.map(({ name, trueRows, found, published }) => {
    const right = found.filter(({ count }) => count === trueRows.length + 1);
    const averages = (field: 'rows' | 'levels', digits: number): string =>
      (right[0]?.[field] ?? [])
        .map((_, i) => average(right.map((regimes) => regimes[field][i])))
        .map((value, i) => beside(value, published[field]?.[i], digits))
        .join(', ');
    return [name, trueRows.join(', '), averages('rows', 0), averages('levels', 2)];
  });
  const caption = 'Posterior means, averaged over the series with the true number of regimes.';
  return table(caption, ['Parameter', 'True breaks', 'Breaks', 'Value in each regime'], rows);
}
