// The commands that sweep a ring over all densities.
import {
  DETECTOR_KINDS,
  type DetectorChoice,
  type Start,
  STARTS,
  type Stretch,
  type Sweep,
} from '@cellway/lab';
import { InputError } from '@cellway/base';
import {
  DIAGRAM_PROTOCOL,
  diagramExhibit,
  type Exhibit,
  HISTOGRAM_PROTOCOL,
  histogramExhibit,
  LANE_DENSITIES,
  lanesExhibit,
  orderExhibit,
  theoryExhibit,
  twoWayExhibit,
  variantsOf,
  type Variation,
} from '@cellway/report';
import type { Command } from 'commander';
import { durationS, share, wholeNumberFrom } from '../../options.ts';
import { queueOption, threadsOption } from '../../runner.ts';
import { formatTable, print } from '../../terminal.ts';
import {
  count,
  listOf,
  type ModelFlags,
  oneOf,
  outOption,
  positive,
  type RoadFlags,
  roadOf,
  startOption,
  type SweepFlags,
  stretch,
  variation,
  withDurations,
  withModel,
  withRoad,
  withSettings,
} from './options.ts';
import { figure, writeExhibit } from './output.ts';
import { ringKind } from './ring.ts';
import { withSweep } from './threads.ts';

interface DiagramFlags extends RoadFlags, SweepFlags {
  start?: Start[];
  upTo: number;
  vary?: Variation;
  detector?: DetectorChoice['kind'];
  period?: number;
  realUnits?: boolean;
  oncoming?: number[];
  solidLine?: Stretch;
}

const MOST_DENSITIES = 10_000;

function withSweepOptions(
  command: Command,
  protocol: typeof HISTOGRAM_PROTOCOL,
  densities = `${protocol.densities}`,
): Command {
  return withDurations(command, protocol)
    .option('--cells <n>', `cells of each lane (default: ${protocol.lengths} vehicle lengths)`, positive)
    .option('--densities <n>', `densities to run (default: ${densities})`, wholeNumberFrom(1, MOST_DENSITIES))
    .addOption(threadsOption())
    .addOption(queueOption());
}

/** Without `--out`, the numbers are printed. */
function drawing<Flags extends SweepFlags & ModelFlags>(
  make: (flags: Flags, sweep: Sweep) => Promise<Exhibit>,
): (flags: Flags & { out?: string }) => Promise<void> {
  return async (flags) => {
    const exhibit = await withSweep(flags, 'densities', (sweep) => make(flags, sweep));
    if (flags.out) return writeExhibit(flags.out, exhibit, flags);
    print(
      formatTable([
        exhibit.columns,
        ...[...exhibit.rows()].map((row) => row.map((cell) => figure(Number(cell)))),
      ]),
    );
  };
}

function diagram(flags: DiagramFlags, sweep: Sweep): Promise<Exhibit> {
  const { cells, densities, warmup, steps, upTo, start, vary, detector, period, realUnits } = flags;
  const kind = ringKind(flags);
  const options = { ...roadOf(flags), cells, densities, warmup, steps, upTo };
  if (kind === 'plain') {
    return diagramExhibit(
      {
        ...options,
        starts: start && [...new Set(start)],
        variants: variantsOf(flags.set, vary),
        detector,
        periodS: period,
        realUnits,
      },
      sweep,
    );
  }
  if (vary || detector || period !== undefined || realUnits || (start?.length ?? 0) > 1) {
    throw new InputError(
      '--vary, --detector, --period, --real-units and several starts are for a plain one-lane ring; leave them out',
    );
  }
  if (kind === 'lanes') return lanesExhibit({ ...options, start: start?.[0] }, sweep);
  return twoWayExhibit(
    { ...options, start: start?.[0], oncoming: flags.oncoming ?? [0], noPassing: flags.solidLine },
    sweep,
  );
}

type StatisticsFlags = ModelFlags & SweepFlags & { start: Start };

export function addSweepCommands(lab: Command): void {
  const needed = (): ReturnType<typeof outOption> => outOption().makeOptionMandatory();
  const diagrams = withModel(lab.command('diagram').description('draw flow and speed over all densities'));
  withRoad(
    withSweepOptions(
      diagrams,
      DIAGRAM_PROTOCOL,
      `${DIAGRAM_PROTOCOL.densities}, or ${LANE_DENSITIES} with lanes`,
    ),
  )
    .option('--start <list>', 'the starts, a curve each (default: homogeneous,jam)', listOf(oneOf(STARTS)))
    .option('--up-to <share>', 'end the sweep at this share of a full ring', share, 1)
    .option('--vary <name=list>', 'a curve for each value of a parameter, as p=0.1,0.5', variation)
    .option('--detector <kind>', 'point or loop (default: point)', oneOf(DETECTOR_KINDS))
    .option('--period <time>', `the detector's period (default: ${DIAGRAM_PROTOCOL.periodS}s)`, durationS)
    .option('--real-units', 'label in veh/km, veh/h and km/h')
    .option(
      '--oncoming <list>',
      'make it a two-way ring, with a curve for each number coming the other way',
      listOf(count),
    )
    .option('--solid-line <from-to>', 'cells of a two-way ring where nobody pulls out', stretch)
    .addOption(needed())
    .action(drawing(diagram));

  const statistics = (name: string, description: string): Command =>
    withSweepOptions(withModel(lab.command(name).description(description)), HISTOGRAM_PROTOCOL)
      .addOption(startOption())
      .addOption(needed());
  statistics('histogram', 'draw speeds, gaps and time gaps over all densities').action(
    drawing((flags: StatisticsFlags, sweep) => histogramExhibit({ ...flags, settings: flags.set }, sweep)),
  );
  statistics('order', 'draw the order parameters over all densities')
    .option('--distance <cells>', "the correlation's distance", count, 1)
    .option('--delay <steps>', "the correlation's delay", count, 1)
    .option('--segments <n>', 'segments for the inhomogeneity', positive, 10)
    .action(
      drawing((flags: StatisticsFlags & { distance: number; delay: number }, sweep) =>
        orderExhibit(
          { ...flags, settings: flags.set, distanceCells: flags.distance, delaySteps: flags.delay },
          sweep,
        ),
      ),
    );

  const theory = lab
    .command('theory')
    .description("compare stca's mean-field and cluster flows with its simulation");
  withSweepOptions(withSettings(theory), DIAGRAM_PROTOCOL, '40')
    .option('--clusters <list>', 'sizes of cluster (default: 2, and the largest up to 5)', listOf(positive))
    .addOption(outOption())
    .action(
      drawing((flags: ModelFlags & SweepFlags, sweep) =>
        theoryExhibit({ ...flags, settings: flags.set }, sweep),
      ),
    );
}
