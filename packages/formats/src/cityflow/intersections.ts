import { InputError, round } from '@cellway/base';
import {
  ALL_CLASSES,
  type Connector,
  curveBetween,
  endDirection,
  findConflicts,
  type Junction,
  laneEnd,
  laneStart,
  type Link,
  type Network,
  shapeLengthM,
  startDirection,
  type Turn,
} from '@cellway/network';
import type { Signal, Stage } from '@cellway/signals';
import { quoted } from '../text/names.ts';
import { pointsOf } from './roads.ts';
import type { Intersection, RoadLink } from './schema.ts';

const SHORTEST_CONNECTOR_M = 0.1;
const TURN_OF_TYPE: Record<RoadLink['type'], Turn> = {
  go_straight: 'straight',
  turn_left: 'left',
  turn_right: 'right',
  turn_u: 'u-turn',
};
/** CityFlow's rule where paths meet: straight on goes first, then left, then right. */
const RANK: Record<Turn, number> = { straight: 3, left: 2, right: 1, 'u-turn': 0 };

function linkAt(network: Network, id: string, end: 'from' | 'to', junctionId: string): Link {
  const link = network.graph.hasEdge(id) ? network.graph.getEdgeAttributes(id) : undefined;
  if (link?.[end] === junctionId) return link;
  throw new InputError(
    `no road ${quoted(id)} ${end === 'to' ? 'ends' : 'starts'} at intersection ${quoted(junctionId)}; correct its roadLinks`,
  );
}

function kerbIndex(link: Link, index: number, junctionId: string): number {
  if (index < link.lanes.length) return link.lanes.length - 1 - index;
  throw new InputError(
    `intersection ${quoted(junctionId)} names lane ${index} of road ${quoted(link.id)}; give one from 0 to ${link.lanes.length - 1}`,
  );
}

function connectorsOf(network: Network, junctionId: string, roadLink: RoadLink, group: number): Connector[] {
  const from = linkAt(network, roadLink.startRoad, 'to', junctionId);
  const to = linkAt(network, roadLink.endRoad, 'from', junctionId);
  return roadLink.laneLinks.map(({ startLaneIndex, endLaneIndex, points }, i) => {
    const [fromLane, toLane] = [
      kerbIndex(from, startLaneIndex, junctionId),
      kerbIndex(to, endLaneIndex, junctionId),
    ];
    // Drawn anew, since cellway's lanes have one width; the length is the file's.
    const [start, end] = [laneEnd(from, fromLane, 'right'), laneStart(to, toLane, 'right')];
    const shape = curveBetween(start, endDirection(from.shape), end, startDirection(to.shape));
    return {
      id: `:${junctionId}_${group}_${i}`,
      fromLink: from.id,
      fromLane,
      toLink: to.id,
      toLane,
      lengthM: Math.max(
        round(shapeLengthM(pointsOf(points)) || shapeLengthM(shape), 2),
        SHORTEST_CONNECTOR_M,
      ),
      speedLimitMs: Math.min(from.speedLimitMs, to.speedLimitMs),
      shape,
      turn: TURN_OF_TYPE[roadLink.type],
      allow: ALL_CLASSES,
      signal: junctionId,
      group,
    };
  });
}

/** A green gives way if it meets another that it does not outrank. */
function stateOf(
  { id, connectors, conflicts }: Junction,
  groups: number,
  available: readonly number[],
): string {
  const letters = Array<string>(groups).fill('r');
  for (const group of available) {
    if (group >= groups)
      throw new InputError(
        `a phase of intersection ${quoted(id)} names roadLink ${group}; it has only ${groups}, counted from 0`,
      );
    letters[group] = 'G';
  }
  for (const { first, second, yields } of conflicts) {
    const [a, b] = [connectors[first].group!, connectors[second].group!];
    if (a === b || letters[a] === 'r' || letters[b] === 'r') continue;
    if (yields !== 'second') letters[a] = 'g';
    if (yields !== 'first') letters[b] = 'g';
  }
  return letters.join('');
}

/** Connects an intersection's lanes, and gives its signal if any light is ever red. */
export function connectIntersection(
  network: Network,
  { id, roadLinks, trafficLight }: Intersection,
): Signal | undefined {
  const junction = network.graph.getNodeAttributes(id);
  const connectors = roadLinks.flatMap((roadLink, group) => connectorsOf(network, id, roadLink, group));
  if (connectors.length === 0) return undefined;
  junction.connectors = connectors;
  junction.conflicts = findConflicts(connectors, (first, second) => {
    const lead = RANK[connectors[first].turn] - RANK[connectors[second].turn];
    return lead === 0 ? 'none' : lead > 0 ? 'second' : 'first';
  });
  const stages = (trafficLight?.lightphases ?? [])
    .filter(({ time }) => time > 0)
    .map(({ time, availableRoadLinks }): Stage => ({
      state: stateOf(junction, roadLinks.length, availableRoadLinks),
      durationS: time,
    }));
  if (stages.some(({ state }) => state.includes('r'))) {
    junction.control = 'signal';
    return { id, plan: { offsetS: 0, stages } };
  }
  for (const connector of connectors) connector.signal = connector.group = undefined;
  return undefined;
}
