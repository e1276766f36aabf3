import type { Departure } from '@cellway/demand';
import type { Incidents } from '../between-steps/incidents.ts';
import type { Roads } from '../roads/roads.ts';
import type { Redirection } from '../setup.ts';
import { Halt, OPEN, Start, Veh, VehFlag } from '../state/records.ts';
import type { World } from '../state/world.ts';
import { Detours } from './detour.ts';
import { linkNumber, Way } from './journeys.ts';
import { movementOf, movementsLeft, NO_ROUTE, ROUTE_LATER } from './legs.ts';
import type { RoutePool } from './pool.ts';
import { TravelTimes } from './travel-times.ts';

/** A driver keeps to the route unless another saves this share of the time left. */
const WORTHWHILE_SHARE = 0.1;

/** Chooses routes while the run goes on. */
export class Navigator {
  readonly times: TravelTimes;
  private readonly way = new Way();
  private lazyDetours?: Detours;

  constructor(
    private readonly roads: Roads,
    private readonly world: World,
    private readonly pool: RoutePool,
    private readonly incidents: Incidents,
  ) {
    this.times = new TravelTimes(roads, world);
  }

  /** A departing trip's route, or `NO_ROUTE`. One that was chosen earlier is checked against the closures. */
  routeDeparture(route: number, { journey, id }: Departure, link: number, classBit: number): number {
    const { way, roads } = this;
    if (route === NO_ROUTE || !(roads.compiled.linkAllow[link] & classBit)) return NO_ROUTE;
    if (route !== ROUTE_LATER) this.copy(route, movementsLeft(this.world.routes, route));
    else if (journey.route && !way.clear().follow(roads, journey.route, classBit, id)) return NO_ROUTE;
    const isOpen = (route !== ROUTE_LATER || journey.route) && this.penaltyS(0, classBit) === 0;
    if (!isOpen && !way.find(roads, this.times.metricFor(classBit), journey, id)) return NO_ROUTE;
    return this.pool.add(link, way.movements, way.count, classBit);
  }

  /** Takes a quicker route if there is one. */
  reconsider(v: number): void {
    const { routes, vehicles } = this.world;
    const [route, kept] = [vehicles[v + Veh.Route], this.keptLegs(v)];
    let leftS = 0;
    for (let i = movementsLeft(routes, route) - 1; i >= kept; i--)
      leftS += this.times.timeS(movementOf(routes[route + i]), this.classOf(v));
    if (leftS === 0 || vehicles[v + Veh.Flags] & VehFlag.HasHalt) return;
    if (this.search(v, this.goalOf(v)) && this.roads.router.timeS < (1 - WORTHWHILE_SHARE) * leftS)
      this.adopt(v);
  }

  /** After closures have changed: goes round them, or failing that ends the trip before one that stays. */
  adapt(v: number): void {
    const [kept, classBit] = [this.keptLegs(v), this.classOf(v)];
    this.copyAll(v);
    if (this.penaltyS(kept, classBit) > 0 && !this.search(v, this.goalOf(v))) {
      this.copyAll(v);
      const { way, times } = this;
      way.count = way.movements.findIndex(
        (movement, i) => i >= kept && times.penalties.timeS(movement, classBit) === Infinity,
      );
      this.arriveAtEnd(v);
      this.incidents.counts.cutShort++;
    }
    this.adopt(v);
  }

  /** Leaves the link by another movement than planned, and says whether one leads on. */
  detour(v: number, mayStart: (movement: number) => boolean): boolean {
    const { kernel, vehicles } = this.world;
    const found = this.detours.find(
      this.way,
      kernel.currentLink(v),
      vehicles[v + Veh.Route],
      this.classOf(v),
      mayStart,
    );
    if (found) this.adopt(v);
    if (found) this.incidents.counts.detours++;
    return found;
  }

  /** Says whether there is such a way from where the vehicle is. If not, it keeps its route. */
  redirect(v: number, { to, via = [], route }: Redirection, user: string): boolean {
    const numbered = (id: string): number => linkNumber(this.roads.compiled, id, user);
    const [oldGoal, last] = [this.goalOf(v), route?.at(-1) ?? to];
    const goal = last === undefined ? oldGoal : numbered(last);
    if (!(route ? this.join(v, route, user) : this.search(v, goal, via.map(numbered)))) return false;
    if (goal !== oldGoal) this.arriveAtEnd(v);
    this.adopt(v);
    return true;
  }

