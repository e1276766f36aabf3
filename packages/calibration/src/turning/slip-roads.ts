// A map draws a slip lane as a road of its own, so the counted turn is made before the junction and not at it.
import { round, sum } from '@cellway/base';
import { quickestLinks, turnsFrom, type TurnVolume } from '@cellway/demand';
import { approachOf, type Link, linksInto, type NamedTurn, type Network } from '@cellway/network';

/** A slip road leaves its road, and joins the other, within this distance of the junction. */
const NEAR_M = 150;

export interface SlipRoad extends NamedTurn {
  /** The link by which the other turns go on from the fork. */
  onward: Link;
}

const lengthOf = (links: readonly Link[]): number => sum(links.map(({ lengthM }) => lengthM));

/** For a turn toward the kerb that the junction lacks. `turns` are those that it has, by name. */
export function findSlipRoad(
  network: Network,
  turns: Map<string, NamedTurn>,
  name: string,
): SlipRoad | undefined {
  const side = network.drivingSide;
  const own = [...turns.values()].filter((turn) => turn.name.startsWith(name.slice(0, 2)));
  if (own.length === 0 || name.slice(2) !== side[0].toUpperCase()) return undefined;
  const approach = approachOf(network, own[0].from);
  const [onward] = approach;
  const from = linksInto(network, onward.from).find((link) =>
    turnsFrom(network, link.id).some(({ toLink, turn }) => toLink === onward.id && turn === 'straight'),
  );
  const fork = from && turnsFrom(network, from.id).find(({ turn }) => turn === side);
  if (!fork || lengthOf(approach) > NEAR_M) return undefined;
  const to = network.graph.getEdgeAttributes(fork.toLink);
  const slip = approachOf(network, to);
  const exits = [...turns.values()]
    .map((turn) => turn.to)
    .filter((exit) => !own.some((turn) => turn.to === exit));
  const toMerge = quickestLinks(network, exits, (link) => link.to === slip.at(-1)!.to);
  const isSlip = toMerge && lengthOf(toMerge) <= NEAR_M && lengthOf(slip) <= 2 * NEAR_M;
  return isSlip ? { name, from, to, turn: side, onward } : undefined;
}

/** Those who pass the slip road are those whom the junction counted on that approach. */
export function volumePassing(
  network: Network,
  { from, onward }: SlipRoad,
  volumes: readonly TurnVolume[],
): TurnVolume {
  const stopLine = approachOf(network, onward).at(-1)!.id;
  const own = volumes.filter((volume) => volume.from === stopLine);
  const perHour = sum(own.map((volume) => volume.perHour));
  const profile = own[0]?.profile?.map((_, part) =>
    round(sum(own.map((volume) => volume.profile![part])), 2),
  );
  const heavyShare =
    round(sum(own.map((volume) => volume.perHour * (volume.heavyShare ?? 0))) / perHour, 4) || undefined;
  return { from: from.id, to: onward.id, perHour, profile, heavyShare };
}
