import {
  type Demand,
  type Flow,
  STANDARD_TYPES,
  turningJourneys,
  type TurnShares,
  type VehicleType,
} from '@cellway/demand';
import { KMH_PER_MS, SECONDS_PER_HOUR } from '@cellway/base';
import type { Zones } from '../planning/zones.ts';
import { at, type Context, linkId, periodOf } from './context.ts';
import type { DemandLists } from './demand-schema.ts';
import { addDiversions } from './diversions-section.ts';
import type { KeyPath } from './source.ts';
import { journeyOf, type WithRoutes } from './read-journey.ts';
import { addMatrices, addTripFile, addZones, classesOf, turnSharesOf } from './read-planning.ts';

type FlowValues = DemandLists['flows'][number];

function typeOf({
  id,
  class: vehicleClass,
  maxSpeedKmh,
  ...given
}: DemandLists['types'][number]): VehicleType {
  const standard = STANDARD_TYPES[vehicleClass];
  return {
    ...standard,
    ...given,
    id,
    maxSpeedMs: maxSpeedKmh === undefined ? standard.maxSpeedMs : maxSpeedKmh / KMH_PER_MS,
  };
}

function journeysOf(
  flow: FlowValues,
  classes: number,
  shares: TurnShares,
  context: WithRoutes,
  path: KeyPath,
): Flow['journeys'] {
  if (flow.journeys)
    return flow.journeys.map(({ weight, ...own }, k) => {
      return { weight, journey: journeyOf({ ...flow, ...own }, context, [...path, 'journeys', k]) };
    });
  if (flow.from === undefined || (flow.to ?? flow.route ?? flow.via ?? flow.stops) !== undefined)
    return [{ weight: 1, journey: journeyOf(flow, context, path) }];
  const entry = journeyOf({ ...flow, to: flow.from }, context, path);
  return at(context, path, () => turningJourneys(context.network, entry.from, shares, classes)).map(
    ({ weight, journey }) => ({ weight, journey: { ...entry, ...journey } }),
  );
}

/** A flow for each part of the profile, at rates that keep the mean. */
function shaped(flow: Flow, profile?: number[]): Flow[] {
  if (!profile) return [flow];
  const meanWeight = profile.reduce((sum, weight) => sum + weight) / profile.length;
  const timeAtS = (part: number): number => flow.beginS + (part * (flow.endS - flow.beginS)) / profile.length;
  return profile.map((weight, part) => ({
    ...flow,
    id: `${flow.id}-${part + 1}`,
    perHour: (flow.perHour * weight) / meanWeight,
    beginS: timeAtS(part),
    endS: timeAtS(part + 1),
  }));
}

function addFlows(demand: Demand, lists: DemandLists, context: WithRoutes): void {
  const shares = turnSharesOf(lists, context);
  lists.flows.forEach((flow, i) => {
    const path = ['flows', i];
    const { id = `flow${demand.flows.length + 1}`, type = 'car', perHour, arrivals, count } = flow;
    if (count !== undefined && flow.profile)
      throw context.errorAt(path, 'give "count" or "profile", not both');
    const classes = at(context, [...path, 'type'], () => classesOf(demand, type));
    const journeys = journeysOf(flow, classes, shares, context, path);
    demand.flows.push(
      ...shaped(
        {
          id,
          type,
          perHour,
          arrivals,
          ...(count !== undefined && { count }),
          journeys,
          ...periodOf(flow, context, path),
        },
        flow.profile,
      ),
    );
  });
}

function addLines(demand: Demand, { lines }: DemandLists, context: WithRoutes): void {
  lines.forEach((line, i) => {
    const path = ['lines', i];
    const { id, type = 'bus', every, departures } = line;
    at(context, [...path, 'type'], () => classesOf(demand, type));
    if ((every === undefined) === (departures === undefined))
      throw context.errorAt(path, 'give either "every" or "departures"');
    const journey = journeyOf(line, context, path, line.dwell);
    departures?.forEach((departS, k) => demand.trips.push({ id: `${id}.${k}`, type, departS, journey }));
    if (every === undefined) return;
    const [perHour, journeys] = [SECONDS_PER_HOUR / every, [{ weight: 1, journey }]];
    demand.flows.push({ id, type, perHour, arrivals: 'regular', journeys, ...periodOf(line, context, path) });
  });
}

/** An id seeds its draws, so two with one id would send their vehicles off together. */
function checkIdsDiffer({ flows, generated }: Demand, context: Context): void {
  const seen = new Set<string>();
  for (const { id } of [...flows, ...generated.flatMap(({ matrix }) => matrix ?? [])]) {
    if (seen.has(id))
      throw context.errorAt([], `two flows, lines or matrices are called "${id}"; give each its own id`);
    seen.add(id);
  }
}

/** Types and zones come first, as a file's trips may use those of the other. */
export function addDefinitions(demand: Demand, zones: Zones, lists: DemandLists, context: Context): void {
  demand.types = [...demand.types, ...lists.types.map(typeOf)];
  demand.mixes = { ...demand.mixes, ...lists.mixes };
  addZones(zones, lists, context);
}

export function addDemand(demand: Demand, zones: Zones, lists: DemandLists, file: Context): void {
  const routes = lists.routes.map(({ id, links }, i): [string, string[]] => [
    id,
    links.map((link, k) => linkId(file, link, ['routes', i, 'links', k])),
  ]);
  const context = { ...file, routes: new Map(routes) };
  const checkedTypes = new Set<string>();
  const known = (type: string, path: KeyPath): string => {
    if (!checkedTypes.has(type)) at(context, path, () => classesOf(demand, type));
    checkedTypes.add(type);
    return type;
  };
  for (const mix of Object.keys(lists.mixes)) known(mix, ['mixes', mix]);
  lists.generated.forEach((entry, i) => {
    const type = known(entry.type ?? 'town', ['generated', i, 'type']);
    demand.generated.push({ count: entry.trips, type, ...periodOf(entry, context, ['generated', i]) });
  });
  addMatrices(demand, zones, lists, context);
  addFlows(demand, lists, context);
  addLines(demand, lists, context);
  addDiversions(demand, lists, context);
  checkIdsDiffer(demand, context);
  lists.trips.forEach((trip, i) => {
    const { id = `vehicle${demand.trips.length + 1}`, depart } = trip;
    const type = known(trip.type ?? 'car', ['trips', i, 'type']);
    demand.trips.push({ id, type, departS: depart, journey: journeyOf(trip, context, ['trips', i]) });
  });
  addTripFile(demand, zones, lists, context);
}
