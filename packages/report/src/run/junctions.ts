import type { JunctionMeasures, MovementMeasures } from '@cellway/measures';
import { SECONDS_PER_HOUR } from '@cellway/base';
import { endHeading, junctionName, type Network } from '@cellway/network';
import { formatNumber, type Html, type Marker, table } from '../page/index.ts';

const WORST = 10;
const MARKER_COLOUR = '#3b2a63';

export function worstOf(junctions: readonly JunctionMeasures[]): JunctionMeasures[] {
  return junctions.slice(0, WORST).filter(({ totalDelayS }) => totalDelayS >= 1);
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
  return table(
    [
      '',
      'junction',
      'control',
      'vehicles',
      'hours lost',
      'delay, s',
      'level',
      '95% queue, m',
      'most time lost on',
    ],
    worst.map(({ junction, control, vehicles, totalDelayS, delayS, level, queue95M, movements }, i) => [
      i + 1,
      junctionName(network, junction),
      control,
      formatNumber(vehicles),
      formatNumber(totalDelayS / SECONDS_PER_HOUR, 1),
      formatNumber(delayS),
      level,
      formatNumber(queue95M),
      movementName(
        network,
        movements.reduce((a, b) => (b.totalDelayS > a.totalDelayS ? b : a)),
      ),
    ]),
  );
}
