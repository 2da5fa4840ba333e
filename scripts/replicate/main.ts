import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { checkChoice, checkInteger, InputError, printable, saveFile, workerPool } from 'breakwise';
import { Command } from 'commander';
import { INDICES, type IndexSymbol } from './data.js';
import { convergence } from './markdown.js';
import { breaks } from './studies/breaks.js';
import { combinations } from './studies/combinations.js';
import { forecasts } from './studies/forecasts.js';
import { garchStudy } from './studies/garch.js';
import { longMemory } from './studies/long-memory.js';
import { ar2Simulation, harSimulation } from './studies/simulations.js';
import type { Context } from './study.js';

/** The quick ones first. */
const STUDIES = {
  combinations,
  garch: garchStudy,
  'long-memory': longMemory,
  breaks,
  forecasts,
  'ar2-simulation': ar2Simulation,
  'har-simulation': harSimulation,
};

type StudyName = keyof typeof STUDIES;
type Flags = Record<'studies' | 'symbols' | 'replications' | 'workers' | 'out', string> & {
  holdout?: string;
};

const NAMES = Object.keys(STUDIES) as StudyName[];
const SYMBOLS = Object.keys(INDICES) as IndexSymbol[];
const EXIT = { done: 0, badInput: 2, notConverged: 3 };
/** Comparing forecasts 22 rows ahead takes over 22 of them. */
const SHORTEST_HOLDOUT = 50;

const tell = (line: string): void => void process.stderr.write(`${printable(line)}\n`);

/** npm runs a script in the package's folder, and says where the user was. */
const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);

function chosen<Name extends string>(what: string, list: string, all: Name[]): Name[] {
  return [...new Set(list.split(','))].map((name) => checkChoice(what, name, all));
}

function contextOf(dataFolder: string | undefined, flags: Flags): Context {
  const { holdout } = flags;
  return {
    dataFolder: dataFolder === undefined ? undefined : fromUser(dataFolder),
    out: fromUser(flags.out),
    symbols: chosen('symbol', flags.symbols, SYMBOLS),
    replications: checkInteger('--replications', Number(flags.replications), { min: 1 }),
    holdout:
      holdout === undefined
        ? Infinity
        : checkInteger('--holdout', Number(holdout), { min: SHORTEST_HOLDOUT }),
    executor: workerPool(Number(flags.workers)),
    onProgress: (line) => tell(`  done: ${line}`),
  };
}

/** Prints and saves a study's tables, and gives its exit code. One that lacks data fails alone. */
async function runStudy(name: StudyName, context: Context): Promise<number> {
  const study = STUDIES[name];
  tell(`Running ${name}`);
  try {
    const { sections, statuses } = await study.run(context);
    const heading = `## ${study.title}\n\nPublished figures are in brackets.`;
    const text = `${[heading, ...sections, convergence(statuses)].join('\n\n')}\n`;
    process.stdout.write(`${text}\n`);
    saveFile(join(context.out, `${name}.md`), [text]);
    return statuses.every(({ converged }) => converged) ? EXIT.done : EXIT.notConverged;
  } catch (error) {
    return refuse(error, `${name} was not run. `);
  }
}

function refuse(error: unknown, consequence = ''): number {
  if (!(error instanceof InputError)) throw error;
  tell(`error: ${consequence}${error.message}`);
  return EXIT.badInput;
}

async function replicate(dataFolder: string | undefined, flags: Flags): Promise<number> {
  const names = chosen('study', flags.studies, NAMES);
  const context = contextOf(dataFolder, flags);
  const codes: number[] = [];
  try {
    for (const name of names) codes.push(await runStudy(name, context));
  } finally {
    await context.executor.close();
  }
  return codes.includes(EXIT.badInput) ? EXIT.badInput : Math.max(...codes);
}

const command = new Command('npm run replicate --')
  .description("Reproduce the papers' tables. See docs/replication.md.")
  .argument('[DATA_DIR]', 'the folder of data files, which the simulations do not need')
  .option('--studies <names>', 'the studies to run', NAMES.join())
  .option('--replications <count>', 'series of each simulation design', '100')
  .option('--symbols <names>', 'the indices of breaks, forecasts and combinations', SYMBOLS.join())
  .option('--holdout <rows>', "at most this many forecasts in a backtest (default: the papers')")
  .option('--workers <count>', 'threads', String(availableParallelism()))
  .option('--out <folder>', 'where tables and finished pieces are kept', 'replication')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? EXIT.done : EXIT.badInput))
  .parse();

process.exitCode = await replicate(command.args[0], command.opts<Flags>()).catch(refuse);
