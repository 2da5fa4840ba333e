// Every command's arguments and flags. Its action is imported on use, so that --help is quick.
import { InvalidArgumentError, type Option } from 'commander';
import { MODEL, modelFlags } from './flags/model.js';
import {
  flag,
  group,
  integer,
  integers,
  list,
  modelList,
  number,
  repeated,
  setting,
  type Setting,
} from './flags/parsers.js';
import {
  AS_JSON,
  comparing,
  DETECTING,
  forecasting,
  RUNNING,
  SAMPLING,
  saving,
  selection,
  SERIES,
} from './flags/shared.js';

interface Declaration {
  description: string;
  /** With the help of each. */
  operands?: Record<string, string>;
  flags: (Option | Option[])[];
  /** `run` takes the operands, the flags and the command. */
  action(): Promise<{ run(...parsed: unknown[]): Promise<void> }>;
}

const FILE = { '<file>': 'the series, or - for standard input' };
const MODEL_FLAGS = modelFlags();
const MODELS = 'as for fit; NAME@MEAN gives one its own mean';
const MOVED = 'your own model, if its file has moved or changed';
const BOOTSTRAP_SEED = flag('--seed <number>', 'of the bootstrap (default: 1)', integer);

const FORECASTS = flag('--forecasts <file>', 'write every forecast to this CSV file');
const BACKTEST = [
  ...SERIES,
  ...group('Model', [
    flag('--models <names>', `${MODELS} (default: ols,sparse-cp)`, modelList),
    flag('--model <name>', 'a single model').conflicts('models'),
  ]),
  ...MODEL_FLAGS,
  ...forecasting([
    flag('--holdout <rows>', 'how many of the last rows to forecast (default: a fifth)', integer),
    flag('--window <expanding|rows>', 'the rows that a model sees (default: expanding)', window),
    flag('--refit-every <rows>', 'how often to re-estimate (default: 1)', integer),
    flag('--scheme <name>', 'iterated (default), or reestimated on its own forecasts'),
    flag('--proxy <column>', 'score against this column instead of the series'),
    FORECASTS,
  ]),
  ...comparing([
    flag(
      '--losses <names>',
      'to test: mse, qlike (the defaults), mae, hmse, hmae, logScore, crps',
      list,
    ),
    flag('--split <dates>', 'also score the periods that begin at these dates or rows', list),
  ]),
];

const INTRADAY = group('Sampling', [
  flag('--every <intervals>', 'such as 30s, or 1min,5min (default: 5min)', list),
  flag('--subsample <step>', 'average over grids this far apart, such as 1min'),
  flag('--session <hours>', 'such as 09:30-16:00 (default: the whole day)'),
  flag('--timezone <zone>', "the session's zone, such as America/New_York"),
  flag('--input-timezone <zone>', 'the zone of times that state none, if another'),
  flag('--stamp <end>', 'for bars: whether a time is their start or end'),
  flag('--bar <length>', "a bar's length (default: the smallest gap)"),
  flag('--overnight', 'add the overnight return to rv and ret'),
  flag('--min-returns <count>', 'fewer make a day short (default: 80% of usual)', integer),
  flag('--drop-short', 'leave out short days'),
]);

