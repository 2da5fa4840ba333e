import { InputError, type Series } from 'breakwise';
import type { ClosedForms } from 'breakwise/samplers';
import { rulesFor, type BreakSpec } from './break-definition.js';
import { getElement } from './parameters.js';
import { rowData } from './rows.js';

/** The user's closed forms on one series, with rows counted from the likelihood's first. */
export function closedForms(spec: BreakSpec, series: Series): ClosedForms {
  const { definition, parameters, elements, durations, counting } = spec;
  const data = rowData(definition, series);
  const { lags } = data;
  const rows = data.y.length - lags;
  const forms = definition.evidence?.(data);
  if (typeof forms?.logEvidence !== 'function' || typeof forms.draw !== 'function') {
    throw new InputError(
      'evidence must return two functions: logEvidence(from, to) and draw(from, to, random).',
    );
  }
  return {
    rows,
    width: parameters.length,
    durations,
    rules: rulesFor(spec, series, data),
    logEvidence(from, to) {
      // Segmenting takes the last regime to absorb. In a renewal it has only lasted so far.
      const lasting =
        counting === 'renewal' && to === rows ? durations.logUnfinished(to - from) : 0;
      return forms.logEvidence(lags + from, lags + to) + lasting;
    },
    draw(from, to, random, levels, at) {
      const values = forms.draw(lags + from, lags + to, random);
      parameters.forEach(({ name, prior: { scale } }, j) => {
        const value = getElement(values ?? {}, elements[j]);
        levels[at + j] = scale.toLine(value);
        if (Number.isFinite(levels[at + j])) return;
        throw new InputError(
          `draw gave ${name} = ${value} for rows ${lags + from + 1} to ${lags + to}. ` +
            "It must return every parameter, strictly inside its prior's support.",
        );
      });
    },
  };
}
