// Where a SUMO vehicle goes, and how it enters and leaves.
import { hashText, uniform } from '@cellway/base';
import type { Journey, Halt } from '@cellway/demand';
import type { VehicleClass } from '@cellway/network';
import type { Attributes } from '../xml/read-xml.ts';
import { amountOf, badValue, indexOf, numberOf, positiveOf, textOf } from './attributes.ts';
import type { Route } from './read-routes.ts';
import { edgeById, linksNamed, type SumoNet } from './sumo-net.ts';
import type { Ways } from './ways.ts';

type Way = Pick<Journey, 'from' | 'to' | 'via' | 'route'>;

/** The roads as one vehicle may use them. */
interface Roads {
  net: SumoNet;
  ways: () => Ways;
  vehicleClass: VehicleClass;
}

function departLaneOf(attributes: Attributes, net: SumoNet, from: string): Journey['departLane'] {
  const { departLane = 'first' } = attributes;
  if (departLane === 'first') return 'first';
  if (departLane === 'random') return 'random';
  if (/^(best|best_prob|free|allowed)$/.test(departLane)) return 'best';
  const { lanes } = edgeById(net, from);
  const lane = lanes[indexOf(attributes, 'departLane')];
  if (!lane) throw badValue('departLane', departLane, `a lane from 0 to ${lanes.length - 1}`);
  return lane.keptIndex < 0 ? 'first' : lane.keptIndex;
}

function positionOf(attributes: Attributes, name: string): number | 'random' | undefined {
  const value = attributes[name];
  if (value === undefined || /^(base|last|stop|max|splitFront)$/.test(value)) return undefined;
  return /^(random|free|random_free|random_location)$/.test(value) ? 'random' : numberOf(attributes, name);
}

function departSpeedOf(attributes: Attributes): number | 'max' {
  const isFast = /^(max|desired|speedLimit|last|avg|random)$/.test(attributes.departSpeed ?? '');
  return isFast ? 'max' : amountOf(attributes, 'departSpeed', 0);
}

/** `random` draws by the vehicle's id, and an arrival only from what lies ahead. */
function edgeIndexOf(attributes: Attributes, name: string, least: number, count: number): number | undefined {
  if (attributes[name] === undefined) return undefined;
  if (attributes[name] !== 'random') return indexOf(attributes, name);
  return least + Math.floor(uniform(hashText(name), hashText(attributes.id ?? '')) * (count - least));
}

function wayAlong(links: string[], attributes: Attributes): Way {
  const first = edgeIndexOf(attributes, 'departEdge', 0, links.length) ?? 0;
  const last = edgeIndexOf(attributes, 'arrivalEdge', first, links.length) ?? links.length - 1;
  if (first > last || last >= links.length)
    throw badValue(
      'departEdge to arrivalEdge',
      `${first} to ${last}`,
      `indices from 0 to ${links.length - 1}`,
    );
  const route = last - first + 1 === links.length ? links : links.slice(first, last + 1);
  return { from: links[first], to: links[last], route };
}

function viaOf(from: string, passed: readonly string[], to: string): string[] | undefined {
  const via = passed.filter((link, i) => link !== (passed[i - 1] ?? from));
  if (via.at(-1) === to) via.pop();
  return via.length > 0 ? via : undefined;
}

function wayBetween(attributes: Attributes, stops: readonly Halt[], net: SumoNet): Way | undefined {
  const stopLinks = stops.map((stop) => stop.link);
  const ends = {
    from: attributes.from ?? stopLinks[0],
    to: attributes.to ?? stopLinks.at(-1) ?? attributes.from,
  };
  const from = edgeById(net, textOf(ends, 'from')).link?.id;
  const to = edgeById(net, textOf(ends, 'to')).link?.id;
  const passed = attributes.via ? linksNamed(net, attributes.via) : stopLinks;
  if (from === undefined || to === undefined || !passed) return undefined;
  return { from, to, via: viaOf(from, passed, to) };
}

/** A trip's `departEdge` and `arrivalEdge` count along the route that it would take. */
function wayOf(
  attributes: Attributes,
  route: Route | undefined,
  stops: readonly Halt[],
  roads: Roads,
): Way | undefined {
  if (route) return route.links && wayAlong(route.links, attributes);
  const way = wayBetween(attributes, stops, roads.net);
  if (!way || (attributes.departEdge ?? attributes.arrivalEdge) === undefined) return way;
  const links = roads.ways().routeThrough([way.from, ...(way.via ?? []), way.to], roads.vehicleClass);
  return links ? wayAlong(links, attributes) : way;
}

/** Undefined if the way leaves the roads. */
export function makeJourney(
  attributes: Attributes,
  route: Route | undefined,
  stops: readonly Halt[],
  roads: Roads,
): Journey | undefined {
  const way = wayOf(attributes, route, stops, roads);
  if (!way) return undefined;
  // A stop of no length is only a place to pass.
  const halts = stops.filter((stop) => stop.durationS > 0 || (stop.untilS ?? stop.speedMs) !== undefined);
  const firstStop = attributes.departPos === 'stop' && stops[0]?.link === way.from ? stops[0] : undefined;
  const journey: Journey = {
    from: way.from,
    to: way.to,
    via: way.via,
    route: way.route,
    departLane: firstStop?.lane ?? departLaneOf(attributes, roads.net, way.from),
    departPositionM: firstStop?.positionM ?? positionOf(attributes, 'departPos'),
    departSpeedMs: firstStop ? 0 : departSpeedOf(attributes),
    arrivalPositionM: positionOf(attributes, 'arrivalPos'),
    stops: halts.length > 0 ? halts : undefined,
  };
  if (attributes.speedFactor !== undefined) journey.speedFactor = positiveOf(attributes, 'speedFactor');
  return journey;
}

/** The same journey, left to the router but for its stops. */
export function withoutRoute(journey: Journey): Journey {
  const stopLinks = (journey.stops ?? []).map(({ link }) => link);
  return { ...journey, route: undefined, via: viaOf(journey.from, stopLinks, journey.to) };
}
