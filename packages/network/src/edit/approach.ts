// An approach is the links that lead to a stop line with no junction between them.
import { InputError, type Notices } from '@cellway/base';
import { movementsOf } from '../build/connect.ts';
import { classifyExits } from '../build/turns.ts';
import {
  linkAllow,
  type Link,
  linksInto,
  linksOutOf,
  type Network,
  outwardTurn,
  type Turn,
} from '../model.ts';
import { layBays } from './bays.ts';
import { uncutId } from './pieces.ts';
import { relayJunction, type Relaying } from './relay.ts';
import { makeRoom } from './room.ts';

export interface ApproachLane {
  arrows: Turn[];
  /** It begins this far before the stop line; with none it runs the whole link. */
  bayM?: number;
}

/** The link that this one runs on as, where nothing crosses, joins, leaves or stops it. */
export function linkOnward({ graph }: Network, link: Link): Link | undefined {
  const { connectors, conflicts } = graph.getNodeAttributes(link.to);
  const own = connectors.filter((c) => c.fromLink === link.id);
  const isPlain = own.every(
    (c) => c.toLink === own[0].toLink && c.turn !== 'u-turn' && c.signal === undefined && !c.stop,
  );
  const meets = conflicts.some(
    ({ first, second }) => connectors[first].fromLink !== connectors[second].fromLink,
  );
  return own.length > 0 && isPlain && !meets ? graph.getEdgeAttributes(own[0].toLink) : undefined;
}

/** The approach that a link is part of, from upstream down. */
export function approachOf(network: Network, link: Link): Link[] {
  const chain = [link];
  for (let next = linkOnward(network, link); next && next !== link; next = linkOnward(network, next))
    chain.push(next);
  for (;;) {
    const before = linksInto(network, chain[0].from).filter((one) => linkOnward(network, one) === chain[0]);
    if (before.length !== 1 || chain.includes(before[0])) return chain;
    chain.unshift(before[0]);
  }
}

/** The pieces of the link at the stop line, and as many links before as the bays reach into. */
function withinReach(chain: readonly Link[], bayM: number): Link[] {
  let [first, reachedM] = [chain.length - 1, chain.at(-1)!.lengthM];
  const own = uncutId(chain[first].id);
  while (first > 0 && (reachedM < bayM || uncutId(chain[first - 1].id) === own))
    reachedM += chain[--first].lengthM;
  return chain.slice(first);
}

function movementsFor(network: Network, link: Link, lanes: readonly ApproachLane[]): Relaying['movements'] {
  const junction = network.graph.getNodeAttributes(link.to);
  const showing = (turn: Turn): number[] => [...lanes.keys()].filter((i) => lanes[i].arrows.includes(turn));
  const had = new Map(junction.connectors.filter((c) => c.fromLink === link.id).map((c) => [c.toLink, c]));
  const targets = linksOutOf(network, link.to).map((to) => ({ link: to, allow: linkAllow(to) }));
  const exits = classifyExits(link, targets, network.drivingSide)
    .map((exit) => ({ ...exit, ...had.get(exit.link.id) }))
    .filter(({ link: to, turn }) => had.has(to.id) || ![...had.values()].some((c) => c.turn === turn));
  const missing = lanes.flatMap((lane) => lane.arrows).find((turn) => !exits.some((e) => e.turn === turn));
  if (missing)
    throw new InputError(
      `an arrow shows ${missing}, but no road leads that way from the link ${link.id}; its turns are ${[...new Set(exits.map((exit) => exit.turn))].join(', ') || 'none'}`,
    );
  const outermost = showing(outwardTurn(network.drivingSide)).slice(-1);
  const own = exits.flatMap(({ link: to, turn, allow }) => {
    const keepsUTurn = turn === 'u-turn' && had.has(to.id) && showing(turn).length === 0;
    const fromLanes = keepsUTurn ? outermost : showing(turn);
    return fromLanes.length > 0 ? { fromLink: link.id, toLink: to.id, allow, fromLanes } : [];
  });
  return [...movementsOf(junction).filter(({ fromLink }) => fromLink !== link.id), ...own];
}

/**
 * Gives the approach that a link is part of these lanes, from the kerb outward, in place. It grows toward the kerb.
 * A turn that no arrow shows is closed; the others keep their lights and right of way. Gives the links that it laid.
 */
export function layApproach(
  network: Network,
  linkId: string,
  lanes: readonly ApproachLane[],
  notices?: Notices,
): Link[] {
  const baysM = lanes.map((lane) => lane.bayM);
  const longestM = Math.max(...baysM.map((bayM) => bayM ?? 0));
  const chain = withinReach(approachOf(network, network.graph.getEdgeAttributes(linkId)), longestM);
  const { allow } = chain.at(-1)!.lanes.at(-1)!;
  if (longestM > chain.reduce((sum, link) => sum + link.lengthM, 0))
    notices?.add('bays cut short at the junction before', linkId);
  const pieces = layBays(
    network,
    chain,
    lanes.map(({ arrows }) => ({ allow, arrows })),
    baysM,
    (piece, present) => (piece.reverse === undefined ? 0 : (piece.lanes.length - present.length) / 2),
  );
  const last = pieces.at(-1)!;
  const movements = movementsFor(network, last, lanes);
  makeRoom(network, last.to);
  relayJunction(network, last.to, { movements, changed: [last.id] });
  return pieces;
}
