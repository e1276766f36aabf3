import {
  type Durations,
  measureOpenRoad,
  measureOpenTasep,
  OpenRoad,
  type OpenRoadOptions,
  OpenTasep,
  openTasepTheory,
  scaleOf,
} from '@cellway/lab';
import { InputError } from '@cellway/base';
import { configureRule, findRuleSet } from '@cellway/lattice';
import {
  demandExhibit,
  describeOpenRoad,
  DIAGRAM_PROTOCOL,
  phaseExhibit,
  TIME_SPACE_PROTOCOL,
  timeSpaceExhibit,
} from '@cellway/report';
import type { Command } from 'commander';
import { share } from '../../options.ts';
import { queueOption, threadsOption } from '../../runner.ts';
import { printJson } from '../../terminal.ts';
import {
  count,
  outOption,
  positive,
  type RoadFlags,
  roadOf,
  stretchWith,
  withModel,
  withRoad,
} from './options.ts';
import { figure, laneRows, printRows, readingRows, writeExhibit } from './output.ts';
import { requireLanesForRule } from './ring.ts';
import { withSweep } from './threads.ts';

interface OpenFlags extends RoadFlags, Partial<Durations> {
  cells?: number;
  alpha: number;
  beta: number;
  ramp?: OpenRoadOptions['ramp'];
  sweep?: boolean;
  threads?: number;
  queue?: string;
  out?: string;
  json?: boolean;
}

type Road = OpenRoadOptions & Durations;

function ramp(text: string): OpenRoadOptions['ramp'] {
  const [cells, alpha] = stretchWith(text, '200-220:0.1');
  return { ...cells, alpha: share(alpha) };
}

function reportTasep(road: Road & { beta: number }, json = false): void {
  const theory = openTasepTheory(road.alpha, road.beta, road.settings);
  const result = measureOpenTasep(road);
  if (json) return printJson({ ...result, theory });
  printRows([
    ['flow', `${figure(result.flow)} vehicles per step; ${figure(theory.flow)} in theory`],
    ['bulk density', `${figure(result.density)} vehicles per cell; ${figure(theory.density)} in theory`],
    ['phase', theory.phase],
  ]);
}

function reportRoad(road: Road, json = false): void {
  const result = measureOpenRoad(road);
  if (json) return printJson(result);
  const { arrived, left, driving, waiting, waitingOnRamp } = result.vehicles;
  printRows([
    ...readingRows(result, scaleOf(configureRule(road.model, road.settings))),
    ...laneRows(result.laneShares, result),
    ['outflow', `${figure(result.outflow)} vehicles per step`],
    [
      'time spent',
      `${result.timeSpentSteps.driving} vehicle-steps driving, ${result.timeSpentSteps.waiting} waiting to enter`,
    ],
    [
      'vehicles',
      `${arrived} arrived: ${left} left, ${driving} driving, ${waiting} waiting, ${waitingOnRamp} waiting on the ramp`,
    ],
  ]);
}

async function runOpen(flags: OpenFlags): Promise<void> {
  const { model, alpha, beta, out } = flags;
  const isTasep = model === 'tasep';
  if (isTasep && (flags.lanes > 1 || flags.kind || flags.zone || flags.ramp)) {
    throw new InputError(
      'tasep has one plain lane; for --lanes, --kind, --zone or --ramp choose another --model, such as stca',
    );
  }
  requireLanesForRule(flags);
  const protocol = out && !flags.sweep ? TIME_SPACE_PROTOCOL : DIAGRAM_PROTOCOL;
  const { warmup = protocol.warmup, steps = protocol.steps } = flags;
  const cells = flags.cells ?? TIME_SPACE_PROTOCOL.lengths * configureRule(model, flags.set).lengthCells;
  const road = { ...roadOf(flags), cells, alpha, beta, ramp: flags.ramp, warmup, steps };
  if (!out) {
    if (flags.sweep) throw new InputError('--sweep draws a figure; name its file with --out');
    return (isTasep ? reportTasep : reportRoad)(road, flags.json);
  }
  if (flags.sweep) {
    return writeExhibit(
      out,
      await withSweep(flags, 'rates', (sweep) => (isTasep ? phaseExhibit : demandExhibit)(road, sweep)),
      flags,
    );
  }
  const description = `${describeOpenRoad(road)} Arrivals: alpha = ${alpha}.`;
  const traffic = isTasep ? new OpenTasep(road) : new OpenRoad(road);
  await writeExhibit(
    out,
    timeSpaceExhibit(traffic, road, `${findRuleSet(model).name}: open road`, description),
    flags,
  );
}

export function addOpenCommand(lab: Command): void {
  const byDefault = (name: keyof Durations): string =>
    `(default: ${DIAGRAM_PROTOCOL[name]}, or ${TIME_SPACE_PROTOCOL[name]} for a time-space diagram)`;
  withRoad(withModel(lab.command('open').description('measure or draw an open road'), 'tasep'))
    .option(
      '--cells <n>',
      `cells of each lane (default: ${TIME_SPACE_PROTOCOL.lengths} vehicle lengths)`,
      positive,
    )
    .option('--alpha <chance>', 'chance per step and lane that a vehicle arrives', share, 0.3)
    .option('--beta <chance>', 'chance per step and lane that the exit is open', share, 1)
    .option('--ramp <from-to:alpha>', 'an on-ramp beside these cells', ramp)
    .option('--warmup <n>', `steps before measuring ${byDefault('warmup')}`, count)
    .option('--steps <n>', `steps measured ${byDefault('steps')}`, positive)
    .option('--sweep', 'draw all values of alpha, and for tasep of beta: its phase diagram')
    .addOption(threadsOption())
    .addOption(queueOption())
    .addOption(outOption('a time-space diagram, or the sweep').conflicts('json'))
    .option('--json', 'print the result as JSON')
    .action(runOpen);
}
