import type { Departure } from '@cellway/demand';
import type { Incidents } from '../between-steps/incidents.ts';
import type { Roads } from '../roads/roads.ts';
import { Halt, Veh, VehFlag } from '../state/records.ts';
import type { World } from '../state/world.ts';
import { Detours } from './detour.ts';
import { NO_ROUTE, ROUTE_LATER } from './in-advance.ts';
import { Way } from './journeys.ts';
import { movementOf, movementsLeft } from './legs.ts';
import type { RoutePool } from './pool.ts';
import { TravelTimes } from './travel-times.ts';

/** A driver keeps to the route unless another saves this share of the time left. */
const WORTHWHILE_SHARE = 0.1;

/** Chooses routes while the run goes on. */
export class Navigator {
  readonly times: TravelTimes;
  private readonly way = new Way();
  private readonly detours: Detours;

  constructor(
    private readonly roads: Roads,
    private readonly world: World,
    private readonly pool: RoutePool,
    private readonly incidents: Incidents,
  ) {
    this.times = new TravelTimes(roads, world);
    this.detours = new Detours(world, roads.turnGraph, this.times.movementS);
  }

  /** A departing trip's route, or `NO_ROUTE`. One that was chosen earlier is checked against the closures. */
  routeDeparture(route: number, { journey, id }: Departure, link: number, classBit: number): number {
    const { way, roads } = this;
    if (route === NO_ROUTE) return route;
    if (route === ROUTE_LATER || this.copy(route) > 0) {
      if (!way.find(roads, this.times.metricFor(classBit), journey, id)) return NO_ROUTE;
    }
    return roads.compiled.linkAllow[link] & classBit ? this.store(link, classBit) : NO_ROUTE;
  }

  /** Takes a quicker route if there is one. */
  reconsider(v: number): void {
    const { routes, vehicles } = this.world;
    const route = vehicles[v + Veh.Route];
    let leftS = 0;
    for (let i = movementsLeft(routes, route) - 1; i >= 0; i--)
      leftS += this.times.movementS[movementOf(routes[route + i])];
    if (leftS === 0 || vehicles[v + Veh.Flags] & VehFlag.HasHalt) return;
    if (this.search(v) && this.roads.router.timeS < (1 - WORTHWHILE_SHARE) * leftS) this.adopt(v);
  }

  /** After closures have changed: goes round them, or failing that ends the trip before one that stays. */
  adapt(v: number): void {
    const route = this.world.vehicles[v + Veh.Route];
    if (this.copy(route) > 0 && !this.search(v)) {
      this.copy(route);
      const { way, times } = this;
      way.count = way.movements.findIndex((movement) => times.penaltyS[movement] === Infinity);
      this.world.vehicles[v + Veh.Arrival] = 0x7fffffff;
      this.incidents.counts.cutShort++;
    }
    this.adopt(v);
  }

  /** Leaves the link by another movement than planned, and says whether one leads on. */
  detour(v: number, mayStart: (movement: number) => boolean): boolean {
    const { world } = this;
    const found = this.detours.find(
      this.way,
      world.kernel.currentLink(v),
      world.vehicles[v + Veh.Route],
      this.classOf(v),
      mayStart,
    );
    if (found) this.adopt(v);
    if (found) this.incidents.counts.detours++;
    return found;
  }

  private classOf(v: number): number {
    return this.world.vehicles[v + Veh.Flags] & VehFlag.ClassMask;
  }

  /** Copies a route into the way, and gives what closures add to its time. */
  private copy(route: number): number {
    const { routes } = this.world;
    let penaltyS = 0;
    this.way.count = 0;
    for (let i = 0, count = movementsLeft(routes, route); i < count; i++) {
      this.way.push(movementOf(routes[route + i]));
      penaltyS += this.times.penaltyS[movementOf(routes[route + i])];
    }
    return penaltyS;
  }

  /** The quickest way from where the vehicle is to its trip's end, by those of its halts that can be reached. */
  private search(v: number): boolean {
    const { world, way, roads } = this;
    const route = world.vehicles[v + Veh.Route];
    const goal = world.movementTo[movementOf(world.routes[route + movementsLeft(world.routes, route) - 1])];
    const metric = this.times.metricFor(this.classOf(v));
    let link = world.kernel.currentLink(v);
    way.count = 0;
    const stops = (world.vehicles[v + Veh.Flags] & VehFlag.HasHalt) !== 0;
    for (
      let halt = world.vehicles[v + Veh.Halt];
      stops && world.halts[halt + Halt.Link] >= 0;
      halt += Halt.Size
    ) {
      if (way.extend(roads, metric, link, world.halts[halt + Halt.Link]))
        link = world.halts[halt + Halt.Link];
    }
    return way.extend(roads, metric, link, goal);
  }

  private store(link: number, classBit: number): number {
    const { way, pool } = this;
    if (!pool.hasRoom(way.count + 1))
      throw new RangeError('the routes of the vehicles on the road have outgrown their memory');
    return pool.add(link, way.movements, way.count, classBit);
  }

  private adopt(v: number): void {
    const { world } = this;
    world.vehicles[v + Veh.Route] = this.store(world.kernel.currentLink(v), this.classOf(v));
    if (world.vehicles[v + Veh.Flags] & VehFlag.HasHalt)
      this.incidents.counts.missedHalts += world.kernel.aimAtHalt(v, world.vehicles[v + Veh.Halt]);
    world.kernel.settle(v);
  }
}
