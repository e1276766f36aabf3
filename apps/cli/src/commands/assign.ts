import { assignRoutes, type Iteration } from '@cellway/experiments';
import { csvTable } from '@cellway/formats';
import { round } from '@cellway/base';
import { formatNumber } from '@cellway/report';
import { assumptionsOf, writeScenario } from '@cellway/scenario';
import type { Command } from 'commander';
import { addInputOptions, INPUT_MEANING, type InputFlags, loadInput, seedOption } from '../input.ts';
import { share, wholeNumberFrom } from '../options.ts';
import { addOutputOptions, type OutputFlags, OutputFolder } from '../output-folder.ts';
import { formatTable, print, printJson, printNotices, showProgress } from '../terminal.ts';

interface Flags extends InputFlags, OutputFlags {
  out: string;
  seed: number;
  iterations: number;
  gap: number;
  json?: boolean;
}

const ITERATIONS_FILE = 'assignment.csv';

const percent = (value: number): string => `${formatNumber(100 * value, 1)}%`;

function iterationsCsv(iterations: readonly Iteration[]): string {
  return csvTable(
    ['iteration', 'relative_gap', 'rerouted', 'arrived', 'mean_duration_s', 'mean_delay_s'],
    iterations.map(({ iteration, relativeGap, rerouted, vehicles, trips, meanDelayS }) => {
      return [iteration, round(relativeGap, 5), rerouted, vehicles.arrived, trips.meanDurationS, meanDelayS];
    }),
  );
}

function iterationsText(iterations: readonly Iteration[]): string {
  return formatTable([
    ['run', 'relative gap', 'rerouted', 'arrived', 'mean trip (s)', 'mean delay (s)'],
    ...iterations.map(({ iteration, relativeGap, rerouted, vehicles, trips, meanDelayS }) => [
      String(iteration),
      percent(relativeGap),
      ...[rerouted, vehicles.arrived, trips.meanDurationS, meanDelayS].map((value) => formatNumber(value)),
    ]),
  ]);
}

function assign(input: string, flags: Flags): void {
  const out = new OutputFolder(flags.out, flags);
  out.claim(['scenario.yaml', 'network.geojson', 'demand.json', 'signals.json', ITERATIONS_FILE]);
  const loaded = loadInput(input, flags);
  printNotices(loaded.notices);
  showProgress('assigning', 0);
  const { scenario, ...result } = assignRoutes(loaded, {
    ...flags,
    onIteration: ({ iteration, relativeGap }) =>
      showProgress(`assigning, gap ${percent(relativeGap)}`, iteration / flags.iterations),
  });
  const { best, converged, iterations } = result;
  out.commit({ ...writeScenario(scenario), [ITERATIONS_FILE]: iterationsCsv(iterations) });
  if (flags.json) return printJson(result);
  const miss = converged ? '' : `, above the ${percent(flags.gap)} aimed at; more --iterations may close it`;
  print(
    `${iterationsText(iterations)}\nKept the routes of run ${best.iteration}, with a gap of ${percent(best.relativeGap)}${miss}.`,
  );
  for (const assumption of assumptionsOf(loaded)) print(assumption);
  print(`Try them with: cellway run ${flags.out}${flags.seed === 1 ? '' : ` --seed ${flags.seed}`}`);
}

export function addAssignCommand(program: Command): void {
  const command = program
    .command('assign')
    .description('iterate routes until no driver has a quicker one')
    .argument('<input>', INPUT_MEANING);
  addOutputOptions(addInputOptions(command), 'the folder for the scenario with its routes', true)
    .addOption(seedOption())
    .option('--iterations <n>', 'the most runs', wholeNumberFrom(1, 10_000), 20)
    .option('--gap <share>', 'stop at this relative gap', share, 0.02)
    .option('--json', 'print the iterations as JSON')
    .addHelpText('after', '\nExample:\n  cellway assign town --gap 1% --out settled')
    .action(assign);
}
