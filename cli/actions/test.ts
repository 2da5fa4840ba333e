import { testSeries } from 'breakwise/diagnostics';
import type { SeriesTests, TestOptions, TestResult, VarianceRegime } from 'breakwise/diagnostics';
import { parseMean } from 'breakwise/models';
import { pick } from '../flags/parsers.js';
import type { Flags } from '../flags/shared.js';
import { loadSeries } from '../load-inputs.js';
import { note, print, warn } from '../output/streams.js';
import { table } from '../output/table.js';

type TestFlags = Flags & TestOptions & { mean: string; process?: boolean };

const NULL_HYPOTHESES: Record<string, string> = {
  'recursive-estimates': 'constant coefficients',
  cusum: 'constant coefficients',
  'ols-cusum': 'constant coefficients',
  'sup-f': 'constant coefficients',
  'cusum-of-squares': 'constant variance',
  'ljung-box': 'uncorrelated residuals',
  'box-pierce': 'uncorrelated residuals',
  'ljung-box-squares': 'uncorrelated squares',
  'arch-lm': 'no ARCH effects',
  'jarque-bera': 'normal residuals',
  'dickey-fuller': 'a unit root in the series',
};

const STATISTICS = ['n', 'mean', 'sd', 'min', 'median', 'max', 'skewness', 'kurtosis'] as const;

export async function run(file: string, flags: TestFlags): Promise<void> {
  const mean = parseMean(flags.mean, flags);
  const result = testSeries(mean, await loadSeries(file, flags), {
    ...pick(flags, ['lags', 'trim', 'significance', 'adfLags', 'adfTrend']),
    ...pick(flags, ['varianceOf', 'maxBreaks', 'breaks', 'minLength']),
  });
  for (const { name, reason } of result.skipped) note(`Skipped ${name}. ${reason}`);
  result.warnings.forEach(warn);
  const tests = result.tests.map((test) =>
    flags.process ? test : { ...test, process: undefined },
  );
  print({ ...result, tests }, flags, tables);
}

function tables({ mean, n, tests, descriptive, varianceRegimes }: SeriesTests): string[] {
  const { of, icss, segmentation } = varianceRegimes;
  const described = Object.entries(descriptive).map(([name, statistics]) => {
    return [name, ...STATISTICS.map((key) => statistics[key])];
  });
  return [
    `Tests of the ${mean} mean on ${n} rows`,
    ...testTable(tests),
    '',
    'Descriptive statistics',
    ...table(['', ...STATISTICS], described),
    ...regimeTable(`Regimes of variance in the ${of}, by optimal segmentation`, segmentation),
    ...regimeTable(`Regimes of variance in the ${of}, by ICSS`, icss),
  ];
}

function testTable(tests: readonly TestResult[]): string[] {
  const rows = tests.map(({ name, statistic, pValue, lags, row, date }) => {
    const p = pValue < 1e-4 ? '<0.0001' : pValue.toFixed(4).padStart(7);
    const peak = row === undefined ? '' : (date ?? `row ${row}`);
    return [name, NULL_HYPOTHESES[name], statistic, p, lags ?? '', peak];
  });
  return table(['test', 'null hypothesis', 'statistic', 'p-value', 'lags', 'peak'], rows);
}

function regimeTable(title: string, regimes: VarianceRegime[] | undefined): string[] {
  if (!regimes) return [];
  const rows = regimes.map(({ row, n, from, to, sd }) => [from ?? row, to ?? row + n - 1, n, sd]);
  return ['', title, ...table(['from', 'to', 'rows', 'sd'], rows)];
}
