// Lays counted turns on the streets. A block is the road from one counted junction to the next.
import type { Notices } from '@cellway/base';
import { type Link, linkOnward, linksInto, type Network, piecesOf, uncutId } from '@cellway/network';
import { turnsFrom } from '../turning.ts';
import { quickestLinks } from './quickest.ts';
import type { TurnVolume } from './volumes.ts';

/** Counts farther apart than this say nothing of each other. */
const LONGEST_BLOCK_M = 3000;
/** Beyond the counted junctions, traffic is driven about this far. */
const FRINGE_M = 800;
/** A way out that is shorter, and only merges, is a slip road: the wait at its end is part of the turn. */
const SLIP_M = 300;

export interface CountedTurn {
  volume: TurnVolume;
  perHour: number;
  approach: CountedApproach;
  /** The links inside the junction, such as a roundabout's. */
  inside: Link[];
  /** From the link that it turns into, to the next stop line or to where traffic leaves. */
  onward: Link[];
  next?: CountedApproach;
}

export interface CountedApproach {
  /** At the stop line. */
  link: Link;
  turns: CountedTurn[];
  /** The turns at the junction before that lead here. */
  feeders: CountedTurn[];
}

/** The way on for a driver who keeps to the road. */
function aheadOf(network: Network, link: Link): Link | undefined {
  const turns = turnsFrom(network, link.id).filter(({ turn }) => turn !== 'u-turn');
  const linkOf = (id: string): Link => network.graph.getEdgeAttributes(id);
  const kept =
    turns.find(({ turn }) => turn === 'straight') ??
    turns.find(({ toLink }) => link.name !== undefined && linkOf(toLink).name === link.name) ??
    (turns.length === 1 ? turns[0] : undefined);
  return kept && linkOf(kept.toLink);
}

/** Whether lights, a sign or a greater road stand between two links. Pieces of one link always go together. */
function isHeld({ graph }: Network, from: Link, to: Link): boolean {
  if (uncutId(from.id) === uncutId(to.id)) return false;
  const { connectors, conflicts } = graph.getNodeAttributes(from.to);
  const at = connectors.findIndex(({ fromLink, toLink }) => fromLink === from.id && toLink === to.id);
  const yields = conflicts.some((conflict) => conflict.yields !== 'none' && conflict[conflict.yields] === at);
  return yields || connectors[at].signal !== undefined || connectors[at].stop === true;
}

const lengthOf = (links: readonly Link[]): number => links.reduce((sum, link) => sum + link.lengthM, 0);

function isBeyondFringe(network: Network, links: readonly Link[], from: Link, to: Link): boolean {
  return isHeld(network, from, to) || (lengthOf(links) > FRINGE_M && uncutId(from.id) !== uncutId(to.id));
}

function linksOnward(network: Network, first: Link, approaches: Map<Link, CountedApproach>): Link[] {
  const links = [first];
  let fringe: Link[] | undefined;
  for (let last = first; !approaches.has(last); links.push(last)) {
    const next = aheadOf(network, last);
    const isFar = next && lengthOf(links) > LONGEST_BLOCK_M && !linkOnward(network, last);
    if (!next || isFar || next.roundabout || links.includes(next)) return fringe ?? links;
    const endsSlip =
      lengthOf(links) < SLIP_M &&
      turnsFrom(network, last.id).every(({ toLink, signal }) => toLink === next.id && signal === undefined);
    if (!endsSlip && isBeyondFringe(network, links, last, next)) fringe ??= [...links];
    last = next;
  }
  return links;
}

/** The links up to a stop line that no counted turn leads to. */
export function linksBefore(network: Network, last: Link, approaches: readonly CountedApproach[]): Link[] {
  const links = [last];
  for (;;) {
    const [first] = links;
    const before = linksInto(network, first.from).find((link) => aheadOf(network, link) === first);
    if (!before || before.roundabout || links.includes(before)) return links;
    if (isBeyondFringe(network, links, before, first) || approaches.some(({ link }) => link === before))
      return links;
    links.unshift(before);
  }
}

/** A turn that has been closed goes round by the quickest way; one with no way at all is reported. */
export function layVolumes(
  network: Network,
  volumes: readonly TurnVolume[],
  notices: Notices,
): CountedApproach[] {
  const approaches = new Map<Link, CountedApproach>();
  const turns = volumes.flatMap((volume) => {
    const [from, to] = [piecesOf(network, volume.from).at(-1), piecesOf(network, volume.to)[0]];
    const isDirect = from && turnsFrom(network, from.id).some(({ toLink }) => toLink === to?.id);
    const path = isDirect ? [from, to] : from && to && quickestLinks(network, [from], (link) => link === to);
    const what = `${volume.name ?? 'the turn'} from ${volume.from}, ${Math.round(volume.perHour)} veh/h`;
    if (!from || !path) {
      if (volume.perHour > 0)
        notices.add('counted turns left out, as the streets have no way for them', what);
      return [];
    }
    const inside = path.slice(1, -1);
    if (inside.some((link) => !link.roundabout)) {
      if (volume.perHour === 0) return [];
      notices.add('counted turns that are closed, and go round by other streets', what);
    }
    if (!approaches.has(from)) approaches.set(from, { link: from, turns: [], feeders: [] });
    const approach = approaches.get(from)!;
    const turn: CountedTurn = { volume, perHour: volume.perHour, approach, inside, onward: [to] };
    approach.turns.push(turn);
    return turn;
  });
  for (const turn of turns) {
    turn.onward = linksOnward(network, turn.onward[0], approaches);
    turn.next = approaches.get(turn.onward.at(-1)!);
    turn.next?.feeders.push(turn);
  }
  return [...approaches.values()];
}

export const totalPerH = (turns: readonly CountedTurn[]): number =>
  turns.reduce((sum, turn) => sum + turn.perHour, 0);
