import type { ModelChoice } from 'breakwise/models';
import { Option, type Command } from 'commander';
import { group, integer, number, pick } from './parsers.js';

export interface ModelFlags extends ModelChoice {
  model: string;
}

export function modelOption(): Option {
  const names = 'sparse-cp, chib-cp, ols, arfima, garch, or the path of your own';
  return new Option('--model <name>', names).default('sparse-cp').helpGroup('Model:');
}

/** The options of the models, without the choice of model. */
export function addModelFlags(command: Command): Command {
  return group(command, 'Model', [
    new Option(
      '--mean <mean>',
      'har (default), har:1,5,22, lhar, ahar, harx, harj, shar, harq, ar:P or constant',
    ),
    new Option('--exog-lag <rows>', 'lag the --exog columns (default: 0)').argParser(integer),
    new Option('--no-standardize', 'apply the priors in the units of the data'),
    new Option(
      '--max-breaks <K>',
      'most breaks (default: 12 for sparse-cp, 7 for chib-cp)',
    ).argParser(integer),
    new Option('--breaks <K>', 'chib-cp: exactly this many breaks').argParser(integer),
    new Option(
      '--spike <width>',
      'sparse-cp: width of the spike (default: 0.1645 standard errors)',
    ).argParser(number),
    new Option(
      '--slab <width>',
      "sparse-cp: width of a coefficient's slab (default: 10)",
    ).argParser(number),
    new Option(
      '--variance-slab <ratio>',
      'sparse-cp: largest variance ratio (default: 100)',
    ).argParser(number),
    new Option(
      '--penalty <P>',
      'sparse-cp: mean log penalty of a change (default: -log(19 n))',
    ).argParser(number),
    new Option('--order <P,Q|auto>', 'arfima: the ARMA orders; auto:MAX widens the grid from 3'),
    new Option('--mode <which>', 'arfima: stationary (default) or highest'),
    new Option('--errors <law>', 'garch: normal, t or skew-t'),
    new Option('--newey-west <lags>', 'ols: lags of the Newey-West errors').argParser(integer),
  ]);
}

export function modelChoice(flags: ModelChoice): ModelChoice {
  return {
    ...pick(flags, ['mean', 'exog', 'exogLag', 'maxBreaks', 'breaks', 'order', 'mode', 'errors']),
    ...pick(flags, ['spike', 'slab', 'varianceSlab', 'penalty', 'neweyWest']),
    ...(flags.standardize === false && { standardize: false }),
  };
}
