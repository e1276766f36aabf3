// A bay is a lane that begins part of the way along an approach. The link is cut there, and the lane beside fans out.
import { offsetShape } from '../geometry.ts';
import { type Lane, LANE_WIDTH_M, type Link, type Network } from '../model.ts';
import { type Cut, cutLink, joinLanes } from './pieces.ts';
import { relayJunction } from './relay.ts';

/** The stretch in which a vehicle pulls over into a bay. */
const MOUTH_M = 3;
/** A bay that begins this near to a cut, or to another bay, begins there. */
const SAME_PLACE_M = 2 * MOUTH_M;

/** A link of an approach, and how far its end lies before the stop line. */
interface Stretch {
  link: Link;
  beforeM: number;
}

function joinM({ graph }: Network, link: Link): number {
  return graph.getNodeAttribute(link.to, 'connectors').find((c) => c.fromLink === link.id)!.lengthM;
}

/** From the stop line back. */
function stretchesOf(network: Network, chain: readonly Link[]): Stretch[] {
  let reachedM = 0;
  return chain.toReversed().map((link, i) => {
    const beforeM = i === 0 ? 0 : reachedM + joinM(network, link);
    reachedM = beforeM + link.lengthM;
    return { link, beforeM };
  });
}

function cutAtMouths(
  network: Network,
  chain: readonly Link[],
  baysM: readonly (number | undefined)[],
): Link[] {
  const mouthsM = baysM.filter((bayM) => bayM !== undefined).sort((a, b) => a - b);
  return stretchesOf(network, chain)
    .reverse()
    .flatMap(({ link, beforeM }) => {
      const cuts: Cut[] = [];
      let lastM = beforeM;
      for (const mouthM of mouthsM) {
        if (mouthM < lastM + SAME_PLACE_M || mouthM > beforeM + link.lengthM - SAME_PLACE_M) continue;
        cuts.unshift({ atM: beforeM + link.lengthM - mouthM - MOUTH_M / 2, gapM: MOUTH_M });
        lastM = mouthM;
      }
      return cutLink(network, link, cuts);
    });
}

/** The lanes that a stretch has. Where every lane is a bay, the longest goes on. */
function lanesAt(beforeM: number, baysM: readonly (number | undefined)[]): number[] {
  const reachM = baysM.map((bayM) => bayM ?? Infinity);
  const present = [...reachM.keys()].filter((i) => beforeM === 0 || reachM[i] >= beforeM + MOUTH_M);
  return present.length > 0 ? present : [reachM.indexOf(Math.max(...reachM))];
}

function fan(upstream: readonly number[], downstream: readonly number[]): [number, number][] {
  return downstream.map((lane, to) => {
    const apart = upstream.map((other) => Math.abs(other - lane));
    return [apart.indexOf(Math.min(...apart)), to];
  });
}

/**
 * Gives a chain of links, which ends at a stop line, these lanes with their bays. `outwardLanes` tells how far
 * sideways a piece's middle moves when it gets some of the lanes. The junction at the stop line is left as it is.
 */
export function layBays(
  network: Network,
  chain: readonly Link[],
  lanes: readonly Lane[],
  baysM: readonly (number | undefined)[],
  outwardLanes: (piece: Link, present: number[]) => number,
): Link[] {
  const pieces = cutAtMouths(network, chain, baysM);
  const joinsM = pieces.slice(0, -1).map((piece) => joinM(network, piece));
  const present = stretchesOf(network, pieces)
    .reverse()
    .map(({ beforeM }) => lanesAt(beforeM, baysM));
  const lanesAtStart = pieces[0].lanes.length;
  const leftM = LANE_WIDTH_M * (network.drivingSide === 'right' ? 1 : -1);
  pieces.forEach((piece, i) => {
    piece.shape = offsetShape(piece.shape, outwardLanes(piece, present[i]) * leftM);
    piece.lanes = present[i].map((k) => lanes[k]);
  });
  joinsM.forEach((lengthM, i) =>
    joinLanes(network, pieces[i], pieces[i + 1], fan(present[i], present[i + 1]), lengthM),
  );
  if (lanesAtStart !== pieces[0].lanes.length)
    relayJunction(network, pieces[0].from, { changed: [pieces[0].id] });
  return pieces;
}

/**
 * Makes some lanes of a link begin only so far before its stop line, in place, and gives the link's pieces.
 * `baysM` has an entry per lane from the kerb; none, or more than the link's length, is the whole link.
 */
export function openBays(network: Network, linkId: string, baysM: readonly (number | undefined)[]): Link[] {
  const link = network.graph.getEdgeAttributes(linkId);
  const { lanes } = link;
  const middle = (_: Link, present: number[]): number =>
    (present[0] + present.at(-1)! - lanes.length + 1) / 2;
  return layBays(
    network,
    [link],
    lanes,
    Array.from(lanes, (_, i) => baysM[i]),
    middle,
  );
}
