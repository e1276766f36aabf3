// Routes for traffic that is described only by where it enters and how it turns.
import { hashText, InputError, Purpose, uniformStream } from '@cellway/base';
import { type ClassMask, type Connector, linkAllow, type Network, type Turn } from '@cellway/network';
import type { Flow } from './demand.ts';

/** Per link: shares by the link that comes next. They need not add up to 1. */
export type TurnShares = Map<string, Map<string, number>>;

const USUAL_SHARES: Record<Turn, number> = { straight: 0.7, left: 0.15, right: 0.15, 'u-turn': 0 };
/** A stream of less than this share goes one way, by lot, and is split no further. */
const SMALLEST_SPLIT = 1 / 400;
const MOST_LINKS = 2000;

interface Branch {
  link: string;
  before?: Branch;
  length: number;
  weight: number;
}

/** A connector for each turn that all these classes may make from a link. */
export function turnsFrom({ graph }: Network, link: string, classes: ClassMask = 0): Connector[] {
  const turns = new Map<string, Connector>();
  for (const connector of graph.getTargetAttributes(link).connectors) {
    const allow = connector.allow & linkAllow(graph.getEdgeAttributes(connector.toLink));
    if (connector.fromLink === link && (allow & classes) === classes) turns.set(connector.toLink, connector);
  }
  return [...turns.values()];
}

function sharesFrom(
  network: Network,
  link: string,
  given: TurnShares,
  classes: ClassMask,
): [string, number][] {
  const own = given.get(link);
  if (!own && network.graph.getTargetAttributes(link).boundary) return [];
  const shares = turnsFrom(network, link, classes)
    .map(({ toLink, turn }): [string, number] => [toLink, own ? (own.get(toLink) ?? 0) : USUAL_SHARES[turn]])
    .filter(([, share]) => share > 0);
  const total = shares.reduce((sum, [, share]) => sum + share, 0);
  return shares.map(([next, share]) => [next, share / total]);
}

function routeOf(last: Branch): string[] {
  const route: string[] = [];
  for (let branch: Branch | undefined = last; branch; branch = branch.before) route.push(branch.link);
  return route.reverse();
}

/** Follows a stream until it leaves the map or meets a dead end. The weights add up to 1. */
export function turningJourneys(
  network: Network,
  from: string,
  shares: TurnShares,
  classes: ClassMask,
): Flow['journeys'] {
  const random = uniformStream(0, Purpose.Route, hashText(from));
  const journeys: Flow['journeys'] = [];
  const open: Branch[] = [{ link: from, length: 1, weight: 1 }];
  for (let branch = open.pop(); branch; branch = open.pop()) {
    const { link, weight, length } = branch;
    if (length > MOST_LINKS)
      throw new InputError(
        `traffic from ${from} circles for over ${MOST_LINKS} links; give shares that lead it off the map`,
      );
    let next = sharesFrom(network, link, shares, classes);
    if (next.length === 0) journeys.push({ weight, journey: { from, to: link, route: routeOf(branch) } });
    else if (weight < SMALLEST_SPLIT) {
      let lot = random();
      next = [[(next.find(([, share]) => (lot -= share) < 0) ?? next[0])[0], 1]];
    }
    for (const [to, share] of next)
      open.push({ link: to, before: branch, length: length + 1, weight: weight * share });
  }
  return journeys;
}
