import type { RecentBreaks } from 'breakwise/diagnostics';
import { update } from 'breakwise/models';
import { pick } from '../flags/parsers.js';
import type { ModelFlags } from '../flags/shared.js';
import { givenModel } from '../load-inputs.js';
import { conclude, paragraphs } from '../output/conclude.js';
import { forecastLines } from '../output/forecast.js';
import { note } from '../output/streams.js';
import { table } from '../output/table.js';
import { running } from '../running.js';
import { changing } from '../saving.js';

export async function run(folder: string, file: string, flags: Partial<ModelFlags>): Promise<void> {
  const model = await givenModel(flags);
  const { absorbed, fit, forecast, recentBreaks, notes } = await running(flags, (options) => {
    const asked = pick(flags, ['to', 'horizons', 'futureBreaks']);
    return changing(folder, () => update(folder, file, { ...asked, ...options, model }));
  });
  notes.forEach(note);
  const { maxRhat = null, minEssBulk = null, minEssTail = null } = fit.verdict ?? {};
  const diagnostics = { maxRhat, minEssBulk, minEssTail };
  conclude({ absorbed, ...forecast, diagnostics, recentBreaks }, flags, () =>
    paragraphs(
      [
        absorbed === 0
          ? 'No new rows: the run is unchanged.'
          : `Absorbed ${absorbed} new row${absorbed > 1 ? 's' : ''}.`,
      ],
      forecastLines(forecast),
      recentLines(recentBreaks),
    ),
  );
}

function recentLines(windows: RecentBreaks[]): string[] {
  if (windows.length === 0) return [];
  const rows = Object.keys(windows[0].parameters).map((name) => {
    return [name, ...windows.map(({ parameters }) => parameters[name].toFixed(3))];
  });
  const header = ['parameter', ...windows.map((window) => `last ${window.rows}`)];
  return [
    'Probability of a break in the last rows',
    ...table(header, [...rows, ['any', ...windows.map(({ any }) => any.toFixed(3))]]),
  ];
}
