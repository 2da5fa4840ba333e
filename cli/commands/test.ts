import { Command, Option } from 'commander';
import { group, integer, number } from '../flags/parsers.js';
import { addSeriesFlags } from '../flags/series.js';

export function testCommand(): Command {
  const command = new Command('test')
    .description('stability and residual tests, and regimes of variance')
    .argument('<file>', 'the series, or - for standard input');
  addSeriesFlags(command);
  group(command, 'Tests', [
    new Option('--mean <mean>', 'the regression to test, as for fit').default('har'),
    new Option('--exog-lag <rows>', 'rows by which --exog is lagged').argParser(integer),
    new Option(
      '--lags <count>',
      'of the Ljung-Box, Box-Pierce and ARCH tests (default: 10)',
    ).argParser(integer),
    new Option('--trim <share>', 'left out at each end by sup-F (default: 0.15)').argParser(number),
    new Option('--significance <level>', 'of the boundaries and ICSS (default: 0.05)').argParser(
      number,
    ),
    new Option('--adf-lags <count>', 'default: the cube root of the rows').argParser(integer),
    new Option('--adf-trend <terms>', 'none, constant or linear (default)'),
  ]);
  group(command, 'Regimes of variance', [
    new Option('--variance-of <what>', 'residuals (default), series or returns'),
    new Option('--max-breaks <K>', 'most breaks to segment at (default: 7)').argParser(integer),
    new Option('--breaks <K>', 'exactly this many').argParser(integer),
    new Option('--min-length <rows>', 'of a regime (default: 20)').argParser(integer),
  ]);
  group(command, 'Output', [
    new Option('--json', 'print one JSON document instead of tables'),
    new Option('--process', 'print JSON, with the fluctuation processes').implies({ json: true }),
  ]);
  return command.action(async (file, flags) =>
    (await import('../actions/test.js')).run(file, flags),
  );
}