  /** Takes the quickest way that passes none of these links, and says whether there is one. */
  avoid(v: number, links: ReadonlySet<number>): boolean {
    const found = this.detours.findAround(this.way, this.beginWay(v), this.goalOf(v), this.classOf(v), links);
    if (found) this.adopt(v);
    return found;
  }

  /** Ends the trip on the nearest link that it can. */
  endSoon(v: number): void {
    this.beginWay(v);
    this.arriveAtEnd(v);
    this.adopt(v);
  }

  /** The links after the present one. */
  linksAhead(v: number): number[] {
    this.copyAll(v);
    return Array.from(
      this.way.movements.subarray(0, this.way.count),
      (movement) => this.world.movementTo[movement],
    );
  }

  private get detours(): Detours {
    return (this.lazyDetours ??= new Detours(this.world, this.roads.turnGraph, this.times));
  }

  private classOf(v: number): number {
    return this.world.vehicles[v + Veh.Flags] & VehFlag.ClassMask;
  }

  private goalOf(v: number): number {
    const { routes, vehicles, movementTo, kernel } = this.world;
    const [route, count] = [vehicles[v + Veh.Route], movementsLeft(routes, vehicles[v + Veh.Route])];
    return count > 0 ? movementTo[movementOf(routes[route + count - 1])] : kernel.currentLink(v);
  }

  /** The turns ahead that a vehicle is too near to give up. */
  private keptLegs(v: number): number {
    return this.world.kernel.committedTurns(v);
  }

  private copy(route: number, count: number): void {
    this.way.clear();
    for (let i = 0; i < count; i++) this.way.push(movementOf(this.world.routes[route + i]));
  }

  private copyAll(v: number): void {
    const route = this.world.vehicles[v + Veh.Route];
    this.copy(route, movementsLeft(this.world.routes, route));
  }

  /** Begins a new way with the turns that must stay, and gives the link that they lead to. */
  private beginWay(v: number): number {
    const { way, world } = this;
    this.copy(world.vehicles[v + Veh.Route], this.keptLegs(v));
    return way.count > 0 ? world.movementTo[way.movements[way.count - 1]] : world.kernel.currentLink(v);
  }

  /** What closures add to the way's time, from one of its movements on. */
  private penaltyS(first: number, classBit: number): number {
    let sumS = 0;
    for (let i = first; i < this.way.count; i++)
      sumS += this.times.penalties.timeS(this.way.movements[i], classBit);
    return sumS;
  }

  /** Follows a route from where the vehicle meets it. */
  private join(v: number, route: readonly string[], user: string): boolean {
    const at = route.indexOf(this.roads.compiled.links[this.beginWay(v)].id);
    return at >= 0 && this.way.follow(this.roads, route.slice(at), this.classOf(v), user);
  }

  /** The quickest way from where the vehicle is to a goal, by `via` or else by those of its halts that can be reached. */
  private search(v: number, goal: number, via: readonly number[] = []): boolean {
    const { world, way, roads } = this;
    const metric = this.times.metricFor(this.classOf(v));
    let link = this.beginWay(v);
    for (const next of via) {
      if (!way.extend(roads, metric, link, next)) return false;
      link = next;
    }
    const halts = via.length === 0 && (world.vehicles[v + Veh.Flags] & VehFlag.HasHalt) !== 0;
    for (
      let halt = world.vehicles[v + Veh.Halt];
      halts && world.halts[halt + Halt.Link] >= 0;
      halt += Halt.Size
    ) {
      if (way.extend(roads, metric, link, world.halts[halt + Halt.Link]))
        link = world.halts[halt + Halt.Link];
    }
    return way.extend(roads, metric, link, goal);
  }

  private arriveAtEnd(v: number): void {
    const { starts, vehicles } = this.world;
    starts[vehicles[v + Veh.Slot] * Start.Size + Start.Arrival] = OPEN;
  }

  private adopt(v: number): void {
    const { world, way } = this;
    world.kernel.pin(v);
    world.vehicles[v + Veh.Route] = this.pool.add(
      world.kernel.currentLink(v),
      way.movements,
      way.count,
      this.classOf(v),
    );
    if (world.vehicles[v + Veh.Flags] & VehFlag.HasHalt)
      this.incidents.counts.missedHalts += world.kernel.aimAtHalt(v, world.vehicles[v + Veh.Halt]);
    world.kernel.settle(v);
  }
}
