import { hash32, Notices, type Progress, threshold } from '@cellway/base';
import { type Demand, listedJourneys, TripFeed } from '@cellway/demand';
import { Lights, wireSignals } from '@cellway/signals';
import { Detectors } from './between-steps/detectors.ts';
import { Dispatcher } from './between-steps/dispatch.ts';
import { Diversions } from './between-steps/diversions.ts';
import { vehiclesWhere } from './between-steps/fleet.ts';
import { Gridlock } from './between-steps/gridlock.ts';
import { createIncidents, type Incidents } from './between-steps/incidents.ts';
import { Journal } from './between-steps/journal.ts';
import { Restrictions } from './between-steps/restrictions.ts';
import { sensorsOf } from './between-steps/sensors.ts';
import { Sinks } from './between-steps/sinks.ts';
import { type CrossingListener, Region } from './kernel/region.ts';
import type { Roads } from './roads/roads.ts';
import { Navigator } from './routes/navigator.ts';
import { countListedLegs, Planner } from './routes/planner.ts';
import { RoutePool } from './routes/pool.ts';
import type { Setup } from './setup.ts';
import { createWorld, PASSING_LEGS } from './state/create-world.ts';
import { Garage } from './state/garage.ts';
import { Count, Tally, Trip, Veh } from './state/records.ts';
import { SegmentTotals } from './state/totals.ts';
import { TripBook } from './state/trip-book.ts';
import { timeNowS } from './state/world-state.ts';
import type { World } from './state/world.ts';
import { Admissions } from './threads/admissions.ts';
import { Crew, Order, type Threads } from './threads/crew.ts';
import { expectedVehicles } from './threads/expected-vehicles.ts';
import { Partition } from './threads/partition.ts';

const REROUTE_EVERY_S = 180;
const REROUTE_TURNS = 16;
const STEPS_BETWEEN_CUTS = 64;
const REHOUSING = { everySteps: 16, records: 1024 };

export interface RunParts {
  seed: number;
  threads?: Threads;
  /** Of the routes that a checkpoint will bring. */
  savedLegs?: number;
  onCross?: CrossingListener;
}

function choosesAtDeparture(demand: Demand): boolean {
  if (demand.routing !== 'at-departure') return false;
  for (const { journey } of listedJourneys(demand)) if (!journey.route) return true;
  return demand.generated.length > 0;
}

/** One run's state, and the part of each step that one thread does for the whole map. */
export class Run {
  readonly notices = new Notices();
  readonly incidents: Incidents = createIncidents();
  readonly journal = new Journal();
  readonly world: World;
  readonly totals: SegmentTotals;
  readonly book: TripBook;
  readonly lights: Lights;
  readonly pool: RoutePool;
  readonly planner: Planner;
  readonly navigator: Navigator;
  readonly restrictions: Restrictions;
  readonly dispatcher: Dispatcher;
  readonly sinks: Sinks;
  readonly detectors: Detectors;
  readonly crew: Crew;
  /** The sum of the vehicles on the road, over the steps since it was made or resumed. */
  vehicleUpdates = 0;
  private readonly partition?: Partition;
  private readonly gridlock: Gridlock;
  private readonly diversions: Diversions;
  private readonly followsTimes: boolean;
  private compactAt = PASSING_LEGS.least / 2;

  constructor(
    readonly setup: Setup,
    readonly roads: Roads,
    { seed, threads, savedLegs = 0, onCross }: RunParts,
  ) {
    const { notices, incidents, journal } = this;
    const { demand, signals, startS } = setup;
    const feed = new TripFeed(demand, { seed, startS, gravity: () => roads.gravity, notices });
    const count = threads?.count ?? 1;
    const regionCount =
      typeof count === 'number' ? count : count(expectedVehicles(feed.outlook, roads.compiled.links));
    const wiring = wireSignals(roads.compiled, signals);
    const knownLegs = countListedLegs(demand) + savedLegs;
    const state = createWorld(roads, setup, { feed, wiring, seed, regionCount, knownLegs });
    const own = new Region(state, roads.physics, 0, onCross);
    const world = (this.world = { ...state, kernel: own.kernel, garage: new Garage(state) });
    this.totals = new SegmentTotals(world);
    this.detectors = new Detectors(roads, world, setup.detectors);
    this.lights = new Lights({
      compiled: roads.compiled,
      signals,
      wiring,
      display: world,
      sensors: sensorsOf(world),
      seed,
    });

    const book = (this.book = new TripBook(roads, world, feed.picker.types));
    const pool = (this.pool = new RoutePool(world));
    this.planner = new Planner(roads, world, pool, demand, feed);
    const navigator = (this.navigator = new Navigator(roads, world, pool, incidents));
    const restrictions = (this.restrictions = new Restrictions(roads, world, navigator.times.penalties));
    restrictions.set(setup.restrictions);
    if (regionCount > 1) this.partition = new Partition(roads, world, world.regions);
    const admissions = this.partition && new Admissions(roads.compiled, world, this.partition);
    const sinks = (this.sinks = new Sinks(world, book, journal));
    const parts = { roads, world, book, navigator, restrictions, sinks, journal, incidents, admissions };
    this.dispatcher = new Dispatcher(parts, demand.maxDepartDelayS);
    this.followsTimes = demand.reroutingShare > 0 || choosesAtDeparture(demand);
    this.gridlock = new Gridlock(roads, world, book, sinks, navigator, incidents);
    this.diversions = new Diversions(roads, world, navigator, book.types, demand.diversions ?? []);
    this.crew = new Crew(state, own, roads.model);
  }

