// Lights with hardly room for a queue between them are run by one controller.
import { distanceM } from '../geometry.ts';
import { type Connector, type Junction, junctionsOf, type Link, type Network } from '../model.ts';
import { isMidBlock } from '../statistics.ts';

/** From one junction's exit to the next stop line: six cars. */
const JOINED_WITHIN_M = 45;
/** Further apart, they are still joined if all the lanes between hold only the ten cars of one short green. */
const LEAST_STORAGE_M = 75;
/** A close grid is not one junction. */
const WIDEST_GROUP_M = 160;
const MOST_JUNCTIONS = 6;

/** The way from a stop line to another just beyond. */
interface Hop {
  /** The turn at the first. */
  by: Connector;
  /** The link that ends at the second. */
  to: Link;
  /** The room for a queue between the two. */
  lengthM: number;
}

function hasLights(junction: Junction): boolean {
  return junction.connectors.some(({ signal }) => signal !== undefined) && !isMidBlock(junction);
}

/** One connector of each of a link's turns. */
function turnsFrom({ graph }: Network, link: Link): Connector[] {
  return graph
    .getNodeAttribute(link.to, 'connectors')
    .filter(
      (one, i, all) =>
        one.fromLink === link.id && (all[i - 1]?.fromLink !== link.id || all[i - 1].toLink !== one.toLink),
    );
}

/** The stop lines of other junctions that lie just beyond that of a link. */
export function hopsFrom(network: Network, from: Link): Hop[] {
  const { graph } = network;
  const hops: Hop[] = [];
  const follow = (by: Connector, linkId: string, beforeM: number): void => {
    const to = graph.getEdgeAttributes(linkId);
    const lengthM = beforeM + to.lengthM;
    if (lengthM > Math.max(JOINED_WITHIN_M, LEAST_STORAGE_M / to.lanes.length) || to.to === from.to) return;
    if (hasLights(graph.getNodeAttributes(to.to))) hops.push({ by, to, lengthM });
    else
      for (const next of turnsFrom(network, to))
        if (next.turn !== 'u-turn') follow(by, next.toLink, lengthM + Math.max(next.lengthM, 1));
  };
  for (const by of turnsFrom(network, from)) follow(by, by.toLink, 0);
  return hops;
}

function fitTogether(a: readonly Junction[], b: readonly Junction[]): boolean {
  const isNear = (one: Junction, other: Junction): boolean =>
    distanceM([one.x, one.y], [other.x, other.y]) <= WIDEST_GROUP_M;
  return a.length + b.length <= MOST_JUNCTIONS && a.every((one) => b.every((other) => isNear(one, other)));
}

/** The nearest are joined first. */
function findGroups(network: Network): Junction[][] {
  const { graph } = network;
  const lit = junctionsOf(network).filter(hasLights);
  const groupOf = new Map(lit.map((junction) => [junction.id, [junction]]));
  const hops = lit.flatMap(({ id }) =>
    graph.mapInEdges(id, (_, link) => hopsFrom(network, link).map((hop) => ({ id, ...hop }))).flat(),
  );
  for (const { id, to } of hops.sort((a, b) => a.lengthM - b.lengthM)) {
    const [a, b] = [groupOf.get(id)!, groupOf.get(to.to)!];
    if (a === b || !fitTogether(a, b)) continue;
    a.push(...b);
    for (const junction of b) groupOf.set(junction.id, a);
  }
  return [...new Set(groupOf.values())].filter(({ length }) => length > 1);
}

/** Numbers each group's lights across its junctions, and gives the signals' ids. */
export function joinSignals(network: Network): string[] {
  return findGroups(network).map((junctions) => {
    junctions.sort((a, b) => (a.id < b.id ? -1 : 1));
    const signal = `joined-${junctions[0].id}`;
    let first = 0;
    for (const { connectors } of junctions) {
      for (const connector of connectors)
        Object.assign(connector, { signal, group: first + connector.group! });
      first = connectors.at(-1)!.group! + 1;
    }
    return signal;
  });
}
