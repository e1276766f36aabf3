import { join } from 'node:path';
import { Notices } from '@cellway/base';
import { retime, RETIMING, type Retiming } from '@cellway/experiments';
import { writeSumoPrograms } from '@cellway/formats';
import { planChanges, retimingVerdicts, timingsCsv, timingSheet } from '@cellway/report';
import { assumptionsOf, exportScenario, type Scenario, writeScenario } from '@cellway/scenario';
import { DUAL_RING, FIXED } from '@cellway/signals';
import { type Command, Option } from 'commander';
import { addInputOptions, INPUT_MEANING, type InputFlags, loadInput, seedOption } from '../input.ts';
import { durationS, share, wholeNumberFrom } from '../options.ts';
import { addOutputOptions, type OutputFlags, OutputFolder } from '../output-folder.ts';
import { addRunnerOptions, type RunnerFlags, withRunner } from '../runner.ts';
import { print, printJson, printNotices, showProgress } from '../terminal.ts';
import { comparisonText, printRunNotices, withoutDetails } from './compare.ts';

interface Flags extends InputFlags, OutputFlags, RunnerFlags {
  out: string;
  runs?: number;
  budget?: number;
  seed: number;
  margin?: number;
  minCycle?: number;
  maxCycle?: number;
  json?: boolean;
}

const SHEET = 'timings.html';
const PROGRAMS = 'signals.add.xml';

function filesOf(before: Scenario, retiming: Retiming, losses: Notices): Record<string, string> {
  const { scenario } = retiming;
  const timed = scenario.signals.filter(
    ({ controller = FIXED }) => controller === FIXED || controller === DUAL_RING,
  );
  return {
    ...writeScenario(scenario),
    [SHEET]: timingSheet(before, retiming),
    'timings.csv': timingsCsv(planChanges(before, scenario)),
    ...(before.utdf && exportScenario(scenario, 'utdf', { notices: losses })),
    // Generated plans belong to no SUMO network; for those, `export` writes one.
    ...(!before.utdf &&
      before.signals.some(({ guessed }) => !guessed) && { [PROGRAMS]: writeSumoPrograms(timed) }),
  };
}

async function retimeInput(input: string, flags: Flags): Promise<void> {
  const { runs, budget: budgetS, seed, margin, minCycle: shortestCycleS, maxCycle: longestCycleS } = flags;
  const out = new OutputFolder(flags.out, flags);
  const [before, retiming] = await withRunner(flags, async (runner) => {
    const scenario = loadInput(input, flags);
    out.claim([
      ...Object.keys(writeScenario(scenario)),
      SHEET,
      'timings.csv',
      PROGRAMS,
      ...(scenario.utdf ? ['utdf.csv'] : []),
    ]);
    printNotices(scenario.notices);
    const options = {
      runs,
      budgetS,
      seed,
      margin,
      shortestCycleS,
      longestCycleS,
      details: true,
      progress: showProgress,
    };
    return [scenario, await retime(runner, scenario, options)] as const;
  });
  const { check, isImproved, notices } = retiming;
  printNotices(notices);
  printRunNotices(check);
  const losses = new Notices();
  out.commit(filesOf(before, retiming, losses));
  printNotices(losses.list());
  if (flags.json) {
    const signals = planChanges(before, retiming.scenario);
    return printJson({ improved: isImproved, runs: retiming.runs, ...withoutDetails(check), signals });
  }
  const where = `The scenario is ${out.path}, and the timing sheet ${join(out.path, SHEET)}`;
  print([comparisonText(check), ...retimingVerdicts(retiming), ...assumptionsOf(before), where].join('\n'));
}

export function addRetimeCommand(program: Command): void {
  const command = program
    .command('retime')
    .description('search for better cycles, greens and offsets of the fixed plans and ring controllers')
    .argument('<input>', INPUT_MEANING)
    .addOption(
      new Option('--runs <n>', `runs in all; the search is reproducible (default: ${RETIMING.runs})`)
        .argParser(wholeNumberFrom(RETIMING.leastRuns))
        .conflicts('budget'),
    )
    .option('--budget <time>', 'wall time to search for, in place of --runs; not reproducible', durationS)
    .option(
      '--margin <share>',
      `more traffic that the plans should stand (default: ${100 * RETIMING.margin}%)`,
      share,
    )
    .option('--min-cycle <time>', 'the shortest cycle (default: what the phases need)', durationS)
    .option(
      '--max-cycle <time>',
      `the longest cycle (default: ${RETIMING.longestCycleS}s, or the present one)`,
      durationS,
    )
    .addOption(seedOption());
  addOutputOptions(
    addRunnerOptions(addInputOptions(command)),
    'the retimed scenario, its timing sheet and SUMO programs',
    true,
  )
    .option('--json', 'print the check and the new timings as JSON')
    .addHelpText('after', '\nExample:\n  cellway retime corridor --budget 30s --out retimed')
    .action(retimeInput);
}
