// Carries a demand over to a network whose links have been cut, joined by a ring or removed.
import type { Notices } from '@cellway/base';
import {
  type Demand,
  type Flow,
  type Journey,
  quickestLinks,
  type Trip,
  turnsFrom,
  type Zone,
} from '@cellway/demand';
import { sum } from '@cellway/base';
import type { Link } from '@cellway/network';
import type { Refit } from './refit.ts';

/** What each refitted part was, so that a scenario is written with the demand that it was given. */
const originals = new WeakMap<object, object>();

function remade<Part extends object>(original: Part, values: Partial<Part>): Part {
  const part = { ...original, ...values };
  originals.set(part, originalOf(original));
  return part;
}

export function originalOf<Part extends object>(part: Part): Part {
  return (originals.get(part) as Part | undefined) ?? part;
}

/** Where a turn has gone, the route takes the quickest way to its next link. With none, the router is left to say so. */
function refitRoute(refit: Refit, ids: readonly string[], first: Link, last: Link): string[] | undefined {
  const all = ids.flatMap((id) => refit.pieces(id));
  const route = [first];
  for (const link of all.slice(all.indexOf(first) + 1, all.lastIndexOf(last) + 1)) {
    const at = route.at(-1)!;
    const isNext = turnsFrom(refit.network, at.id).some(({ toLink }) => toLink === link.id);
    const way = isNext ? [at, link] : quickestLinks(refit.network, [at], (one) => one === link);
    if (!way) return undefined;
    route.push(...way.slice(1));
  }
  return route.map(({ id }) => id);
}

function refitJourney(refit: Refit, journey: Journey): Journey | undefined {
  const { from, to, via, route, stops, departPositionM, arrivalPositionM } = journey;
  const named = [from, to, ...(via ?? []), ...(stops ?? []).map((stop) => stop.link)];
  if (!named.some(refit.isEdited) && !route?.some(refit.isEdited)) return journey;
  const start = refit.place(from, typeof departPositionM === 'number' ? departPositionM : 0);
  const end = refit.place(
    route?.at(-1) ?? to,
    typeof arrivalPositionM === 'number' ? arrivalPositionM : Infinity,
  );
  if (!start || !end) return undefined;
  return {
    ...journey,
    from: start.link.id,
    to: end.link.id,
    via: via?.flatMap((id) => refit.pieces(id)[0]?.id ?? []),
    route: route && refitRoute(refit, route, start.link, end.link),
    departPositionM: typeof departPositionM === 'number' ? start.positionM : departPositionM,
    arrivalPositionM: typeof arrivalPositionM === 'number' ? end.positionM : arrivalPositionM,
    stops: stops?.flatMap((stop) => {
      const at = refit.place(stop.link, stop.positionM);
      if (!at) refit.notices.add('stops left out, as their road is removed', stop.link);
      const lane = at && stop.lane && Math.min(stop.lane, at.link.lanes.length - 1);
      return at ? { ...stop, link: at.link.id, positionM: at.positionM, lane } : [];
    }),
  };
}

function refitFlow(refit: Refit, flow: Flow): Flow {
  const fitted = flow.journeys.map(({ journey, weight }) => ({
    journey: refitJourney(refit, journey)!,
    weight,
  }));
  if (fitted.every(({ journey }, i) => journey === flow.journeys[i].journey)) return flow;
  const journeys = fitted.filter(({ journey }) => journey);
  if (journeys.length === fitted.length) return remade(flow, { journeys });
  const [kept, all] = [journeys, fitted].map((some) => sum(some.map(({ weight }) => weight)));
  const lostPerH = Math.round(flow.perHour * (1 - kept / all));
  refit.notices.add(
    'flows that lose trips which begin or end on a removed road',
    `${flow.id}: ${lostPerH} veh/h`,
  );
  return remade(flow, { journeys, perHour: (flow.perHour * kept) / all });
}

function refitMatrices(refit: Refit, generated: Demand['generated']): Demand['generated'] {
  const zones = new Map<Zone, Zone>();
  const zoneOf = (zone: Zone): Zone => {
    if (!zones.has(zone))
      zones.set(zone, {
        ...zone,
        links: refit.ids(zone.links),
        ownLinks: zone.ownLinks && refit.ids(zone.ownLinks),
      });
    return zones.get(zone)!;
  };
  return generated.map((entry) => {
    if (!entry.matrix) return entry;
    const cells = entry.matrix.cells
      .map((cell) => ({ ...cell, origin: zoneOf(cell.origin), destination: zoneOf(cell.destination) }))
      .filter(
        ({ origin, destination }) => isServed(origin, refit.notices) && isServed(destination, refit.notices),
      );
    return remade(entry, { matrix: { ...entry.matrix, cells }, count: sum(cells.map(({ trips }) => trips)) });
  });
}

function isServed({ id, links }: Zone, notices: Notices): boolean {
  if (links.length === 0) notices.add('pairs of zones left out, as the roads of one are removed', id);
  return links.length > 0;
}

/** `lost` is given the trips that begin or end on a removed road. */
export function refitDemand(refit: Refit, demand: Demand, lost: Trip[]): Demand {
  const trips = demand.trips.flatMap((trip) => {
    const journey = refitJourney(refit, trip.journey);
    if (journey) return journey === trip.journey ? trip : remade(trip, { journey });
    refit.notices.add('trips left out, as they begin or end on a removed road', trip.id);
    lost.push(originalOf(trip));
    return [];
  });
  const diversions = demand.diversions?.map((diversion) =>
    remade(diversion, {
      links: diversion.links.flatMap((id) => refit.pieces(id)[0]?.id ?? []),
      avoid: diversion.avoid && refit.ids(diversion.avoid),
      targets: diversion.targets?.map(({ to, route, ...rest }) => ({
        ...rest,
        to: to && refit.pieces(to).at(-1)?.id,
        route: route && refit.ids(route),
      })),
    }),
  );
  const flows = demand.flows.map((flow) => refitFlow(refit, flow));
  return {
    ...demand,
    trips,
    flows,
    generated: refitMatrices(refit, demand.generated),
    ...(diversions && { diversions }),
  };
}
