// Routes that are known before the run: given ones, and those chosen on the times that drivers expect.
import { drawKey, type Progress, Purpose } from '@cellway/base';
import type { Journey, Timetable } from '@cellway/demand';
import { habitsOf } from '@cellway/lanes';
import { classMask, type Metric } from '@cellway/network';
import { openChoices } from '../between-steps/restrictions.ts';
import type { Roads } from '../roads/roads.ts';
import { LAST_LINK } from '../state/records.ts';
import { ExpectedTimes } from './expected-times.ts';
import { linkNumber, Way } from './journeys.ts';
import { movementOf } from './legs.ts';
import { RoutePool } from './pool.ts';

/** In `Trip.Route`. */
export const ROUTE_LATER = -1;
export const NO_ROUTE = -2;

/** Trips are routed in groups, each knowing where the earlier ones go: the method of successive averages. */
const GROUPS = 6;
/** A class with fewer trips goes as one group, as loading the router costs as much as some thousand routes. */
const FEW_TRIPS_SHARE = 0.2;
const SHORTEST_PERIOD_S = 600;

interface Job {
  roads: Roads;
  seed: number;
  /** Where the pool writes. */
  world: { routes: Int32Array };
  /** Per trip; the last link only where it has no route. */
  firstLinks: Int32Array;
  lastLinks: Int32Array;
  firstLegs: Int32Array;
  classBits: number[];
  timetable: Timetable;
  pool: RoutePool;
  way: Way;
}

function classOf({ classBits, timetable }: Job, trip: number): number {
  return classBits[timetable.departures[trip].type];
}

/** Gives a route's first leg. A `count` of -1 stands for no way. */
function store(job: Job, from: number, movements: Int32Array, count: number, classBit: number): number {
  if (count < 0 || !(job.roads.compiled.linkAllow[from] & classBit)) return NO_ROUTE;
  job.pool.grow(count + 1);
  return job.pool.add(from, movements, count, classBit);
}

/** Gives a trip the route that `find` leaves in the job's way. Trips that share a journey share the route. */
function assign(
  job: Job,
  trip: number,
  known: Map<Journey, number>,
  find: (journey: Journey) => boolean,
): void {
  const { way } = job;
  const { journey } = job.timetable.departures[trip];
  let route = known.get(journey);
  if (route === undefined) {
    const count = find(journey) ? way.count : -1;
    known.set(journey, (route = store(job, job.firstLinks[trip], way.movements, count, classOf(job, trip))));
  }
  job.firstLegs[trip] = route;
}

/** Routes the trips of one class that call nowhere on the way. Those with the same ends share the route. */
function routeDirect(job: Job, trips: number[], metric: Metric, onRoute: (route: number) => void): void {
  const froms = trips.map((trip) => job.firstLinks[trip]);
  const tos = trips.map((trip) => job.lastLinks[trip]);
  const classBit = classOf(job, trips[0]);
  let [last, route] = [-1, NO_ROUTE];
  job.roads.router.routeAll(metric, froms, tos, (i, movements, count) => {
    if (last < 0 || froms[i] !== froms[last] || tos[i] !== tos[last])
      route = store(job, froms[i], movements, count, classBit);
    last = i;
    onRoute((job.firstLegs[trips[i]] = route));
  });
}

function groupTrips(trips: Iterable<number>, keyOf: (trip: number) => number): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (const trip of trips) {
    const key = keyOf(trip);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(trip);
  }
  return groups;
}

/** The large classes first, so that the small ones know the queues. */
function groupsOf(job: Job, trips: number[]): number[][] {
  const classes = [...groupTrips(trips, (trip) => classOf(job, trip)).values()].sort(
    (a, b) => b.length - a.length,
  );
  return classes.flatMap((own) => {
    const count = own.length < FEW_TRIPS_SHARE * trips.length ? 1 : GROUPS;
    return [...groupTrips(own, (trip) => (job.timetable.departures[trip].key >>> 4) % count).values()];
  });
}

function chooseRoutes(job: Job, trips: number[], progress?: Progress): void {
  const { roads, world, way } = job;
  const { departures } = job.timetable;
  const periodS = Math.max(
    departures[trips.at(-1)!].departS - departures[trips[0]].departS,
    SHORTEST_PERIOD_S,
  );
  const expected = new ExpectedTimes(roads.compiled);
  let metric: Metric | undefined;
  let done = 0;
  const onRoute = (route: number): void => {
    const { routes } = world;
    for (let at = route; at >= 0 && movementOf(routes[at]) !== LAST_LINK; at++)
      expected.trips[movementOf(routes[at])]++;
    if (++done % 1024 === 0) progress?.('routing', done / trips.length);
  };
  const isDirect = (trip: number): boolean =>
    !departures[trip].journey.via && !departures[trip].journey.stops;
  for (const [index, group] of groupsOf(job, trips).entries()) {
    const timesS = expected.judgedS(drawKey(job.seed, index, Purpose.Route), done / trips.length, periodS);
    const classBit = classOf(job, group[0]);
    const loaded = (metric = metric?.load(timesS, classBit) ?? roads.router.createMetric(timesS, classBit));
    const [direct, known] = [[] as number[], new Map<Journey, number>()];
    for (const trip of group) {
      if (isDirect(trip)) direct.push(trip);
      else {
        assign(job, trip, known, (journey) => way.find(roads, loaded, journey, departures[trip].id));
        onRoute(job.firstLegs[trip]);
      }
    }
    if (direct.length > 0) routeDirect(job, direct, loaded, onRoute);
  }
  progress?.('routing', 1);
}

function createJob(roads: Roads, timetable: Timetable, seed: number): Job {
  const choices = new Int32Array(roads.compiled.connectors.length);
  openChoices(roads, choices);
  const world = {
    ...roads.tables,
    segments: roads.emptySegments,
    habits: habitsOf(roads.physics),
    choices,
    routes: new Int32Array(0),
  };
  const classBits = timetable.types.map((type) => classMask(type.vehicleClass));
  const firstLegs = new Int32Array(timetable.departures.length).fill(ROUTE_LATER);
  return {
    roads,
    seed,
    world,
    timetable,
    classBits,
    firstLinks: new Int32Array(firstLegs.length),
    lastLinks: new Int32Array(firstLegs.length),
    firstLegs,
    pool: new RoutePool(world),
    way: new Way(),
  };
}

/** All the routes' legs, and per trip the first of its own. Without `routesAll`, only given routes. */
export function routeInAdvance(
  roads: Roads,
  timetable: Timetable,
  { seed, routesAll, progress }: { seed: number; routesAll: boolean; progress?: Progress },
): { legs: Int32Array; firstLegs: Int32Array } {
  const job = createJob(roads, timetable, seed);
  const { departures } = job.timetable;
  const { compiled } = job.roads;
  const open: number[] = [];
  const known = new Map<number, Map<Journey, number>>();
  departures.forEach(({ journey: { route, from, to }, id }, trip) => {
    const classBit = classOf(job, trip);
    job.firstLinks[trip] = linkNumber(compiled, from, id);
    if (route) {
      if (!known.has(classBit)) known.set(classBit, new Map());
      return assign(job, trip, known.get(classBit)!, () => job.way.follow(roads, route, classBit, id));
    }
    job.lastLinks[trip] = linkNumber(compiled, to, id);
    if (routesAll) open.push(trip);
  });
  if (open.length > 0) chooseRoutes(job, open, progress);
  return { legs: job.world.routes.subarray(0, job.pool.used), firstLegs: job.firstLegs };
}
