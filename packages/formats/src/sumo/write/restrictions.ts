// Limits and closures that hold for a time, as speed signs and rerouters.
import type { Network } from '@cellway/network';
import type { LaneRestriction } from '../../imported.ts';
import { SUMO_CLASS } from '../classes.ts';
import type { Ids } from './ids.ts';
import { element } from './xml.ts';

type Limit = Extract<LaneRestriction, { kind: 'speed-limit' }>;
type Closure = Extract<LaneRestriction, { kind: 'closure' }>;

/** cellway tells every driver of a closure; SUMO tells those on a rerouter's edges, so it gets this many. */
const MOST_SIGNED_LINKS = 500;
const OWN_SPEED = -1;

function lanesOf({ graph }: Network, { link, lanes }: LaneRestriction): number[] {
  return [...graph.getEdgeAttribute(link, 'lanes').keys()].filter((lane) => lanes?.includes(lane) ?? true);
}

/** Where limits overlap, the last in the list holds. */
function stepElements(limits: readonly Limit[]): string[] {
  const timesS = new Set(
    limits.flatMap(({ beginS = 0, endS }) => (endS === undefined ? [beginS] : [beginS, endS])),
  );
  return [...timesS]
    .sort((a, b) => a - b)
    .map((time) => {
      const limit = limits.findLast(({ beginS = 0, endS = Infinity }) => beginS <= time && time < endS);
      return element('step', { time, speed: limit?.speedLimitMs ?? OWN_SPEED });
    });
}

function signElements(limits: readonly Limit[], network: Network, links: Ids): string[] {
  const byLane = new Map<string, Limit[]>();
  for (const limit of limits) {
    for (const id of lanesOf(network, limit).map((lane) => links.lane(limit.link, lane)))
      if (!byLane.get(id)?.push(limit)) byLane.set(id, [limit]);
  }
  return Array.from(byLane, ([id, own]) =>
    element('variableSpeedSign', { id, lanes: id }, stepElements(own)),
  );
}

/** The nearest links that lead to this one. */
function linksBefore({ graph }: Network, link: string): string[] {
  const found = new Set([link]);
  for (const next of found) {
    if (found.size > MOST_SIGNED_LINKS) break;
    for (const before of graph.inEdges(graph.source(next))) found.add(before);
  }
  return found.size > 1 ? [...found].slice(1) : [link];
}

function closureElement(closure: Closure, index: number, network: Network, links: Ids): string {
  const { link, allow = [], beginS: begin, endS: end } = closure;
  const permissions =
    allow.length > 0 ? { allow: allow.map((name) => SUMO_CLASS[name]).join(' ') } : { disallow: 'all' };
  const lanes = lanesOf(network, closure);
  const actions =
    lanes.length === network.graph.getEdgeAttribute(link, 'lanes').length
      ? [element('closingReroute', { id: links.of(link), ...permissions })]
      : lanes.map((lane) => element('closingLaneReroute', { id: links.lane(link, lane), ...permissions }));
  const values = { id: `closure${index + 1}`, edges: links.list(linksBefore(network, link)) };
  return element('rerouter', values, [element('interval', { begin, end }, actions)]);
}

export function restrictionElements(
  restrictions: readonly LaneRestriction[],
  network: Network,
  links: Ids,
): string[] {
  const limits = restrictions.filter((one) => one.kind === 'speed-limit');
  const closures = restrictions.filter((one) => one.kind === 'closure');
  return [
    ...signElements(limits, network, links),
    ...closures.map((one, i) => closureElement(one, i, network, links)),
  ];
}
