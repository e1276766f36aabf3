import {
  type Connector,
  type Junction,
  junctionsOf,
  type Link,
  linkAllow,
  linksOf,
  type Network,
} from './model.ts';

/**
 * The network as numbers, which never change. Each `first…` array has one entry more than its
 * owners, so that owner i has the items from `first[i]` up to `first[i + 1]`.
 */
export interface CompiledNetwork {
  network: Network;
  links: Link[];
  junctions: Junction[];
  /** Grouped by movement. */
  connectors: Connector[];
  linkIndex: Map<string, number>;
  linkFrom: Int32Array;
  linkTo: Int32Array;
  linkAllow: Uint8Array;
  /** Per link. */
  firstLane: Int32Array;
  /** Per link: the movements from its end. */
  firstMovement: Int32Array;
  movementFrom: Int32Array;
  movementTo: Int32Array;
  movementAllow: Uint8Array;
  /** Per movement. */
  firstConnector: Int32Array;
  /** What a connector's own rule and both its lanes allow. */
  connectorAllow: Uint8Array;
  /** Per junction: where its connectors start in `junctionConnectors`, which keeps the junction's own order. */
  firstJunctionConnector: Int32Array;
  junctionConnectors: Int32Array;
}

/** Turns counts into the `first…` form. */
export function runningTotals(counts: ArrayLike<number>): Int32Array {
  const first = new Int32Array(counts.length + 1);
  for (let i = 0; i < counts.length; i++) first[i + 1] = first[i] + counts[i];
  return first;
}

/** Sorts items into their owners' groups, keeping their order. */
export function groupIndices(
  ownerOf: ArrayLike<number>,
  ownerCount: number,
): { first: Int32Array; items: Int32Array } {
  const counts = new Int32Array(ownerCount);
  for (let i = 0; i < ownerOf.length; i++) counts[ownerOf[i]]++;
  const first = runningTotals(counts);
  const [next, items] = [first.slice(), new Int32Array(ownerOf.length)];
  for (let i = 0; i < ownerOf.length; i++) items[next[ownerOf[i]]++] = i;
  return { first, items };
}

function indexById(items: readonly { id: string }[]): Map<string, number> {
  const index = new Map<string, number>();
  for (let i = 0; i < items.length; i++) index.set(items[i].id, i);
  return index;
}

type LinkColumns = Pick<CompiledNetwork, 'linkFrom' | 'linkTo' | 'linkAllow' | 'firstLane'>;

function linkColumns(links: readonly Link[], junctionIndex: Map<string, number>): LinkColumns {
  const [linkFrom, linkTo] = [new Int32Array(links.length), new Int32Array(links.length)];
  const [allow, firstLane] = [new Uint8Array(links.length), new Int32Array(links.length + 1)];
  for (let i = 0; i < links.length; i++) {
    const link = links[i];
    linkFrom[i] = junctionIndex.get(link.from)!;
    linkTo[i] = junctionIndex.get(link.to)!;
    allow[i] = linkAllow(link);
    firstLane[i + 1] = firstLane[i] + link.lanes.length;
  }
  return { linkFrom, linkTo, linkAllow: allow, firstLane };
}

/** All connectors in the junctions' order, with their links' numbers. */
interface Unsorted {
  connectors: Connector[];
  from: Int32Array;
  to: Int32Array;
  allow: Uint8Array;
}

function gatherConnectors(
  junctions: readonly Junction[],
  count: number,
  links: readonly Link[],
  linkIndex: Map<string, number>,
): Unsorted {
  const connectors = new Array<Connector>(count);
  const [from, to, allow] = [new Int32Array(count), new Int32Array(count), new Uint8Array(count)];
  let c = 0;
  for (const junction of junctions) {
    for (const connector of junction.connectors) {
      from[c] = linkIndex.get(connector.fromLink)!;
      to[c] = linkIndex.get(connector.toLink)!;
      const lanesAllow =
        links[from[c]].lanes[connector.fromLane].allow & links[to[c]].lanes[connector.toLane].allow;
      allow[c] = connector.allow & lanesAllow;
      connectors[c++] = connector;
    }
  }
  return { connectors, from, to, allow };
}

/** By the link they come from, then by the one they go to, and otherwise as they were. */
function movementOrder({ from, to }: Unsorted, linkCount: number): Int32Array {
  const byTo = groupIndices(to, linkCount).items;
  return groupIndices(picked(from, byTo), linkCount).items.map((i) => byTo[i]);
}

function picked(values: Int32Array, indices: Int32Array): Int32Array {
  const some = new Int32Array(indices.length);
  for (let i = 0; i < indices.length; i++) some[i] = values[indices[i]];
  return some;
}

type MovementColumns = Pick<
  CompiledNetwork,
  | 'connectors'
  | 'connectorAllow'
  | 'junctionConnectors'
  | 'firstConnector'
  | `movement${'From' | 'To' | 'Allow'}`
>;

function movementColumns(unsorted: Unsorted, order: Int32Array): MovementColumns {
  const count = order.length;
  const [from, to] = [picked(unsorted.from, order), picked(unsorted.to, order)];
  const [connectors, connectorAllow] = [new Array<Connector>(count), new Uint8Array(count)];
  const junctionConnectors = new Int32Array(count);
  const [starts, movementAllow] = [new Int32Array(count + 1), new Uint8Array(count)];
  let movements = 0;
  for (let c = 0; c < count; c++) {
    junctionConnectors[order[c]] = c;
    connectors[c] = unsorted.connectors[order[c]];
    connectorAllow[c] = unsorted.allow[order[c]];
    if (c === 0 || from[c] !== from[c - 1] || to[c] !== to[c - 1]) starts[movements++] = c;
    movementAllow[movements - 1] |= connectorAllow[c];
  }
  starts[movements] = count;
  return {
    connectors,
    connectorAllow,
    junctionConnectors,
    firstConnector: starts.slice(0, movements + 1),
    movementFrom: picked(from, starts.subarray(0, movements)),
    movementTo: picked(to, starts.subarray(0, movements)),
    movementAllow: movementAllow.slice(0, movements),
  };
}

export function compileNetwork(network: Network): CompiledNetwork {
  const [links, junctions] = [linksOf(network), junctionsOf(network)];
  const linkIndex = indexById(links);
  const firstJunctionConnector = runningTotals(junctions.map((junction) => junction.connectors.length));
  const unsorted = gatherConnectors(junctions, firstJunctionConnector[junctions.length], links, linkIndex);
  const movements = movementColumns(unsorted, movementOrder(unsorted, links.length));
  return {
    network,
    links,
    junctions,
    linkIndex,
    ...linkColumns(links, indexById(junctions)),
    ...movements,
    firstMovement: groupIndices(movements.movementFrom, links.length).first,
    firstJunctionConnector,
  };
}

/** The movement from one link to another, or -1. */
export function findMovement(compiled: CompiledNetwork, fromLink: number, toLink: number): number {
  for (let m = compiled.firstMovement[fromLink]; m < compiled.firstMovement[fromLink + 1]; m++) {
    if (compiled.movementTo[m] === toLink) return m;
  }
  return -1;
}
