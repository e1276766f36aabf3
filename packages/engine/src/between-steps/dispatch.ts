// Adds and removes vehicles at a place, for a run that follows live counts.
import { hash32, InputError } from '@cellway/base';
import type { Journey } from '@cellway/demand';
import { linkNumber, Way } from '../routes/journeys.ts';
import type { Run } from '../run.ts';
import { Kind, Seg, Trip, TripState, Veh, VehFlag } from '../state/records.ts';
import { timeNowS } from '../state/world.ts';
import { insert, removeVehicle } from './fleet.ts';
import { planStart } from './starts.ts';

/** A trip that is never due is a spare: an added vehicle borrows its record, and no summary counts it. */
export const NEVER_S = Number.MAX_SAFE_INTEGER;

export class Dispatcher {
  private readonly way = new Way();
  private readonly firstSpare: number;
  private nextSpare = 0;
  private added = 0;

  constructor(private readonly run: Run) {
    this.firstSpare = run.timetable.departures.findIndex(({ departS }) => departS === NEVER_S);
  }

  /** Sets a vehicle down at the start of its route, and says whether there was room. */
  add(journey: Journey & { route: string[] }): boolean {
    const { world, roads, timetable, pool } = this.run;
    const trip = this.freeSpare();
    if (trip < 0) return false;
    const departure = {
      ...timetable.departures[trip],
      key: hash32(~this.added),
      departS: timeNowS(world),
      journey,
    };
    const classBit = world.kinds[departure.type * Kind.Size + Kind.ClassBit];
    const link = linkNumber(roads.compiled, journey.from, 'an added vehicle');
    if (!this.way.follow(roads, journey.route, classBit, 'an added vehicle')) return false;
    if (!pool.hasRoom(this.way.count + 1)) return false;
    const route = pool.add(link, this.way.movements, this.way.count, classBit);
    world.trips.fill(0, trip * Trip.Size, (trip + 1) * Trip.Size);
    world.trips[trip * Trip.Size + Trip.Route] = route;
    planStart(roads, world, trip, departure, timetable.types[departure.type], -1);
    const v = insert(world, roads.physics, trip, false);
    // A spare keeps no route of its own: the pool may move this one.
    world.trips[trip * Trip.Size + Trip.Route] = 0;
    if (v < 0) return false;
    this.added++;
    return true;
  }

  /** Removes the vehicle that is next to reach a place, and says whether there was one. One with halts to make stays. */
  take(linkId: string, positionM: number): boolean {
    const { world, roads } = this.run;
    const { vehicles, segments, firstLane } = world;
    const link = linkNumber(roads.compiled, linkId, 'a sink');
    const cell = Math.round(positionM / world.cellM);
    let nearest = 0;
    for (let lane = firstLane[link]; lane < firstLane[link + 1]; lane++) {
      let v = segments[(lane << Seg.Shift) + Seg.First];
      while (v !== 0 && (vehicles[v + Veh.Position] >= cell || vehicles[v + Veh.Flags] & VehFlag.HasHalt))
        v = vehicles[v + Veh.Behind];
      if (v !== 0 && (nearest === 0 || vehicles[v + Veh.Position] > vehicles[nearest + Veh.Position]))
        nearest = v;
    }
    if (nearest !== 0) removeVehicle(world, world.regions, nearest);
    return nearest !== 0;
  }

  private freeSpare(): number {
    const { world, timetable } = this.run;
    if (this.firstSpare < 0)
      throw new InputError('no vehicle can be added, as the demand has no spare trips');
    const spares = timetable.departures.length - this.firstSpare;
    for (let tried = 0; tried < spares; tried++, this.nextSpare = (this.nextSpare + 1) % spares) {
      const trip = this.firstSpare + this.nextSpare;
      if (world.trips[trip * Trip.Size + Trip.State] !== TripState.Driving) return trip;
    }
    return -1;
  }
}
