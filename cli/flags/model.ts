// The flags of the models come from their plug-ins.
import type { Option } from 'commander';
import { flagOf, namesOf, plugins } from '../../models/plugins.js';
import type { ModelChoice, ModelOption } from '../../models/plugins.js';
import { flag, group, integer, list, number, pick } from './parsers.js';

/** The name by which `--model` leaves the choice to `detect`. */
export const DETECT = 'detect';

const PARSERS: Record<string, (text: string) => unknown> = { integer, number, list };

/** Each option's declarations, with the models that make them. */
const declared = new Map<string, [model: string, option: ModelOption][]>();
for (const plugin of plugins) {
  for (const [name, option] of Object.entries(plugin.options)) {
    declared.set(name, [...(declared.get(name) ?? []), [plugin.name, option]]);
  }
}

export const MODEL = flag(
  '--model <name>',
  `${plugins.flatMap(namesOf).join(', ')}, detect to have one chosen, or the path of your own`,
)
  .default('sparse-cp')
  .helpGroup('Model:');

/** The options of the models or of `only` one, without the choice of model. `--exog` is a flag of the series. */
export function modelFlags(only?: string): Option[] {
  const options = [...declared]
    .map(([name, uses]) => [name, uses.filter(([model]) => !only || model === only)] as const)
    .filter(([name, uses]) => name !== 'exog' && uses.length > 0);
  return group(
    'Model',
    options.map(([name, uses]) => {
      const [, first] = uses[0];
      const isCommon = uses.length > 1 && uses.every(([, { help }]) => help === first.help);
      const help = uses.map(([model, option]) => `${model}: ${option.help}`).join('; ');
      const value = first.value ? ` <${first.value}>` : '';
      return flag(
        flagOf(name, first) + value,
        isCommon || only ? first.help : help,
        PARSERS[first.type],
      );
    }),
  );
}

/** The options that were given. Commander sets an absent `--no-name` to true. */
export function modelChoice(flags: ModelChoice): ModelChoice {
  const names = [...declared.keys()] as (keyof ModelChoice)[];
  const isUnset = (name: keyof ModelChoice): boolean =>
    flags[name] === true && declared.get(name)?.[0][1].type === 'off';
  return pick(
    flags,
    names.filter((name) => !isUnset(name)),
  );
}

export function modelFlag(name: string): string {
  return flagOf(name, declared.get(name)?.[0][1]);
}
