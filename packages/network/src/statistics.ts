import { round } from '@cellway/base';
import { distanceM, type Point } from './geometry.ts';
import { type DrivingSide, type Junction, junctionsOf, type Link, type Network } from './model.ts';

export interface NetworkSummary {
  links: number;
  laneKm: number;
  /** From the middle of one junction to the next; a two-way road counts once. */
  roadKm: number;
  /** Controllers at junctions. */
  signals: number;
  /** Controllers in mid-block. */
  crossingSignals: number;
  drivingSide: DrivingSide;
}

/** How far a junction's middle lies beyond the end of a link. */
function reachM({ x, y }: Junction, end: Point, inner: Point): number {
  const along = (x - end[0]) * (end[0] - inner[0]) + (y - end[1]) * (end[1] - inner[1]);
  return Math.max(along / (distanceM(end, inner) || 1), 0);
}

/** A link's length with its share of the junctions at its ends. */
function centreLengthM({ lengthM, shape }: Link, from: Junction, to: Junction): number {
  const last = shape.length - 1;
  return lengthM + reachM(from, shape[0], shape[1]) + reachM(to, shape[last], shape[last - 1]);
}

/** Whether traffic only passes through: no two roads cross or merge. */
export function isMidBlock({ connectors, conflicts }: Junction): boolean {
  return conflicts.every(({ first, second }) => connectors[first].fromLink === connectors[second].fromLink);
}

export function summariseNetwork(network: Network): NetworkSummary {
  let [laneM, roadM] = [0, 0];
  network.graph.forEachEdge((_id, link, _fromId, _toId, from, to) => {
    const lengthM = centreLengthM(link, from, to);
    laneM += lengthM * link.lanes.length;
    roadM += link.reverse ? lengthM / 2 : lengthM;
  });
  const [all, atJunctions] = [new Set<string>(), new Set<string>()];
  for (const junction of junctionsOf(network)) {
    for (const { signal } of junction.connectors) {
      if (signal === undefined) continue;
      all.add(signal);
      if (!atJunctions.has(signal) && !isMidBlock(junction)) atJunctions.add(signal);
    }
  }
  return {
    links: network.graph.size,
    laneKm: round(laneM / 1000, 1),
    roadKm: round(roadM / 1000, 1),
    signals: atJunctions.size,
    crossingSignals: all.size - atJunctions.size,
    drivingSide: network.drivingSide,
  };
}

/** "High Street / Mill Lane", or the id where the streets have no names. */
export function junctionName(network: Network, junctionId: string): string {
  const names = new Set(network.graph.mapEdges(junctionId, (_, link) => link.name).filter(Boolean));
  return [...names].sort().slice(0, 3).join(' / ') || junctionId;
}
