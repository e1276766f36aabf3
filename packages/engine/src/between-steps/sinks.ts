import { ANY_REGION, Count, Loop, Tally, Trip, TripState, Veh } from '../state/records.ts';
import type { TripBook } from '../state/trip-book.ts';
import { regionOf } from '../state/world-state.ts';
import type { World } from '../state/world.ts';
import { enlist } from './fleet.ts';
import type { Journal } from './journal.ts';

/** Takes vehicles off the road, and closes their trips. */
export class Sinks {
  constructor(
    private readonly world: World,
    private readonly book: TripBook,
    private readonly journal: Journal,
  ) {}

  /** Ends a step: carries vehicles over into other regions, reads the loops, and frees the records of arrivals. */
  finishMoves(): void {
    const { world } = this;
    const { vehicles, regions } = world;
    for (const { handed, counts } of regions) {
      for (let i = 0; i < counts[Count.Handed]; i++) {
        const v = handed[i];
        if (vehicles[v + Veh.Segment] >= 0 && world.kernel.advance(v, ANY_REGION)) enlist(world, v);
      }
    }
    world.kernel.coverLoops();
    for (const { handed, counts } of regions) {
      for (let i = 0; i < counts[Count.Handed]; i++)
        if (vehicles[handed[i] + Veh.Segment] < 0) this.release(handed[i]);
    }
  }

  remove(v: number): void {
    const { world } = this;
    const { list, counts } = world.regions[regionOf(world, world.vehicles[v + Veh.Segment])];
    list[list.indexOf(v)] = list[--counts[Count.Vehicles]];
    world.kernel.takeOff(v);
    for (let loop = 0; loop < world.loops.length; loop += Loop.Size) {
      if (world.loops[loop + Loop.Vehicle] === v) world.loops[loop + Loop.Vehicle] = 0;
    }
    this.release(v);
  }

  /** Ends a trip that never entered, and that is in no queue. */
  giveUp(slot: number, state: TripState.Unroutable | TripState.Removed): void {
    const { trips, tally } = this.world;
    trips[slot * Trip.Size + Trip.State] = state;
    if (state === TripState.Removed) trips[slot * Trip.Size + Trip.EndStep] = tally[Tally.Step];
    this.close(slot);
  }

  private release(v: number): void {
    const { garage, tally, vehicles } = this.world;
    this.close(vehicles[v + Veh.Slot]);
    garage.release(v);
    tally[Tally.Driving]--;
  }

  private close(slot: number): void {
    this.journal.open.ended.push(this.book.numberOf(slot));
    this.book.close(slot);
  }
}