  /** Before the first step, and after a checkpoint has been restored. */
  begin(threads?: Threads, progress?: Progress): void {
    this.planner.planUntil(timeNowS(this.world) + this.world.stepS, progress);
    this.partition?.begin();
    this.crew.gather(threads);
  }

  step(): void {
    this.beforeStages();
    this.crew.carryOut(Order.Step);
    this.dispatcher.close();
    this.vehicleUpdates += this.world.tally[Tally.Driving];
    this.afterStages();
  }

  private beforeStages(): void {
    const { world, navigator, setup } = this;
    this.lights.update(timeNowS(world));
    this.restrictions.watchTraffic();
    if (this.pool.passingLegs > this.compactAt) this.compactRoutes();
    if (this.restrictions.isDue) this.changeRoads();
    if (this.followsTimes) navigator.times.follow();
    if (setup.demand.reroutingShare > 0) this.reroute(setup.demand.reroutingShare);
    this.diversions.apply();
    if (this.gridlock.isDue) {
      this.crew.carryOut(Order.FindStuck);
      this.gridlock.relieve();
    }
    this.queueDueTrips();
    this.dispatcher.release();
  }

  private changeRoads(): void {
    const { world, navigator } = this;
    const driving = vehiclesWhere(world);
    for (const v of driving) world.kernel.pin(v);
    this.restrictions.update();
    navigator.times.heedLimits();
    navigator.times.reload();
    for (const v of driving) navigator.adapt(v);
  }

  private queueDueTrips(): void {
    const { planner, world } = this;
    const nowS = timeNowS(world);
    planner.planUntil(nowS + world.stepS);
    const { departures, routes } = planner.batch;
    for (; departures[planner.next]?.departS <= nowS + 1e-6; planner.next++)
      this.dispatcher.enqueue(departures[planner.next], routes[planner.next]);
  }

  private afterStages(): void {
    this.sinks.finishMoves();
    for (const { counts } of this.world.regions) {
      this.incidents.counts.emergencyStops += counts[Count.EmergencyStops];
      counts[Count.EmergencyStops] = 0;
    }
    this.journal.turnPage();
    const step = ++this.world.tally[Tally.Step];
    this.detectors.closeIntervals();
    this.totals.drainIfDue();
    if (step % STEPS_BETWEEN_CUTS === 0) this.partition?.balance();
    if (step % REHOUSING.everySteps === 0 && this.partition) this.rehouse();
    if (step % STEPS_BETWEEN_CUTS === 0) this.crew.carryOut(Order.Sort);
  }

  private rehouse(): void {
    const { regions, garage } = this.world;
    regions.forEach(({ counts }, region) =>
      garage.stock(region, Math.min(counts[Count.Vehicles] >> 3, REHOUSING.records)),
    );
    this.crew.carryOut(Order.Rehouse);
    for (const { handed, counts } of regions)
      for (let i = 0; i < counts[Count.Handed]; i++) garage.takeBack(handed[i]);
  }

  private compactRoutes(): void {
    this.pool.compact(this.routeUsers());
    this.compactAt = PASSING_LEGS.least / 2 + 2 * this.pool.passingLegs;
  }

  private *routeUsers(): Iterable<[Int32Array, number]> {
    const { world, planner } = this;
    for (const v of vehiclesWhere(world)) yield [world.vehicles, v + Veh.Route];
    for (const slot of this.dispatcher.sources.trips()) yield [world.trips, slot * Trip.Size + Trip.Route];
    for (let i = planner.next; i < planner.batch.routes.length; i++) yield [planner.batch.routes, i];
  }

  /** Drivers take turns, so that not all flee one jam at once. */
  private reroute(share: number): void {
    const { vehicles, tally, stepS } = this.world;
    const turnSteps = Math.ceil(REROUTE_EVERY_S / REROUTE_TURNS / stepS);
    if (tally[Tally.Step] % turnSteps !== 0) return;
    const turn = (tally[Tally.Step] / turnSteps) % REROUTE_TURNS;
    const isDue = (v: number): boolean => {
      const id = hash32(vehicles[v + Veh.Id]);
      return (id >>> 16) % REROUTE_TURNS === turn && (id & 0xffff) < threshold(share);
    };
    for (const v of vehiclesWhere(this.world, isDue)) this.navigator.reconsider(v);
  }
}
