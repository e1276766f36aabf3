// Routes that are chosen before their trips are due, on the times that drivers expect.
import { drawKey, hash32, type Progress, Purpose } from '@cellway/base';
import type { Departure, Journey } from '@cellway/demand';
import type { Metric } from '@cellway/network';
import type { Roads } from '../roads/roads.ts';
import { Kind, LAST_LINK } from '../state/records.ts';
import type { WorldState } from '../state/world-state.ts';
import { ExpectedTimes } from './expected-times.ts';
import { linkNumber, Way } from './journeys.ts';
import { movementOf, NO_ROUTE, ROUTE_LATER } from './legs.ts';
import type { RoutePool } from './pool.ts';

/** Trips are routed in groups, each knowing where the earlier ones go: the method of successive averages. */
const GROUPS = 4;
/** A class with fewer trips goes as one group, as loading the router costs as much as some thousand routes. */
const FEW_TRIPS_SHARE = 0.2;

/** The trips of one period, and the first leg of each one's route. */
export interface Batch {
  departures: Departure[];
  routes: Int32Array;
}

function groupTrips(trips: Iterable<number>, keyOf: (trip: number) => number): number[][] {
  const groups = new Map<number, number[]>();
  for (const trip of trips) {
    const key = keyOf(trip);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(trip);
  }
  return [...groups.values()];
}

export class AdvanceRouter {
  private lazyExpected?: ExpectedTimes;
  private metric?: Metric;
  private readonly way = new Way();

  constructor(
    private readonly roads: Roads,
    private readonly world: WorldState,
    private readonly pool: RoutePool,
  ) {}

  get expected(): ExpectedTimes {
    return (this.lazyExpected ??= new ExpectedTimes(this.roads.compiled));
  }

  get hasRouted(): boolean {
    return this.lazyExpected !== undefined;
  }

  /** Routes those of a batch that have no route yet. `period` is its number. */
  route(batch: Batch, period: number, periodS: number, progress?: Progress): void {
    const trips = [...batch.routes.keys()].filter((trip) => batch.routes[trip] === ROUTE_LATER);
    if (trips.length === 0) return;
    const { expected, roads } = this;
    const periodKey = drawKey(this.world.seed, period, Purpose.Route);
    let done = 0;
    expected.fade(periodS);
    for (const [index, group] of this.groupsOf(batch, trips).entries()) {
      const [timesS, classBit] = [expected.judgedS(hash32(periodKey + index)), this.classOf(batch, group[0])];
      this.metric = this.metric?.load(timesS, classBit) ?? roads.router.createMetric(timesS, classBit);
      this.routeGroup(batch, group, this.metric);
      for (const trip of group) this.expect(batch.routes[trip]);
      expected.coveredS += (periodS * group.length) / trips.length;
      progress?.('routing', (done += group.length) / trips.length);
    }
  }

  private classOf({ departures }: Batch, trip: number): number {
    return this.world.kinds[departures[trip].type * Kind.Size + Kind.ClassBit];
  }

  /** The large classes first, so that the small ones know the queues. */
  private groupsOf(batch: Batch, trips: number[]): number[][] {
    const classes = groupTrips(trips, (trip) => this.classOf(batch, trip)).sort(
      (a, b) => b.length - a.length,
    );
    return classes.flatMap((own) => {
      const count = own.length < FEW_TRIPS_SHARE * trips.length ? 1 : GROUPS;
      return groupTrips(own, (trip) => (batch.departures[trip].key >>> 4) % count);
    });
  }

  /** Trips that share a journey share the route. */
  private routeGroup(batch: Batch, group: number[], metric: Metric): void {
    const { roads, way } = this;
    const classBit = this.classOf(batch, group[0]);
    const [direct, known] = [[] as number[], new Map<Journey, number>()];
    for (const trip of group) {
      const { journey, id } = batch.departures[trip];
      if (!journey.via && !journey.stops && journey.from !== journey.to) direct.push(trip);
      else {
        if (!known.has(journey)) {
          const count = way.find(roads, metric, journey, id) ? way.count : -1;
          known.set(
            journey,
            this.store(linkNumber(roads.compiled, journey.from, id), way.movements, count, classBit),
          );
        }
        batch.routes[trip] = known.get(journey)!;
      }
    }
    this.routeDirect(batch, direct, metric, classBit);
  }

  /** Routes trips that call nowhere on the way. Those with the same ends share the route. */
  private routeDirect(
    { departures, routes }: Batch,
    trips: number[],
    metric: Metric,
    classBit: number,
  ): void {
    const { compiled, router } = this.roads;
    const [froms, tos] = (['from', 'to'] as const).map((end) =>
      trips.map((trip) => linkNumber(compiled, departures[trip].journey[end], departures[trip].id)),
    );
    let [last, route] = [-1, NO_ROUTE];
    router.routeAll(metric, froms, tos, (i, movements, count) => {
      if (last < 0 || froms[i] !== froms[last] || tos[i] !== tos[last])
        route = this.store(froms[i], movements, count, classBit);
      last = i;
      routes[trips[i]] = route;
    });
  }

  /** A `count` of -1 stands for no way. */
  private store(from: number, movements: Int32Array, count: number, classBit: number): number {
    if (count < 0 || !(this.roads.compiled.linkAllow[from] & classBit)) return NO_ROUTE;
    return this.pool.add(from, movements, count, classBit);
  }

  private expect(route: number): void {
    const [{ routes }, { trips }] = [this.world, this.expected];
    for (let at = route; at >= 0 && movementOf(routes[at]) !== LAST_LINK; at++)
      trips[movementOf(routes[at])]++;
  }
}
