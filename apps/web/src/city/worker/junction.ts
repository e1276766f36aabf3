import type { JunctionMeasures } from '@cellway/measures';
import type { Frame, Simulation } from '@cellway/engine';
import { KMH_PER_MS } from '@cellway/base';
import { bearingDeg, endDirection, linksInto, type Point } from '@cellway/network';
import type { JunctionDetail } from '../detail.ts';

/** The Highway Capacity Manual counts a vehicle as queued below 5 km/h. */
const QUEUED_BELOW_MS = 5 / KMH_PER_MS;

function queueOn({ count, segment, speedMs }: Frame, firstLane: number, endLane: number): number {
  let queue = 0;
  for (let i = 0; i < count; i++) {
    if (segment[i] >= firstLane && segment[i] < endLane && speedMs[i] < QUEUED_BELOW_MS) queue++;
  }
  return queue;
}

export function describeJunction(
  simulation: Simulation,
  id: string,
  measures?: JunctionMeasures,
): JunctionDetail {
  const { network, linkIndex, firstLane } = simulation.roads.compiled;
  const { control, connectors, x, y } = network.graph.getNodeAttributes(id);
  const frame = simulation.vehicles();
  const links = linksInto(network, id);
  const numbers = links.map((link) => linkIndex.get(link.id)!);
  const signal = connectors.find((connector) => connector.signal !== undefined)?.signal;
  return {
    kind: 'junction',
    id,
    control,
    streets: [...new Set(links.flatMap(({ name }) => name ?? []))],
    approaches: links.map(({ id: link, name, shape }, i) => ({
      link,
      name,
      bearingDeg: bearingDeg(endDirection(shape)),
      queue: queueOn(frame, firstLane[numbers[i]], firstLane[numbers[i] + 1]),
    })),
    measures,
    paths: connectors.map((connector) => ({
      shape: connector.shape.map((point): Point => [point[0] - x, point[1] - y]),
      group: connector.signal === signal ? connector.group : undefined,
    })),
    signal: signal === undefined ? undefined : { id: signal, ...simulation.lights.status(signal) },
  };
}
