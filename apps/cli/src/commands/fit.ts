import { join } from 'node:path';
import { fitLinks, type LinkFits } from '@cellway/calibration';
import { impliedModelId } from '@cellway/engine';
import type { Settings } from '@cellway/lattice';
import { fitFiles, formatNumber } from '@cellway/report';
import type { Command } from 'commander';
import { addCountOptions, type CountFlags, loadCounts } from '../count-options.ts';
import { seedOption } from '../input.ts';
import { setting } from '../options.ts';
import { addOutputOptions, type OutputFlags, OutputFolder } from '../output-folder.ts';
import { addRunnerOptions, type RunnerFlags, withRunner } from '../runner.ts';
import { formatTable, print, printJson, printNotices, showProgress, tell } from '../terminal.ts';

interface Flags extends CountFlags, RunnerFlags, OutputFlags {
  counts: string;
  model?: string;
  set?: Settings;
  seed: number;
  out?: string;
  json?: boolean;
}

function fitText({ detectors }: LinkFits): string {
  const rows = detectors.map(({ id, lanes, freeSpeedKmh, capacityPerH, parameters }) => [
    id,
    ...[
      lanes,
      freeSpeedKmh.observed,
      freeSpeedKmh.simulated,
      capacityPerH.observed,
      capacityPerH.simulated,
    ].map((value) => formatNumber(value)),
    Object.entries(parameters)
      .map(([name, value]) => `${name}=${value}`)
      .join(' '),
  ]);
  return formatTable([
    ['detector', 'lanes', 'free speed (km/h)', 'simulated', 'capacity (veh/h)', 'simulated', 'parameters'],
    ...rows,
  ]);
}

async function run(flags: Flags): Promise<void> {
  const out = flags.out === undefined ? undefined : new OutputFolder(flags.out, flags);
  out?.claim(['report.html', 'fit.csv']);
  const measurements = await loadCounts(flags.counts, flags);
  const options = {
    model: { id: flags.model ?? impliedModelId({ settings: flags.set }), settings: flags.set },
    seed: flags.seed,
    progress: showProgress,
  };
  const fits = await withRunner(flags, (runner) => fitLinks(measurements, { ...options, runner }));
  fits.notices.unshift(...measurements.notices);
  printNotices(fits.notices);
  for (const { id, reason } of fits.leftOut) tell(`note: ${id} is left out: ${reason}`);
  out?.commit(fitFiles(fits));
  if (flags.json)
    return printJson({ ...fits, detectors: fits.detectors.map((one) => ({ ...one, points: undefined })) });
  print(fitText(fits));
  if (out) print(`The report is ${join(out.path, 'report.html')}`);
}

export function addFitCommand(program: Command): void {
  const command = program
    .command('fit')
    .description("fit drivers to each detector's fundamental diagram")
    .requiredOption('--counts <file>', 'counts with speeds or occupancies')
    .option('--model <id>', 'the rule set to fit; street unless given')
    .option('--set <name=value>', 'a parameter to keep as given; may be repeated', setting)
    .addOption(seedOption())
    .option('--json', 'print the result as JSON');
  addCountOptions(addOutputOptions(addRunnerOptions(command), 'write report.html and fit.csv here'))
    .addHelpText(
      'after',
      '\nExample:\n  cellway fit --counts motorway.csv --detectors stations.csv --out diagrams',
    )
    .action(run);
}
