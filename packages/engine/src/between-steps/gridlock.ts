// Drivers who cannot go on take another exit. What remains is a circle of vehicles that wait for each
// other, which only the removal of one can break.
import type { Roads } from '../roads/roads.ts';
import { movementOf } from '../routes/legs.ts';
import type { Navigator } from '../routes/navigator.ts';
import { Choice, Count, LAST_LINK, NO_WAY, Seg, SegFlag, Tally, Veh, VehFlag } from '../state/records.ts';
import type { TripBook } from '../state/trip-book.ts';
import { tailOf, timeNowS } from '../state/world-state.ts';
import type { World } from '../state/world.ts';
import { sortByTrip } from './fleet.ts';
import type { Incidents } from './incidents.ts';
import type { Sinks } from './sinks.ts';

const LOOK_EVERY_S = 20;
/** A circle counts once all in it have stood this long. */
export const LOCKED_S = 20;
/** A driver in the wrong lane gives up the turn after this long. */
const WRONG_LANE_S = 90;
const REMOVE_AFTER_S = 120;

export class Gridlock {
  /** Per vehicle record, the walk that last came by. */
  private readonly walks: Int32Array;
  private lastWalk = 0;

  constructor(
    private readonly roads: Roads,
    private readonly world: World,
    private readonly book: TripBook,
    private readonly sinks: Sinks,
    private readonly navigator: Navigator,
    private readonly incidents: Incidents,
  ) {
    this.walks = new Int32Array(world.vehicles.length / Veh.Size);
  }

  get isDue(): boolean {
    return this.world.tally[Tally.Step] % Math.ceil(LOOK_EVERY_S / this.world.stepS) === 0;
  }

  /** Once each region has handed over its heads that are stuck. */
  relieve(): void {
    const { vehicles, regions } = this.world;
    const heads = sortByTrip(
      this.world,
      regions.flatMap(({ handed, counts }) => Array.from(handed.subarray(0, counts[Count.Handed]))),
    );
    for (const circle of this.findCircles(heads)) {
      if (circle.every((v) => this.hasStood(v, REMOVE_AFTER_S))) this.breakUp(circle);
      else for (const v of circle) this.takesAnotherExit(v, true);
    }
    for (const v of heads) {
      const isStranded = vehicles[v + Veh.Segment] >= 0 && vehicles[v + Veh.Next] === NO_WAY;
      if (isStranded && this.hasStood(v, WRONG_LANE_S)) this.takesAnotherExit(v, false);
    }
  }

  private hasStood(v: number, timeS: number): boolean {
    return this.world.vehicles[v + Veh.Wait] * this.world.stepS >= timeS;
  }

  private waitsFor(v: number): number {
    const { vehicles } = this.world;
    const ahead = vehicles[v + Veh.Ahead];
    const blocker = vehicles[v + Veh.Blocker];
    const follows = ahead !== 0 && tailOf(vehicles, ahead) <= vehicles[v + Veh.Position];
    const w = follows ? ahead : blocker < 0 ? 0 : this.book.vehicleOf(blocker);
    return w !== 0 && this.hasStood(w, LOCKED_S) ? w : 0;
  }

  private findCircles(starts: readonly number[]): number[][] {
    const { walks } = this;
    const firstWalk = this.lastWalk + 1;
    const circles: number[][] = [];
    for (let v of starts) {
      const walk = ++this.lastWalk;
      for (; v !== 0 && walks[v / Veh.Size] < firstWalk; v = this.waitsFor(v)) walks[v / Veh.Size] = walk;
      if (v === 0 || walks[v / Veh.Size] !== walk) continue;
      const circle = [v];
      for (let w = this.waitsFor(v); w !== v; w = this.waitsFor(w)) circle.push(w);
      circles.push(circle);
    }
    return circles;
  }

  /** Whether one of a movement's connectors leaves the vehicle's lane, and with `needsRoom` for a lane with room. */
  private canTake(v: number, movement: number, needsRoom: boolean): boolean {
    const { vehicles, segments, choices, firstConnector, laneCount } = this.world;
    for (let c = firstConnector[movement]; c < firstConnector[movement + 1]; c++) {
      const s = (laneCount + c) << Seg.Shift;
      const isOpen = (choices[c] >> Choice.AllowShift) & vehicles[v + Veh.Flags] & VehFlag.ClassMask;
      if (segments[s + Seg.From] !== vehicles[v + Veh.Segment] || !isOpen) continue;
      const last = segments[segments[s + Seg.Onto] + Seg.Last];
      const isFull =
        last !== 0 && this.hasStood(last, LOCKED_S) && tailOf(vehicles, last) < vehicles[v + Veh.Length];
      if (!needsRoom || (!isFull && segments[s + Seg.Last] === 0)) return true;
    }
    return false;
  }

  private takesAnotherExit(v: number, needsRoom: boolean): boolean {
    const { vehicles, segments, routes } = this.world;
    const planned = movementOf(routes[vehicles[v + Veh.Route]]);
    const isOnLane = !(segments[vehicles[v + Veh.Segment] + Seg.Flags] & SegFlag.Connector);
    if (!isOnLane || vehicles[v + Veh.Ahead] !== 0 || planned === LAST_LINK) return false;
    const found = this.navigator.detour(
      v,
      (movement) => movement !== planned && this.canTake(v, movement, needsRoom),
    );
    if (found) vehicles[v + Veh.Blocker] = -1;
    return found;
  }

  /** Removes one that stands in a junction if there is one, as that frees the most. */
  private breakUp(circle: readonly number[]): void {
    const { world } = this;
    const { vehicles, segments } = world;
    const { links, junctions, linkFrom, linkTo } = this.roads.compiled;
    const isInside = (v: number): boolean =>
      (segments[vehicles[v + Veh.Segment] + Seg.Flags] & SegFlag.Connector) !== 0;
    const v = circle.find(isInside) ?? circle.find((w) => vehicles[w + Veh.Ahead] === 0) ?? circle[0];
    const link = world.kernel.currentLink(v);
    this.incidents.removals.push({
      vehicle: this.book.ledger.idOf(vehicles[v + Veh.Trip]),
      timeS: timeNowS(world),
      link: links[link].id,
      junction: junctions[(isInside(v) ? linkFrom : linkTo)[link]].id,
      locked: circle.length,
    });
    this.sinks.remove(v);
  }
}
