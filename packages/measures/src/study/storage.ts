import { round } from '@cellway/base';
import {
  approachOf,
  type Connector,
  type Link,
  type NamedTurn,
  type Network,
  type Turn,
} from '@cellway/network';

/**
 * The length over which a turn has a lane apart from the traffic that keeps to the road, or null if that is the
 * whole approach or none of it. It is read off the lanes, so it serves a map's bays as well as a change's.
 */
export function storageOf(network: Network, { from, turn }: NamedTurn): number | null {
  const connectorsFrom = ({ id, to }: Link): Connector[] =>
    network.graph
      .getNodeAttribute(to, 'connectors')
      .filter(({ fromLink, spare }) => fromLink === id && !spare);
  let leadsTo: Turn[][] = [];
  let storageM = 0;
  for (const link of approachOf(network, from).reverse()) {
    const [connectors, after] = [connectorsFrom(link), leadsTo];
    leadsTo = link.lanes.map((_, lane) =>
      connectors
        .filter((c) => c.fromLane === lane)
        .flatMap((c) => (link === from ? c.turn : after[c.toLane])),
    );
    const isApart = leadsTo.some((turns, lane) => {
      // At the foot of a T only the arrows tell which of two turns keeps the lane.
      const arrows = link.lanes[lane].arrows ?? [];
      const isOthers = link !== from && arrows.length > 0 && !arrows.includes(turn) && turn !== 'u-turn';
      return turns.includes(turn) && !turns.includes('straight') && !isOthers;
    });
    if (!isApart) return storageM > 0 ? round(storageM, 1) : null;
    storageM += link.lengthM + (link === from ? 0 : connectors[0].lengthM);
  }
  return null;
}
