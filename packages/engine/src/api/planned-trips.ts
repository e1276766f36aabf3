import type { Progress } from '@cellway/base';
import type { Departure, VehicleType } from '@cellway/demand';
import { linksAlong } from '../results/trips.ts';
import { Roads } from '../roads/roads.ts';
import { ROUTE_LATER } from '../routes/legs.ts';
import { Run } from '../run.ts';
import type { Setup } from '../setup.ts';

export interface PlannedTrip extends Departure {
  /** The links that it sets out on. None where it has no way, and absent where it chooses as it departs. */
  route?: string[];
}

/** All the trips of a run with this seed, on the routes that it chooses for them, without driving any. */
export function planTrips(
  setup: Setup,
  {
    seed = 1,
    roads = new Roads(setup.network, setup.model),
    progress,
  }: { seed?: number; roads?: Roads; progress?: Progress } = {},
): { types: readonly VehicleType[]; trips: PlannedTrip[] } {
  const run = new Run(setup, roads, { seed });
  const { planner, pool } = run;
  const trips: PlannedTrip[] = [];
  while (!planner.isOver) {
    planner.planPeriod();
    const { departures, routes } = planner.batch;
    departures.forEach((departure, i) => {
      const route =
        routes[i] === ROUTE_LATER ? undefined : linksAlong(run, departure.journey.from, routes[i]);
      trips.push({ ...departure, route });
    });
    planner.next = departures.length;
    pool.compact([]);
    progress?.('routing', planner.isOver ? 1 : Math.min(trips.length / planner.feed.outlook.trips, 0.99));
  }
  return { types: run.book.types, trips };
}
