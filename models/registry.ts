import { checkChoice, InputError, loadModel, type Model } from 'breakwise';
import { arfimaPlugin } from './arfima/plugin.js';
import { chibCpPlugin } from './chib-cp/plugin.js';
import { combinationPlugin } from './combination/plugin.js';
import { garchPlugin } from './garch/plugin.js';
import { parseMean } from './means/index.js';
import { olsPlugin } from './ols/plugin.js';
import type { ModelChoice, Plugin } from './plugin.js';
import { sparseCpPlugin } from './sparse-cp/plugin.js';

const plugins: readonly Plugin[] = [
  sparseCpPlugin,
  chibCpPlugin,
  olsPlugin,
  arfimaPlugin,
  garchPlugin,
  combinationPlugin,
];

const byName = new Map(
  plugins.flatMap((plugin) => {
    const names = plugin.variants?.map((variant) => `${plugin.name}:${variant}`) ?? [plugin.name];
    return names.map((name) => [name, plugin] as const);
  }),
);

/** A model from its command-line name, or from the path of a user's module. */
export async function createModel(name: string, choice: ModelChoice = {}): Promise<Model> {
  return (await createModels([name], choice))[0];
}

/** Several models that share options. An option that none of them reads is refused. */
export async function createModels(
  names: readonly string[],
  choice: ModelChoice = {},
): Promise<Model[]> {
  const chosen = names.map((name) => {
    return isPath(name) ? undefined : byName.get(checkChoice('model', name, [...byName.keys()]));
  });
  for (const [option, value] of Object.entries(choice)) {
    const read = chosen.some((plugin) => plugin?.takes.includes(option as keyof ModelChoice));
    // A user's model reads exogenous columns from the series itself.
    if (value === undefined || read || (option === 'exog' && chosen.includes(undefined))) continue;
    const flag = option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    throw new InputError(
      `--${value === false ? 'no-' : ''}${flag} does not apply to ${names.join(' or ')}. Leave it out.`,
    );
  }
  return Promise.all(
    names.map((name, i) => {
      const mean = chosen[i] && parseMean(choice.mean ?? 'har', choice);
      return (mean && chosen[i]?.create(choice, mean, name.split(':')[1])) ?? loadModel(name);
    }),
  );
}

function isPath(name: string): boolean {
  return /[\\/]|\.[cm]?[jt]s$/.test(name);
}
