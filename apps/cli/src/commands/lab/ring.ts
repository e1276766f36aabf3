// `lab ring` and `lab spacetime`: one run on a ring of any kind.
import {
  type Durations,
  laneCapacity,
  type LaneFlow,
  LaneRing,
  type RingFlow,
  type TwoWayFlow,
  measureLanes,
  measureRing,
  measureTwoWay,
  Ring,
  scaleOf,
  type Start,
  type Stretch,
  type TwoWayOptions,
  TwoWayRing,
} from '@cellway/lab';
import { simonGutowitz } from '@cellway/lanes';
import { InputError } from '@cellway/base';
import { configureRule, findRuleSet } from '@cellway/lattice';
import {
  describeRoad,
  describeTwoWay,
  DIAGRAM_PROTOCOL,
  TIME_SPACE_PROTOCOL,
  timeSpaceExhibit,
} from '@cellway/report';
import type { Command } from 'commander';
import { printJson } from '../../terminal.ts';
import {
  count,
  outOption,
  positive,
  type RoadFlags,
  roadOf,
  startOption,
  stretch,
  withDurations,
  withModel,
  withRoad,
} from './options.ts';
import { figure, laneRows, printRows, readingRows, writeExhibit } from './output.ts';

interface RingFlags extends RoadFlags, Durations {
  cells?: number;
  vehicles?: number;
  start: Start;
  oncoming?: number;
  solidLine?: Stretch;
}

const DEFAULT_OCCUPANCY = 0.2;

/** Which kind of ring the flags ask for. Flags that it would ignore are refused. */
export function ringKind(
  flags: RoadFlags & { oncoming?: unknown; solidLine?: Stretch },
): 'plain' | 'lanes' | 'twoWay' {
  const { model, lanes, laneRule, kind, zone, oncoming, solidLine } = flags;
  if (laneRule === simonGutowitz.id || (oncoming !== undefined && !laneRule)) {
    if (model === simonGutowitz.model && lanes <= 2 && !kind && !zone) return 'twoWay';
    throw new InputError(
      `a two-way ring has one ${simonGutowitz.model} lane each way; leave out --model, --lanes, --kind and --zone`,
    );
  }
  if (oncoming !== undefined || solidLine) {
    throw new InputError(
      `--oncoming and --solid-line are for a two-way ring; give --lane-rule ${simonGutowitz.id}`,
    );
  }
  requireLanesForRule(flags);
  return lanes > 1 || kind || zone ? 'lanes' : 'plain';
}

export function requireLanesForRule({ lanes, laneRule, laneSet }: RoadFlags): void {
  if (lanes === 1 && (laneRule || laneSet))
    throw new InputError('a lane rule needs lanes to change between; give --lanes 2 or more');
}

function ringOf(flags: RingFlags, lengths: number): ReturnType<typeof roadOf> & TwoWayOptions & Durations {
  const { start, warmup, steps, oncoming = 0 } = flags;
  const rule = configureRule(flags.model, flags.set);
  const cells = flags.cells ?? lengths * rule.lengthCells;
  const lanes = ringKind(flags) === 'twoWay' ? 1 : flags.lanes;
  const vehicles = flags.vehicles ?? Math.round(DEFAULT_OCCUPANCY * lanes * laneCapacity(rule, cells));
  return { ...roadOf(flags), cells, vehicles, start, warmup, steps, oncoming, noPassing: flags.solidLine };
}

function withRing(command: Command, protocol: Durations & { lengths: number }): Command {
  withModel(command)
    .option('--cells <n>', `cells of each lane (default: ${protocol.lengths} vehicle lengths)`, positive)
    .option('--vehicles <n>', 'vehicles over all lanes (default: a fifth full)', count)
    .addOption(startOption());
  return withRoad(withDurations(command, protocol))
    .option('--oncoming <n>', 'make it a two-way ring, with this many coming the other way', count)
    .option('--solid-line <from-to>', 'cells of a two-way ring where nobody pulls out', stretch);
}

function runRing(flags: RingFlags & { json?: boolean }): void {
  const measure = { plain: measureRing, lanes: measureLanes, twoWay: measureTwoWay }[ringKind(flags)];
  const result = measure(ringOf(flags, DIAGRAM_PROTOCOL.lengths)) as RingFlow | LaneFlow | TwoWayFlow;
  if (flags.json) return printJson(result);
  const rows = readingRows(result, scaleOf(configureRule(flags.model, flags.set)));
  if ('lanes' in result)
    rows.push(
      ...laneRows(
        result.lanes.map((lane) => lane.share),
        result,
      ),
    );
  if ('passes' in result) {
    rows.push(['oncoming flow', `${figure(result.oncoming.flow)} vehicles per step`]);
    rows.push(['passing', `${result.passes} pull-outs; ${result.putBack} stuck passers put back`]);
  }
  const { vehicleUpdates, stepS, kernel } = result.performance;
  printRows([
    ...rows,
    [
      'pace',
      `${figure(vehicleUpdates / stepS / 1e6, 3)} million updates a second${kernel ? ', in the SIMD kernel' : ''}`,
    ],
  ]);
}

async function drawRing(flags: RingFlags & { out: string }): Promise<void> {
  const ring = ringOf(flags, TIME_SPACE_PROTOCOL.lengths);
  const kind = ringKind(flags);
  const traffic = new { plain: Ring, lanes: LaneRing, twoWay: TwoWayRing }[kind](ring);
  const model = kind === 'twoWay' ? `${describeTwoWay(ring)} ${ring.oncoming} oncoming.` : describeRoad(ring);
  const title = `${findRuleSet(flags.model).name}: time-space diagram`;
  await writeExhibit(
    flags.out,
    timeSpaceExhibit(traffic, ring, title, `${model} ${ring.vehicles} vehicles from a ${ring.start} start.`),
    flags,
  );
}

export function addRingCommands(lab: Command): void {
  withRing(lab.command('ring').description('measure one run on a ring'), DIAGRAM_PROTOCOL)
    .option('--json', 'print the result as JSON')
    .action(runRing);
  withRing(lab.command('spacetime').description('draw a time-space diagram of a ring'), TIME_SPACE_PROTOCOL)
    .addOption(outOption().makeOptionMandatory())
    .action(drawRing);
}
