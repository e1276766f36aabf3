import type { JunctionMeasures, MovementMeasures } from '@cellway/measures';
import { SECONDS_PER_HOUR, sum } from '@cellway/base';
import { endHeading, junctionName, type Network } from '@cellway/network';
import { formatNumber, type Html, type Marker, paragraph, table } from '../page/index.ts';

const WORST = 10;
const MOST_NAMED = 4;
/** A junction whose loss is mostly due to others is listed under them, unless it passes as much on. */
const LEAST_CAUSED_SHARE = 0.5;
const MARKER_COLOUR = '#3b2a63';

/** Less would be shown as 0.0 hours. */
const LEAST_SHOWN_S = 180;

const hours = (timeS: number): string => formatNumber(timeS / SECONDS_PER_HOUR, 1);

export function worstOf(junctions: readonly JunctionMeasures[]): JunctionMeasures[] {
  return junctions
    .filter(({ causedDelayS, totalDelayS }) => causedDelayS >= Math.max(LEAST_CAUSED_SHARE * totalDelayS, 1))
    .slice(0, WORST);
}

export function junctionMarkers(network: Network, worst: readonly JunctionMeasures[]): Marker[] {
  const markers = worst.map(({ junction, delayS }, i): Marker => {
    const { x, y } = network.graph.getNodeAttributes(junction);
    const title = `${junctionName(network, junction)}: ${formatNumber(delayS)} s a vehicle`;
    return { point: [x, y], colour: MARKER_COLOUR, label: String(i + 1), title };
  });
  return markers.reverse();
}

function movementName({ graph }: Network, { fromLink, turn }: MovementMeasures): string {
  const { name, shape } = graph.getEdgeAttributes(fromLink);
  return `${name ?? fromLink} ${endHeading(shape)}bound, ${turn}`;
}

export function junctionsTable(network: Network, worst: readonly JunctionMeasures[]): Html {
  const hasMotorway = worst.some(({ densityPerLaneKm }) => densityPerLaneKm !== undefined);
  return table(
    [
      '',
      'junction',
      'control',
      'vehicles',
      'hours caused',
      'hours lost here',
      'delay, s',
      ...(hasMotorway ? ['cars per lane-km'] : []),
      'level',
      '95% queue, m',
      'most time lost on',
    ],
    worst.map(
      (
        {
          junction,
          control,
          vehicles,
          causedDelayS,
          totalDelayS,
          delayS,
          level,
          queue95M,
          movements,
          densityPerLaneKm,
        },
        i,
      ) => [
        i + 1,
        junctionName(network, junction),
        control,
        formatNumber(vehicles),
        hours(causedDelayS),
        hours(totalDelayS),
        formatNumber(delayS),
        ...(hasMotorway ? [formatNumber(densityPerLaneKm, 1)] : []),
        level,
        formatNumber(queue95M),
        movementName(
          network,
          movements.reduce((a, b) => (b.totalDelayS > a.totalDelayS ? b : a)),
        ),
      ],
    ),
  );
}

function victimsText(network: Network, blocks: JunctionMeasures['blocks']): string {
  const named = blocks
    .slice(0, MOST_NAMED)
    .map(({ junction, delayS }) => `${junctionName(network, junction)} (${hours(delayS)} h)`);
  const others = blocks.slice(MOST_NAMED);
  const rest =
    others.length > 0 ? [`${others.length} more (${hours(sum(others.map(({ delayS }) => delayS)))} h)`] : [];
  return [...named, ...rest].join('; ');
}

/** Nothing where no queue of these reached back to another junction. */
export function blockedTable(network: Network, worst: readonly JunctionMeasures[]): Html[] {
  const rows = worst.flatMap(({ junction, blocks }, i) => {
    const shown = blocks.filter(({ delayS }) => delayS >= LEAST_SHOWN_S);
    return shown.length > 0 ? [[i + 1, junctionName(network, junction), victimsText(network, shown)]] : [];
  });
  if (rows.length === 0) return [];
  return [
    paragraph(
      'A queue that fills the road back to other junctions holds them up too. The time lost there is put down to the junction at its head.',
    ),
    table(['', 'junction', 'blocks'], rows),
  ];
}
