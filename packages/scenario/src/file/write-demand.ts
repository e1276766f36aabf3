import type { Demand, Journey, Zone } from '@cellway/demand';
import { KMH_PER_MS, round } from '@cellway/base';
import type { DemandText, JourneyText } from './demand-schema.ts';
import { diversionsText } from './diversions-section.ts';
import { writeClock } from './values.ts';

const kmh = (speedMs: number): number => round(speedMs * KMH_PER_MS, 6);

/** Names for the routes that several journeys take, so that each is written once. */
function nameSharedRoutes({ trips, flows }: Demand): Map<string[], string> {
  const [seen, names] = [new Set<string[]>(), new Map<string[], string>()];
  for (const { journey } of [...flows.flatMap((flow) => flow.journeys), ...trips]) {
    const { route } = journey;
    if (route && seen.has(route) && !names.has(route)) names.set(route, `route${names.size + 1}`);
    if (route) seen.add(route);
  }
  return names;
}

function journeyText(journey: Journey, names: Map<string[], string>): JourneyText {
  const { from, to, via, route, departLane, departPositionM, departSpeedMs, arrivalPositionM, stops } =
    journey;
  return {
    ...(route ? { route: names.get(route) ?? route } : { from, to, via }),
    departLane,
    departPositionM,
    departSpeedKmh: typeof departSpeedMs === 'number' ? kmh(departSpeedMs) : departSpeedMs,
    arrivalPositionM,
    stops: stops?.map(({ durationS, untilS, speedMs, ...place }) => {
      if (speedMs !== undefined) return { ...place, speedKmh: kmh(speedMs) };
      return { ...place, duration: durationS, until: untilS === undefined ? undefined : writeClock(untilS) };
    }),
    speedFactor: journey.speedFactor,
  };
}

function periodText({ beginS, endS }: { beginS: number; endS: number }): {
  begin: string | number;
  end: string | number;
} {
  return { begin: writeClock(beginS), end: writeClock(endS) };
}

function matrixLists({ generated }: Demand): Pick<DemandText, 'zones' | 'matrices'> {
  const zones = new Map<string, Zone>();
  const matrices = generated.flatMap(({ matrix, type, ...period }) => {
    if (!matrix) return [];
    const cells = matrix.cells.map(({ origin, destination, trips }): [string, string, number] => {
      zones.set(origin.id, origin).set(destination.id, destination);
      return [origin.id, destination.id, trips];
    });
    return { ...matrix, type, ...periodText(period), cells };
  });
  return {
    zones: Array.from(zones.values(), ({ id, links, isArea }) => ({ id, road: links, area: isArea })),
    matrices,
  };
}

export function demandText(demand: Demand): DemandText {
  const names = nameSharedRoutes(demand);
  return {
    routing: demand.routing,
    rerouting: demand.reroutingShare,
    maxDepartDelay: demand.maxDepartDelayS,
    generated: demand.generated
      .filter(({ matrix }) => !matrix)
      .map((entry) => ({
        trips: entry.count,
        ...periodText(entry),
        type: entry.type,
      })),
    types: demand.types.map(({ id, vehicleClass, maxSpeedMs, ...rest }) => {
      return { id, class: vehicleClass, maxSpeedKmh: kmh(maxSpeedMs), ...rest };
    }),
    mixes: demand.mixes,
    routes: Array.from(names, ([links, id]) => ({ id, links })),
    ...matrixLists(demand),
    diversions: diversionsText(demand),
    flows: demand.flows.map((flow) => {
      const { id, type, perHour, arrivals, count, journeys } = flow;
      const ways =
        journeys.length === 1
          ? journeyText(journeys[0].journey, names)
          : { journeys: journeys.map(({ journey, weight }) => ({ weight, ...journeyText(journey, names) })) };
      return { id, perHour, type, arrivals, count, ...periodText(flow), ...ways };
    }),
    trips: demand.trips.map(({ id, departS, type, journey }) => ({
      id,
      depart: writeClock(departS),
      type,
      ...journeyText(journey, names),
    })),
  };
}