/** In the order of the help. */
export const COMMANDS: Record<string, Declaration> = {
  demo: {
    description: 'find the breaks in fifty years of the US real interest rate',
    flags: [
      flag('--report <path>', 'where to write the HTML report').default('breakwise-demo.html'),
      flag('--no-report', 'write no report'),
      SAMPLING,
      RUNNING,
    ],
    action: () => import('./actions/demo.js'),
  },
  detect: {
    description: 'find the breaks of any series: choose a model, and fit it',
    operands: FILE,
    flags: [SERIES, DETECTING, modelFlags('sparse-cp'), SAMPLING, RUNNING, saving()],
    action: () => import('./actions/fit.js'),
  },
  fit: {
    description: 'estimate one model',
    operands: FILE,
    flags: [SERIES, DETECTING, MODEL, MODEL_FLAGS, SAMPLING, RUNNING, saving()],
    action: () => import('./actions/fit.js'),
  },
  forecast: {
    description: 'fit, then forecast beyond the last row',
    operands: FILE,
    flags: [
      SERIES,
      DETECTING,
      MODEL,
      MODEL_FLAGS,
      forecasting([
        flag('--level <probability>', 'of the interval (default: 0.95)', number),
        flag('--future <NAME=A,B>', 'the next values of an --exog column; may be repeated', future),
        flag('--holdout <rows>', 'test the value at risk on this many of the last rows', integer),
      ]),
      saving('save the forecast in this folder, for report'),
      RUNNING,
    ],
    action: () => import('./actions/forecast.js'),
  },
  backtest: {
    description: 'score out-of-sample forecasts by several models',
    operands: FILE,
    flags: [BACKTEST, saving('save the forecasts in this folder, for report'), RUNNING],
    action: () => import('./actions/backtest.js'),
  },
  compare: {
    description: 'Diebold-Mariano tests and the model confidence set',
    operands: {
      '<losses>': 'a column for each model and a row for each period, or - for standard input',
    },
    flags: [
      flag('--json', AS_JSON),
      comparing([
        flag('--models <names>', 'the columns to compare (default: all)', list),
        flag('--horizon <rows>', 'of the forecasts (default: 1)', integer),
        BOOTSTRAP_SEED,
      ]),
    ],
    action: () => import('./actions/compare.js'),
  },
  rank: {
    description: 'rank Bayesian fits by leave-one-out prediction and by evidence',
    operands: { '<sources...>': 'folders made with fit --out, or one file to fit --models to' },
    flags: [
      SERIES,
      group('Model', [
        flag('--models <names>', MODELS, modelList),
        flag(
          '--model <path>',
          "a saved run's own model, if its file has moved; may be repeated",
          repeated,
        ).conflicts('models'),
      ]),
      MODEL_FLAGS,
      SAMPLING,
      RUNNING,
    ],
    action: () => import('./actions/rank.js'),
  },
  test: {
    description: 'stability and residual tests, and regimes of variance',
    operands: FILE,
    flags: [
      SERIES,
      group('Tests', [
        flag('--mean <mean>', 'the regression to test, as for fit').default('har'),
        flag('--exog-lag <rows>', 'rows by which --exog is lagged', integer),
        flag(
          '--lags <count>',
          'of the Ljung-Box, Box-Pierce and ARCH tests (default: 10)',
          integer,
        ),
        flag('--trim <share>', 'left out at each end by sup-F (default: 0.15)', number),
        flag('--significance <level>', 'of the boundaries and ICSS (default: 0.05)', number),
        flag('--adf-lags <count>', 'default: the cube root of the rows', integer),
        flag('--adf-trend <terms>', 'none, constant or linear (default)'),
      ]),
      group('Regimes of variance', [
        flag('--variance-of <what>', 'residuals (default), series or returns'),
        flag('--max-breaks <K>', 'most breaks to segment at (default: 7)', integer),
        flag('--breaks <K>', 'exactly this many', integer),
        flag('--min-length <rows>', 'of a regime (default: 20)', integer),
      ]),
      group('Output', [
        flag('--json', 'print one JSON document instead of tables'),
        flag('--process', 'print JSON, with the fluctuation processes').implies({ json: true }),
      ]),
    ],
    action: () => import('./actions/test.js'),
  },
  update: {
    description: 'absorb new rows into a saved run, and forecast',
    operands: {
      '<dir>': 'a folder made by fit --out',
      '<file>': "the series with its new rows, read as the run's own was",
    },
    flags: [
      flag('--to <date>', 'the last date to take'),
      flag('--horizons <list>', 'rows ahead to forecast (default: 1)', integers),
      flag('--future-breaks', 'let the forecast allow for further breaks'),
      flag('--model <path>', MOVED),
      RUNNING,
    ],
    action: () => import('./actions/update.js'),
  },
  realized: {
    description: 'turn intraday prices into daily realized measures, as CSV',
    operands: { '<file>': 'bars or ticks, or - for standard input' },
    flags: [
      INTRADAY,
      group('Input', [
        flag('--column <name>', 'the prices (default: close, price or the only column)'),
        ...selection(),
        flag('--measure <name>', 'parkinson or garman-klass variance, from daily bars')
          .conflicts(INTRADAY.map((option) => option.attributeName()))
          .conflicts(['all', 'signature']),
      ]),
      group('Output', [
        flag('--all', 'add semivariances, quarticity, the jump part and the overnight return'),
        flag('--signature', 'write the mean rv and bv at each interval instead').conflicts('all'),
        flag('--json', 'write one JSON document'),
      ]),
    ],
    action: () => import('./actions/realized.js'),
  },
  simulate: {
    description: "a series from a named design, given parameters or a model's prior, as CSV",
    flags: [
      flag('--design <name>', 'ar2 or har: the designs of Dufays and Rombouts').conflicts([
        'set',
        'at',
      ]),
      flag('--set <name=values...>', 'every parameter, such as lag1=0.2,0.9', parameter),
      flag('--at <rows>', 'with --set: the first row of each later regime', integers),
      flag('--rows <count>', 'the length of the series (default: 1000)', integer),
      flag('--like <file>', 'take the first lags, dates, other columns and units from a series'),
      flag('--seed <seed>', 'fixes the series (default: chosen and reported)', integer),
      flag('--json', 'print the values with their true breaks and parameters'),
      MODEL,
      MODEL_FLAGS,
      SERIES,
    ],
    action: () => import('./actions/simulate.js'),
  },
  diagnose: {
    description: "convergence of any sampler's draws",
    operands: {
      '<draws...>': 'one table with .chain and .iteration columns, or one Stan CSV a chain',
    },
    flags: [
      flag('--target-ess <size>', 'effective sample size that passes (default: 400)', number),
      flag('--max-rhat <value>', 'largest R-hat that passes (default: 1.01)', number),
      flag('--json', AS_JSON),
    ],
    action: () => import('./actions/diagnose.js'),
  },
  report: {
    description: 'write a saved run as one HTML page, DIR/report.html',
    operands: { '<dir>': 'a folder made with --out' },
    flags: [
      flag('--report <path>', 'write the page here instead'),
      flag('--svg', 'also write each plot as SVG, to a folder named plots beside the page'),
      flag('--predictive', "add prior and posterior predictive checks, which run the model's code"),
      flag('--model <path>', 'for --predictive: your own model, if its file has moved'),
      flag('--json', 'print the paths as one JSON document'),
      comparing([BOOTSTRAP_SEED]),
    ],
    action: () => import('./actions/report.js'),
  },
  export: {
    description: 'write a saved run as CSV and JSON, for R, Stan tools and ArviZ',
    operands: { '<dir>': 'a folder made by --out' },
    flags: [
      flag(
        '--format <names>',
        'of summary, paths, breaks, posterior, stan, arviz, estimates, residuals (default: all that apply)',
        list,
      ),
      flag('--out <dir>', "where to write (default: the run's export folder)"),
      flag('--overwrite', 'replace files that are already in --out'),
      flag('--json', 'list the files as one JSON document'),
    ],
    action: () => import('./actions/export.js'),
  },
  resume: {
    description: 'finish an interrupted run, or extend a finished one',
    operands: { '<dir>': 'a folder made by --out' },
    flags: [
      flag('--model <path>', MOVED),
      group('Extending', [
        flag('--draws <count>', 'draws a chain to reach in all', integer),
        flag('--target-ess <size>', 'effective sample size to reach', number),
        flag('--max-seconds <seconds>', 'stop after this much longer', number),
      ]),
      RUNNING,
    ],
    action: () => import('./actions/resume.js'),
  },
  batch: {
    description: 'fit or backtest every series of a file or of a simulation study',
    operands: { '[file]': 'a long or wide file, or - for standard input' },
    flags: [
      group('Batch', [
        flag('--by <column>', 'the column that names the series (default: a series a column)'),
        flag('--backtest', 'backtest instead of fitting; implied by --models or --holdout'),
        flag('--design <name>', 'in place of a file: simulate ar2 or har, with seeds 1, 2, ...'),
        flag('--replications <count>', 'of the design (default: 100)', integer),
      ]),
      // A backtest takes every flag that a fit does. One file of forecasts suits only one series.
      BACKTEST.filter((option) => option !== FORECASTS),
      RUNNING,
      DETECTING,
      saving('save a run for each series here, and skip those that are done'),
    ],
    action: () => import('./actions/batch.js'),
  },
  worker: {
    description: 'do the work of commands that are run with --queue',
    flags: [
      flag('--queue <url>', 'as redis://HOST:PORT').makeOptionMandatory(),
      flag('--module <path>', 'a model file of your own that jobs may use; repeatable', repeated),
      flag('--workers <count>', 'threads (default: one a core)', integer),
    ],
    action: () => import('./actions/worker.js'),
  },
};

function window(text: string): string | number {
  return text === 'expanding' ? text : integer(text);
}

function future(text: string, earlier?: object): object {
  const [name, values] = setting(text, 'Give a column and its values, such as vix=18.2,19.');
  return { ...earlier, [name]: values };
}

function parameter(text: string, earlier: Setting[] = []): Setting[] {
  const [name, values] = setting(text, 'Give NAME=VALUE, or NAME=A,B with one for each regime.');
  if (earlier.some(([other]) => other === name)) throw new InvalidArgumentError('It is set twice.');
  return [...earlier, [name, values]];
}
