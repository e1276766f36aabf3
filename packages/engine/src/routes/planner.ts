// Takes trips from the feed a period at a time, and gives them their routes.
import { clamp, type Progress } from '@cellway/base';
import { type Demand, type Departure, departureOf, type Journey, type TripFeed } from '@cellway/demand';
import type { Roads } from '../roads/roads.ts';
import { Kind } from '../state/records.ts';
import type { WorldState } from '../state/world-state.ts';
import { AdvanceRouter, type Batch } from './in-advance.ts';
import { checkLinks, linkNumber, Way } from './journeys.ts';
import { NO_ROUTE, ROUTE_LATER } from './legs.ts';
import type { RoutePool } from './pool.ts';

/** Each period loads the router several times, which takes longer on a larger map. */
const PERIOD_S = { least: 600, most: 1800, perLink: 1 / 30 };

/** Routes by journey, for each class. */
type KnownRoutes = Map<number, Map<Journey, number>>;

export function countListedLegs({ trips }: Demand): number {
  return trips.reduce((sum, { journey }) => sum + (journey.route?.length ?? 0), 0);
}

export class Planner {
  /** The trips that are planned. Those from `next` on are not yet due. */
  batch: Batch = { departures: [], routes: new Int32Array(0) };
  next = 0;
  /** All trips before this time are planned. */
  untilS: number;
  readonly periodS: number;
  readonly router: AdvanceRouter;
  private readonly listed: KnownRoutes = new Map();
  private readonly way = new Way();

  constructor(
    private readonly roads: Roads,
    private readonly world: WorldState,
    private readonly pool: RoutePool,
    private readonly demand: Demand,
    readonly feed: TripFeed,
  ) {
    const { least, most, perLink } = PERIOD_S;
    this.periodS = least * Math.round(clamp(roads.compiled.links.length * perLink, least, most) / least);
    this.untilS = world.startS;
    this.router = new AdvanceRouter(roads, world, pool);
    // The demand holds these already, and a wrong link is refused now, not hours into the run.
    for (const trip of demand.trips) {
      if (trip.journey.route) this.follow(departureOf(trip, feed.picker), this.listed);
      checkLinks(roads.compiled, { ...trip.journey, route: undefined }, trip.id);
    }
    for (const { id, journeys } of demand.flows)
      for (const { journey } of journeys) checkLinks(roads.compiled, journey, id);
    pool.fix();
  }

  /** Every trip has fallen due. */
  get isOver(): boolean {
    return this.feed.isOver && this.next === this.batch.departures.length;
  }

  /** Sees to it that all trips before this time are planned. */
  planUntil(timeS: number, progress?: Progress): void {
    while (this.untilS < timeS - 1e-6 && !this.feed.isOver) this.planPeriod(progress);
  }

  planPeriod(progress?: Progress): void {
    const period = Math.round((this.untilS - this.world.startS) / this.periodS);
    const departures = this.feed.takeUntil((this.untilS += this.periodS));
    const ofFlows: KnownRoutes = new Map();
    const routes = Int32Array.from(departures, (departure) => this.givenRoute(departure, ofFlows));
    if (this.demand.routing === 'in-advance')
      this.router.route({ departures, routes }, period, this.periodS, progress);
    const left = this.batch.routes.subarray(this.next);
    const all = new Int32Array(left.length + routes.length);
    all.set(left);
    all.set(routes, left.length);
    this.batch = { departures: this.batch.departures.slice(this.next).concat(departures), routes: all };
    this.next = 0;
  }

  private classOf({ type }: Departure): number {
    return this.world.kinds[type * Kind.Size + Kind.ClassBit];
  }

  private givenRoute(departure: Departure, ofFlows: KnownRoutes): number {
    if (!departure.journey.route) return ROUTE_LATER;
    return (
      this.listed.get(this.classOf(departure))?.get(departure.journey) ?? this.follow(departure, ofFlows)
    );
  }

  private follow(departure: Departure, known: KnownRoutes): number {
    const { roads, way } = this;
    const [{ journey, id }, classBit] = [departure, this.classOf(departure)];
    if (!known.has(classBit)) known.set(classBit, new Map());
    let route = known.get(classBit)!.get(journey);
    if (route !== undefined) return route;
    const from = linkNumber(roads.compiled, journey.from, id);
    const canDrive =
      way.clear().follow(roads, journey.route!, classBit, id) && roads.compiled.linkAllow[from] & classBit;
    route = canDrive ? this.pool.add(from, way.movements, way.count, classBit) : NO_ROUTE;
    known.get(classBit)!.set(journey, route);
    return route;
  }
}
