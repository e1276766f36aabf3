// One crossing is often drawn as several nodes. This finds the nodes that make one junction.
import { distanceM, shapeLengthM } from '../geometry.ts';
import { spareLengthM } from './setbacks.ts';
import { groupBy, type Street, type StreetNode } from './street-map.ts';

/** Once the junctions at both ends have their room, a street this short holds no car. */
const TOO_SHORT_M = 8;
const TOO_SHORT_BETWEEN_JUNCTIONS_M = 18;
/** Where wide roads or sharp angles leave no room for a car even so. */
const CROWDED_M = 30;
const BESIDE_SIGNAL_M = 24;
const BETWEEN_SIGNALS_M = 45;
const WIDEST_CLUSTER_M = 36;
const WIDEST_SIGNAL_CLUSTER_M = 70;
/** A ring this small is driven like a mini-roundabout. */
const SMALLEST_RING_M = 50;

export interface Cluster {
  nodes: StreetNode[];
  /** A whole small roundabout. */
  ring?: boolean;
}

function mergeLimitM(street: Street, streetsAt: Map<StreetNode, Street[]>): number {
  const ends = [street.from, street.to];
  const armCounts = ends.map((node) => streetsAt.get(node)!.length);
  const isFast = (other: Street): boolean => other.roadClass === 'motorway' && !other.ramp;
  const touches = (test: (other: Street) => boolean | undefined): boolean =>
    ends.some((node) => streetsAt.get(node)!.some(test));
  if (Math.min(...armCounts) === 1 || touches((other) => other.roundabout) || touches(isFast)) return 0;
  const signals = ends.filter((node) => node.signal).length;
  const isCrowded = spareLengthM(street, streetsAt) < TOO_SHORT_M;
  // A road that only changes its lanes or its name just short of a junction does so within it.
  if (Math.min(...armCounts) < 3)
    return isCrowded ? CROWDED_M : signals === 2 ? BESIDE_SIGNAL_M : TOO_SHORT_M;
  if (signals === 2) return BETWEEN_SIGNALS_M;
  if (isCrowded) return CROWDED_M;
  return signals === 1 ? BESIDE_SIGNAL_M : TOO_SHORT_BETWEEN_JUNCTIONS_M;
}

function fitTogether(a: Cluster, b: Cluster): boolean {
  const signalled = [...a.nodes, ...b.nodes].some((node) => node.signal);
  const widestM = signalled ? WIDEST_SIGNAL_CLUSTER_M : WIDEST_CLUSTER_M;
  return a.nodes.every((one) => b.nodes.every((other) => distanceM(one.point, other.point) <= widestM));
}

function merge(clusterOf: Map<StreetNode, Cluster>, into: Cluster, other: Cluster): void {
  if (into === other) return;
  for (const node of other.nodes) clusterOf.set(node, into);
  into.nodes.push(...other.nodes);
}

function singletons(nodes: Iterable<StreetNode>): Map<StreetNode, Cluster> {
  return new Map(Array.from(nodes, (node) => [node, { nodes: [node] }]));
}

function smallRings(streets: readonly Street[]): Cluster[] {
  const ringStreets = streets.filter((street) => street.roundabout);
  const ringOf = singletons(ringStreets.flatMap((street) => [street.from, street.to]));
  for (const { from, to } of ringStreets) merge(ringOf, ringOf.get(from)!, ringOf.get(to)!);
  return [...groupBy(ringStreets, (street) => [ringOf.get(street.from)!])]
    .filter(([ring, own]) => own.length >= ring.nodes.length)
    .filter(([, own]) => own.reduce((sumM, street) => sumM + shapeLengthM(street.shape), 0) < SMALLEST_RING_M)
    .map(([ring]) => ({ ...ring, ring: true }));
}

export function findClusters(
  streets: readonly Street[],
  streetsAt: Map<StreetNode, Street[]>,
): Map<StreetNode, Cluster> {
  const clusterOf = singletons(streetsAt.keys());
  for (const ring of smallRings(streets)) for (const node of ring.nodes) clusterOf.set(node, ring);
  const candidates = streets
    .map((street) => ({ street, lengthM: shapeLengthM(street.shape) }))
    .filter(({ street, lengthM }) => lengthM < BETWEEN_SIGNALS_M && lengthM < mergeLimitM(street, streetsAt))
    .sort((a, b) => a.lengthM - b.lengthM);
  for (const { street } of candidates) {
    const [a, b] = [clusterOf.get(street.from)!, clusterOf.get(street.to)!];
    if (a !== b && fitTogether(a, b)) merge(clusterOf, a, b);
  }
  return clusterOf;
}

/** Whether a street lies inside a junction. A long loop from a junction back to it stays a street. */
export function isInside(street: Street, clusterOf: Map<StreetNode, Cluster>): boolean {
  const cluster = clusterOf.get(street.from)!;
  if (cluster !== clusterOf.get(street.to)) return false;
  const directM = distanceM(street.from.point, street.to.point);
  return Boolean(cluster.ring && street.roundabout) || shapeLengthM(street.shape) < 1.5 * directM + 15;
}
