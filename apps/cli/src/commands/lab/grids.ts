// `lab grid` and `lab eca`.
import { createGrid, type Durations, measureGrid, spreadCounts } from '@cellway/lab';
import { InputError } from '@cellway/base';
import { ELEMENTARY_RULE } from '@cellway/lattice';
import {
  elementaryExhibit,
  gridExhibit,
  gridSweepExhibit,
  variantsOf,
  type Variation,
} from '@cellway/report';
import type { Command } from 'commander';
import { seedOption } from '../../input.ts';
import { share, wholeNumberFrom } from '../../options.ts';
import type { OutputFlags } from '../../output-folder.ts';
import { queueOption, threadsOption } from '../../runner.ts';
import { printJson } from '../../terminal.ts';
import { type ModelFlags, outOption, positive, variation, withDurations, withModel } from './options.ts';
import { figure, printRows, writeExhibit } from './output.ts';
import { withSweep } from './threads.ts';

interface GridFlags extends ModelFlags, Durations {
  density: number;
  sweep?: Variation | true;
  vary?: Variation;
  threads?: number;
  queue?: string;
  out?: string;
  json?: boolean;
}

const ALL_DENSITIES = { name: 'density', values: spreadCounts(100, 25).map((percent) => percent / 100) };

async function sweepGrid(flags: GridFlags, along: Variation): Promise<void> {
  if (!flags.out || flags.json)
    throw new InputError('--sweep draws a figure; name its file with --out, and leave out --json');
  const word = along.values.find((value) => value === '' || Number.isNaN(Number(value)));
  if (word !== undefined)
    throw new InputError(`--sweep needs numbers, and "${word}" is none; compare choices with --vary`);
  const options = { ...flags, variants: variantsOf(flags.set, flags.vary), along };
  await writeExhibit(
    flags.out,
    await withSweep(flags, 'grids', (sweep) => gridSweepExhibit(options, sweep)),
    flags,
  );
}

async function runGrid(flags: GridFlags): Promise<void> {
  if (flags.sweep) return sweepGrid(flags, flags.sweep === true ? ALL_DENSITIES : flags.sweep);
  if (flags.vary) throw new InputError('--vary gives the curves of a sweep; add --sweep');
  const options = { ...flags, settings: flags.set };
  const grid = createGrid(options);
  const result = measureGrid(options, grid);
  if (flags.out) await writeExhibit(flags.out, gridExhibit(grid, options), flags);
  if (flags.json) return printJson(result);
  printRows([
    ['density', `${figure(result.density)} vehicles per cell`],
    ['flow', `${figure(result.flow)} vehicles per step`],
    ['mean speed', `${figure(result.meanSpeed)} cells per turn to move`],
  ]);
}

export function addGridCommands(lab: Command): void {
  withDurations(
    withModel(lab.command('grid').description('measure or draw a city grid: bml or chsch'), 'bml'),
    { warmup: 4000, steps: 1000 },
  )
    .option('--density <share>', 'vehicles per cell of street', share, 0.25)
    .option('--sweep [name=list]', 'draw all densities, or these values of density or a parameter', variation)
    .option('--vary <name=list>', 'in a sweep, a curve for each value of a parameter', variation)
    .addOption(threadsOption())
    .addOption(queueOption())
    .addOption(outOption('the last state, or the sweep'))
    .option('--json', 'print the result as JSON')
    .action(runGrid);

  const { min, max, meaning } = ELEMENTARY_RULE;
  lab
    .command('eca')
    .description('draw an elementary automaton')
    .option('--rule <n>', meaning, wholeNumberFrom(min, max), ELEMENTARY_RULE.default)
    .option('--cells <n>', 'cells of the ring', positive, 150)
    .option('--steps <n>', 'steps drawn', positive, 200)
    .option(
      '--density <share>',
      'start from this share of cells, at random (default: from the middle cell)',
      share,
    )
    .addOption(seedOption())
    .addOption(outOption().makeOptionMandatory())
    .action((flags: Parameters<typeof elementaryExhibit>[0] & OutputFlags & { out: string }) =>
      writeExhibit(flags.out, elementaryExhibit(flags), flags),
    );
}
