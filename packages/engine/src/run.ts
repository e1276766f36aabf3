import { hash32, Notices, type Progress, threshold } from '@cellway/base';
import { drawTimetable, type Timetable } from '@cellway/demand';
import { Lights, wireSignals } from '@cellway/signals';
import { Detectors } from './between-steps/detectors.ts';
import { finishMoves, vehiclesWhere } from './between-steps/fleet.ts';
import { Gridlock } from './between-steps/gridlock.ts';
import { createIncidents, type Incidents } from './between-steps/incidents.ts';
import { Restrictions } from './between-steps/restrictions.ts';
import { sensorsOf } from './between-steps/sensors.ts';
import { Sources } from './between-steps/sources.ts';
import { restoreSnapshot, type Snapshot } from './checkpoint/snapshot.ts';
import { type CrossingListener, Region } from './kernel/region.ts';
import type { Roads } from './roads/roads.ts';
import { routeInAdvance } from './routes/in-advance.ts';
import { Navigator } from './routes/navigator.ts';
import { RoutePool } from './routes/pool.ts';
import type { Setup } from './setup.ts';
import { createWorld, PASSING_LEGS } from './state/create-world.ts';
import { Garage } from './state/garage.ts';
import { Count, Tally, Trip, Veh } from './state/records.ts';
import { timeNowS, type World } from './state/world.ts';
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
  /** Goes on from a state, once `fits` has seen the timetable and not objected. */
  resume?: { snapshot: Snapshot; fits(timetable: Timetable): void };
  onCross?: CrossingListener;
  progress?: Progress;
}

/** One run's state, and the part of each step that one thread does for the whole map. */
export class Run {
  readonly notices = new Notices();
  readonly incidents: Incidents = createIncidents();
  readonly timetable: Timetable;
  readonly world: World;
  readonly lights: Lights;
  readonly pool: RoutePool;
  readonly navigator: Navigator;
  readonly restrictions: Restrictions;
  readonly sources: Sources;
  readonly detectors: Detectors;
  readonly crew: Crew;
  /** The sum of the vehicles on the road, over the steps since it was made or resumed. */
  vehicleUpdates = 0;
  private readonly partition?: Partition;
  private readonly gridlock: Gridlock;
  private readonly followsTimes: boolean;
  private compactAt = PASSING_LEGS.least / 2;

  constructor(
    readonly setup: Setup,
    readonly roads: Roads,
    { seed, threads, resume, onCross, progress }: RunParts,
  ) {
    const { notices, incidents } = this;
    const { demand, signals, startS } = setup;
    const timetable = (this.timetable = drawTimetable(demand, {
      seed,
      startS,
      gravity: () => roads.gravity,
      notices,
    }));
    resume?.fits(timetable);
    const count = threads?.count ?? 1;
    const regionCount =
      typeof count === 'number' ? count : count(expectedVehicles(timetable.departures, roads.compiled.links));
    const saved = resume?.snapshot;
    const routed = saved
      ? undefined
      : routeInAdvance(roads, timetable, { seed, routesAll: demand.routing === 'in-advance', progress });
    const fixedLegs = routed?.legs.length ?? saved!.plain.fixedRouteEntries;
    const wiring = wireSignals(roads.compiled, signals);
    const state = createWorld(roads, setup, {
      timetable,
      wiring,
      seed,
      regionCount,
      fixedLegs,
    });
    const own = new Region(state, roads.physics, 0, onCross);
    const world = (this.world = { ...state, kernel: own.kernel, garage: new Garage(state) });
    world.routes.set(routed?.legs ?? []);
    routed?.firstLegs.forEach((route, trip) => (world.trips[trip * Trip.Size + Trip.Route] = route));
    this.detectors = new Detectors(roads, world, setup.detectors);
    this.lights = new Lights({
      compiled: roads.compiled,
      signals,
      wiring,
      display: world,
      sensors: sensorsOf(world),
    });

    const pool = (this.pool = new RoutePool(world, fixedLegs));
    const navigator = (this.navigator = new Navigator(roads, world, pool, incidents));
    this.restrictions = new Restrictions(roads, world, navigator.times.penaltyS);
    this.restrictions.set(setup.restrictions);
    if (regionCount > 1) this.partition = new Partition(roads, world, world.regions);
    const admissions = this.partition && new Admissions(roads.compiled, world, this.partition);
    this.sources = new Sources(roads, world, timetable, navigator, this.restrictions, admissions);
    this.followsTimes =
      demand.reroutingShare > 0 ||
      (demand.routing === 'at-departure' && timetable.departures.some(({ journey }) => !journey.route));
    this.gridlock = new Gridlock(roads, world, timetable, navigator, incidents);
    if (saved) restoreSnapshot(this, saved);
    this.partition?.begin();
    this.crew = new Crew(state, own, roads.model, threads);
  }

  step(): void {
    this.beforeStages();
    this.crew.carryOut(Order.Step);
    this.sources.close();
    this.vehicleUpdates += this.world.tally[Tally.Driving];
    this.afterStages();
  }

  private beforeStages(): void {
    const { world, navigator, setup } = this;
    const lists = world.regions;
    this.lights.update(timeNowS(world));
    if (this.pool.passingLegs > this.compactAt) this.compactRoutes();
    if (this.restrictions.update()) {
      navigator.times.reload();
      for (const v of vehiclesWhere(world, lists, () => true)) navigator.adapt(v);
    }
    if (this.followsTimes) navigator.times.follow(lists);
    if (setup.demand.reroutingShare > 0) this.reroute(setup.demand.reroutingShare);
    if (this.gridlock.isDue) {
      this.crew.carryOut(Order.FindStuck);
      this.gridlock.relieve();
    }
    this.sources.release();
  }

  private afterStages(): void {
    finishMoves(this.world, this.world.regions);
    this.world.tally[Tally.Step]++;
    this.detectors.closeIntervals();
    const step = this.world.tally[Tally.Step];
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

  compactRoutes(): void {
    const { world, pool } = this;
    const driving = vehiclesWhere(world, this.world.regions, () => true);
    pool.compact([
      ...driving.map((v): [Int32Array, number] => [world.vehicles, v + Veh.Route]),
      ...this.sources
        .heads()
        .map((trip): [Int32Array, number] => [world.trips, trip * Trip.Size + Trip.Route]),
    ]);
    this.compactAt = PASSING_LEGS.least / 2 + 2 * pool.passingLegs;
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
    for (const v of vehiclesWhere(this.world, this.world.regions, isDue)) this.navigator.reconsider(v);
  }
}
