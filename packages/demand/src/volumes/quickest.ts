import { type Link, type Network } from '@cellway/network';
import { turnsFrom } from '../turning.ts';

/** Keeps a route from turning back, or round a block, to save a few metres. */
const TURN_S = { straight: 0, left: 5, right: 5, 'u-turn': 60 };

interface Reached {
  link: Link;
  timeS: number;
  before?: Reached;
}

/**
 * The quickest links on empty streets from one of `starts` to one that `isGoal`, both included. For the few routes
 * that are fixed while a demand is made, where preparing a `Router` would cost more than the searches.
 */
export function quickestLinks(
  network: Network,
  starts: readonly Link[],
  isGoal: (link: Link) => boolean,
): Link[] | undefined {
  const open: Reached[] = starts.map((link) => ({ link, timeS: 0 }));
  const done = new Set<Link>();
  for (let next = open.pop(); next; next = open.pop()) {
    if (done.has(next.link)) continue;
    done.add(next.link);
    if (isGoal(next.link)) return linksTo(next);
    for (const { toLink, turn } of turnsFrom(network, next.link.id, 1)) {
      const link = network.graph.getEdgeAttributes(toLink);
      const timeS = next.timeS + TURN_S[turn] + link.lengthM / link.speedLimitMs;
      open.splice(open.findLastIndex((one) => one.timeS > timeS) + 1, 0, { link, timeS, before: next });
    }
  }
  return undefined;
}

function linksTo(last: Reached): Link[] {
  const links: Link[] = [];
  for (let at: Reached | undefined = last; at; at = at.before) links.push(at.link);
  return links.reverse();
}
