import { join } from 'node:path';
import { countOf, InputError } from '@cellway/base';
import { findPeakHour, screenCounts, typicalWeekday, withTurningCounts } from '@cellway/calibration';
import { DEFAULT_SEEDS, type Policy, type Study, study } from '@cellway/experiments';
import {
  concernsOf,
  periodText,
  STUDY_FILES,
  STUDY_UNITS,
  studyFiles,
  studyRows,
  type StudyUnits,
} from '@cellway/report';
import { assumptionsOf } from '@cellway/scenario';
import type { Command } from 'commander';
import { addCountOptions, type CountFlags, loadCounts } from '../count-options.ts';
import { addInputOptions, INPUT_MEANING, type InputFlags, loadInput } from '../input.ts';
import { choiceOption } from '../options.ts';
import { addOutputOptions, type OutputFlags, OutputFolder } from '../output-folder.ts';
import {
  addRunnerOptions,
  addSeedsOptions,
  type RunnerFlags,
  type SeedsFlags,
  withRunner,
} from '../runner.ts';
import { formatTable, print, printJson, printNotices, showProgress } from '../terminal.ts';

const MOST_ROWS = 40;
const MOST_CONCERNS = 10;

interface Flags extends InputFlags, CountFlags, OutputFlags, RunnerFlags, SeedsFlags {
  counts?: string;
  from?: string;
  to?: string;
  peakHour?: boolean;
  typicalWeekday?: boolean;
  units: StudyUnits;
  out?: string;
  json?: boolean;
}

function checkFlags({
  counts,
  from,
  to,
  peakHour,
  typicalWeekday: typical,
  trips,
  duration,
  detectors,
}: Flags): void {
  if ((from === undefined) !== (to === undefined))
    throw new InputError('give both --from and --to, or neither for the peak hour');
  if (counts === undefined && (from !== undefined || peakHour || typical))
    throw new InputError('a period is chosen among counts; give them with --counts');
  if (counts !== undefined && (trips ?? duration) !== undefined)
    throw new InputError('the counts set the demand and the period; leave --trips and --duration out');
  if (detectors !== undefined)
    throw new InputError(
      'a study takes no table of places; name the counts like "Main & Cross/NBL", and leave --detectors out',
    );
}

/** Every case gets the same period, which is found on the first. */
async function withCounts(cases: Policy[], file: string, flags: Flags): Promise<Policy[]> {
  const read = await loadCounts(file, flags);
  const set = flags.typicalWeekday ? typicalWeekday(screenCounts(read, read.sites)) : read;
  const notices = set === read ? read.notices : [...read.notices, ...set.notices];
  const given = flags.from === undefined ? undefined : { from: flags.from, to: flags.to! };
  try {
    const period = given && !flags.peakHour ? given : findPeakHour(cases[0].scenario, set, given);
    return cases.map(({ name, scenario }) => {
      return {
        name,
        scenario: withTurningCounts({ ...scenario, notices: [...scenario.notices, ...notices] }, set, period),
      };
    });
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

async function loadCases(inputs: readonly string[], flags: Flags): Promise<Policy[]> {
  const scenarios = inputs.map((input) => loadInput(input, flags));
  const areNamed = new Set(scenarios.map(({ name }) => name)).size === inputs.length;
  const cases = scenarios.map((scenario, i) => ({ name: areNamed ? scenario.name : inputs[i], scenario }));
  return flags.counts === undefined ? cases : withCounts(cases, flags.counts, flags);
}

function studyText(result: Study, units: StudyUnits): string[] {
  const [header, ...rows] = studyRows(result);
  const last = result.cases.at(-1)!;
  const concerns = last.junctions
    .flatMap(({ name, movements }) => movements.map((one) => ({ name, one, said: concernsOf(one, units) })))
    .filter(({ said }) => said.length > 0)
    .sort((a, b) => (b.one.delayS ?? 0) - (a.one.delayS ?? 0))
    .map(({ name, one, said }) => `  ${name}, ${one.name}: ${said.join(', ')}`);
  const upTo = (lines: string[], all: number): string[] =>
    all > lines.length ? [...lines, `  and ${all - lines.length} more`] : lines;
  return [
    `Control delay in seconds and level of service, ${periodText(last)}, over ${countOf(result.seeds, 'seed')}\n`,
    ...upTo(formatTable([header, ...rows.slice(0, MOST_ROWS)]).split('\n'), rows.length + 1),
    ...(concerns.length > 0
      ? [`\nTo look at in ${last.name}:`, ...upTo(concerns.slice(0, MOST_CONCERNS), concerns.length)]
      : []),
  ];
}

async function studyCases(inputs: string[], flags: Flags): Promise<void> {
  checkFlags(flags);
  const out = flags.out === undefined ? undefined : new OutputFolder(flags.out, flags);
  out?.claim(STUDY_FILES);
  const [cases, result] = await withRunner(flags, async (runner) => {
    const loaded = await loadCases(inputs, flags);
    const notices = loaded.flatMap(({ scenario }) => scenario.notices);
    printNotices([...new Map(notices.map((notice) => [JSON.stringify(notice), notice])).values()]);
    return [
      loaded,
      await study(runner, loaded, { seeds: flags.seeds, firstSeed: flags.seed, progress: showProgress }),
    ] as const;
  });
  for (const { name, notices } of result.cases)
    printNotices(
      notices.map((notice) => ({ ...notice, message: `${name}, over all seeds: ${notice.message}` })),
    );
  out?.commit(await studyFiles(cases, result, flags));
  if (flags.json) return printJson(result);
  const assumed = new Set(cases.flatMap(({ scenario }) => assumptionsOf(scenario)));
  print([...studyText(result, flags.units), '', ...assumed].join('\n').trimEnd());
  if (out) print(`The report is ${join(out.path, 'report.html')}`);
}

export function addStudyCommand(program: Command): void {
  const command = program
    .command('study')
    .description('delay, level of service and queues for each movement, with the cases side by side')
    .argument('<input...>', `the cases: each ${INPUT_MEANING}`)
    .option('--counts <file>', 'turning counts, as the demand of every case')
    .option('--from <time>', 'the start of their period, like 2024-05-14T16:30; the peak hour unless given')
    .option('--to <time>', 'its end')
    .option('--peak-hour', 'take the busiest hour between --from and --to')
    .option('--typical-weekday', 'use the mean of Mondays to Fridays')
    .addOption(choiceOption('--units <units>', 'of the tables and the page', STUDY_UNITS).default('metric'));
  addRunnerOptions(addInputOptions(addSeedsOptions(command, DEFAULT_SEEDS)));
  addOutputOptions(command, 'write report.html, study.xlsx and the tables here').option(
    '--json',
    'print the study as JSON',
  );
  addCountOptions(command)
    .addHelpText(
      'after',
      '\nExamples:\n  cellway study corridor.csv --units us --out results\n  cellway study existing.yaml no-build.yaml build.yaml --counts counts.csv --out results',
    )
    .action(studyCases);
  command.options.find(({ long }) => long === '--detectors')!.hideHelp();
}
