// What `validate` and `calibrate` share.
import {
  type HoldOut,
  type Measurements,
  readJourneyTimes,
  readScreenlines,
  screenCounts,
  typicalWeekday,
  type Validation,
  type ValidationOptions,
} from '@cellway/calibration';
import type { Notice } from '@cellway/base';
import { formatNumber, verdictOf } from '@cellway/report';
import { type Command, Option } from 'commander';
import { addCountOptions, type CountFlags, loadCounts } from '../count-options.ts';
import { readBytes } from '../files.ts';
import { addInputOptions, INPUT_MEANING, type InputFlags, seedOption } from '../input.ts';
import { commaList, share, wholeNumberFrom } from '../options.ts';
import type { OutputFlags } from '../output-folder.ts';
import { addRunnerOptions, type RunnerFlags } from '../runner.ts';
import { formatTable, showProgress } from '../terminal.ts';

const STANDARDS = { tag: 'TAG M3.1', fhwa2004: 'FHWA 2004', fhwa2019: 'FHWA 2019' } as const;
const WORST_SHOWN = 5;

export const REPORT_FILES = ['report.html', 'validation.json', 'validation.csv'];

export interface ValidationFlags extends InputFlags, CountFlags, RunnerFlags, OutputFlags {
  counts: string;
  from: string;
  to: string;
  holdOut?: HoldOut;
  typicalWeekday?: boolean;
  seed: number;
  seeds: number;
  standard: keyof typeof STANDARDS;
  screenlines?: string;
  journeyTimes?: string;
  out?: string;
  json?: boolean;
}

function holdOut(text: string): HoldOut {
  return text.endsWith('%') ? share(text) : commaList(text);
}

export function addValidationOptions(command: Command, seeds: number): Command {
  command
    .argument('<input>', INPUT_MEANING)
    .requiredOption('--counts <file>', "an agency's export, or any table that `cellway counts` reads")
    .requiredOption('--from <time>', 'the start of the period judged, like 2006-10-03T08:00')
    .requiredOption('--to <time>', 'its end')
    .option('--hold-out <ids|share>', 'detectors to score apart, like d3,d8 or 20%', holdOut)
    .option('--typical-weekday', 'use the mean of Mondays to Fridays')
    .addOption(
      new Option('--standard <name>', 'whose criteria decide').choices(Object.keys(STANDARDS)).default('tag'),
    )
    .option('--screenlines <file>', 'a table of screenline,detector')
    .option('--journey-times <file>', 'a table of journey,via,time')
    .addOption(seedOption())
    .option('--seeds <n>', 'runs to average', wholeNumberFrom(1, 1000), seeds)
    .option('--json', 'print the result as JSON');
  return addCountOptions(addInputOptions(addRunnerOptions(command)));
}

export async function loadMeasurements(
  flags: ValidationFlags,
): Promise<Measurements & { notices: Notice[] }> {
  const read = await loadCounts(flags.counts, flags);
  if (!flags.typicalWeekday) return read;
  const { counts, notices } = typicalWeekday(screenCounts(read, read.sites));
  return { counts, sites: read.sites, notices: [...read.notices, ...notices] };
}

export function validationOptions(flags: ValidationFlags): ValidationOptions {
  const { from, to, seed, seeds, screenlines, journeyTimes } = flags;
  return {
    from,
    to,
    seed,
    seeds,
    holdOut: flags.holdOut,
    standard: STANDARDS[flags.standard],
    screenlines: screenlines ? readScreenlines(readBytes(screenlines), screenlines) : [],
    journeyTimes: journeyTimes ? readJourneyTimes(readBytes(journeyTimes), journeyTimes) : [],
    progress: showProgress,
  };
}

export function validationText(result: Validation): string {
  const { detectors, contradictions } = result;
  const groups = (
    [
      ['fitted', result.fitted],
      ['held out', result.heldOut],
    ] as const
  )
    .filter(([, score]) => score.detectors > 0)
    .map(([name, score]) => [
      name,
      `${score.detectors}`,
      `${formatNumber(100 * score.gehBelow5!)}%`,
      `${formatNumber(100 * score.withinFlowBand!)}%`,
      formatNumber(score.meanSqv, 2),
      formatNumber(score.rmsePerH),
      formatNumber(score.r2, 3),
    ]);
  const worst = detectors
    .filter(({ geh }) => geh! >= 5)
    .sort((a, b) => b.geh! - a.geh!)
    .slice(0, WORST_SHOWN)
    .map(({ id, heldOut, observed, simulated, geh }) => [
      `${id}${heldOut ? ' (held out)' : ''}`,
      formatNumber(observed),
      formatNumber(simulated),
      formatNumber(geh, 1),
    ]);
  const leftOut = detectors.filter((one) => one.leftOut);
  return [
    verdictOf(result),
    `\n${formatTable([['', 'detectors', 'GEH < 5', 'in band', 'SQV', 'RMSE (veh/h)', 'R²'], ...groups])}\n`,
    worst.length > 0 &&
      `${formatTable([['furthest off', 'measured (veh/h)', 'simulated', 'GEH'], ...worst])}\n`,
    leftOut.length > 0 &&
      `Detectors left out: ${leftOut.length}, such as ${leftOut[0].id} (${leftOut[0].leftOut}).`,
    ...contradictions.map((one) => `${one.detectors.join(' and ')} contradict each other: ${one.reason}.`),
  ]
    .filter(Boolean)
    .join('\n');
}
