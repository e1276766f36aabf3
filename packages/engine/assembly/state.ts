// What the step works on. `src/kernel` lays it out in one memory and hands each thread's instance the
// addresses and numbers below, by these names.
import { Habits } from '@cellway/lanes';
import { SEGMENTS_AT, Tally, Trip, Veh } from '../src/state/records';

@unmanaged
@final
export class Column<T> {
  /** The record at this offset. Its fields are then constants, which cost no instruction of their own. */
  @inline at(offset: i32): Column<T> {
    return changetype<Column<T>>(changetype<usize>(this) + ((<usize>offset) << alignof<T>()));
  }

  @inline @operator('[]') get(index: i32): T {
    return load<T>(changetype<usize>(this) + ((<usize>index) << alignof<T>()));
  }

  @inline @operator('[]=') set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + ((<usize>index) << alignof<T>()), value);
  }
}

declare namespace at {
  const turns: usize,
    conflicts: usize,
    overlaps: usize,
    firstRingSegment: usize,
    ringSegments: usize,
    firstConnector: usize,
    movementTo: usize,
    firstFeeder: usize,
    feeders: usize,
    ramps: usize,
    habitsRecord: usize,
    kinds: usize,
    halts: usize,
    starts: usize,
    firstLane: usize,
    choices: usize,
    tally: usize,
    rates: usize,
    metered: usize,
    junctions: usize,
    trips: usize,
    routes: usize,
    loops: usize,
    asks: usize,
    aspects: usize,
    sinceS: usize,
    counts: usize,
    allCounts: usize,
    list: usize,
    handed: usize,
    thinkers: usize,
    room: usize,
    timeGap: usize,
    pending: usize,
    sought: usize,
    id: usize,
    speed: usize,
    gap: usize,
    limit: usize,
    slowdown: usize,
    memory: usize,
    leader: usize,
    leaderSpeed: usize,
    leaderGap: usize,
    leaderMemory: usize,
    nextSpeed: usize;
}

// The two that are read most have fixed addresses.
export const vehicles = changetype<Column<i32>>(0);
export const segments = changetype<Column<i32>>(SEGMENTS_AT);

export const habits = changetype<Habits>(at.habitsRecord);
export const turns = changetype<Column<i32>>(at.turns);
export const conflicts = changetype<Column<i32>>(at.conflicts);
export const overlaps = changetype<Column<i32>>(at.overlaps);
export const firstRingSegment = changetype<Column<i32>>(at.firstRingSegment);
export const ringSegments = changetype<Column<i32>>(at.ringSegments);
export const firstConnector = changetype<Column<i32>>(at.firstConnector);
export const movementTo = changetype<Column<i32>>(at.movementTo);
export const firstFeeder = changetype<Column<i32>>(at.firstFeeder);
export const feeders = changetype<Column<i32>>(at.feeders);
export const ramps = changetype<Column<i32>>(at.ramps);
export const kinds = changetype<Column<i32>>(at.kinds);
export const halts = changetype<Column<i32>>(at.halts);
export const starts = changetype<Column<i32>>(at.starts);
export const firstLane = changetype<Column<i32>>(at.firstLane);
export const choices = changetype<Column<i32>>(at.choices);
export const tally = changetype<Column<i32>>(at.tally);
export const rates = changetype<Column<i32>>(at.rates);
export const junctions = changetype<Column<i32>>(at.junctions);
export const trips = changetype<Column<i32>>(at.trips);
export const routes = changetype<Column<i32>>(at.routes);
export const loops = changetype<Column<i32>>(at.loops);
export const asks = changetype<Column<i32>>(at.asks);
export const aspects = changetype<Column<u8>>(at.aspects);
export const sinceS = changetype<Column<f64>>(at.sinceS);

export declare const laneCount: i32;
export declare const loopsEnd: i32;
export declare const vmax: i32;
export declare const startS: f64;
export declare const stepS: f64;
export declare const cellM: f64;

export declare const turnOnRedCriticalS: f64;
export declare const turnOnRedFollowUpS: f64;

export declare namespace physics {
  const maxGain: i32;
  const sightCells: i32;
  const readsLeader: i32;
  const isPlain: i32;
  const brakes: i32;
  const lazyParts: i32;
  const needsHoldUp: i32;
  const asksAsInLab: i32;
}

/** The part of the map that this instance steps. */
export namespace region {
  export declare const index: i32;
  export declare const count: i32;
  /** Of the lists. */
  export declare const capacity: i32;
  /** The map is too large for the cache. */
  export declare const warms: i32;
  export declare const isChecked: i32;
  export const counts = changetype<Column<i32>>(at.counts);
  /** Every region's, one after another. */
  export const allCounts = changetype<Column<i32>>(at.allCounts);
  /** Per class, the sum of the meter's rates. */
  export const metered = changetype<Column<f64>>(at.metered);
  export const list = changetype<Column<i32>>(at.list);
  export const handed = changetype<Column<i32>>(at.handed);
  /** The vehicles that think of changing lanes. */
  export const thinkers = changetype<Column<i32>>(at.thinkers);
  /** Within one stage: the vehicles or junctions that need a closer look. */
  export const pending = changetype<Column<i32>>(at.pending);
  /** Within one batch: what is being read ahead. */
  export const sought = changetype<Column<i32>>(at.sought);
}

/** The columns that the rule set reads and writes, with an entry per place in the list. */
export namespace run {
  export const id = changetype<Column<i32>>(at.id);
  export const speed = changetype<Column<i32>>(at.speed);
  export const gap = changetype<Column<i32>>(at.gap);
  export const limit = changetype<Column<i32>>(at.limit);
  export const slowdown = changetype<Column<i32>>(at.slowdown);
  export const memory = changetype<Column<i32>>(at.memory);
  export const leader = changetype<Column<i32>>(at.leader);
  export const leaderSpeed = changetype<Column<i32>>(at.leaderSpeed);
  export const leaderGap = changetype<Column<i32>>(at.leaderGap);
  export const leaderMemory = changetype<Column<i32>>(at.leaderMemory);
  export const nextSpeed = changetype<Column<i32>>(at.nextSpeed);
  /** Under bounded braking, `limit` is the speed that a driver wishes. It must be able to stop within `room`. */
  export const room = changetype<Column<i32>>(at.room);
  export const timeGap = changetype<Column<i32>>(at.timeGap);
}

/** Asks the lane rule about a vehicle, with what it sees on the lane alongside. */
export declare function changesLane(
  v: i32,
  outward: bool,
  gap: i32,
  leaderSpeed: i32,
  frontGap: i32,
  frontSpeed: i32,
  frontOwnGap: i32,
  backGap: i32,
  backSpeed: i32,
  roadVmax: i32,
): bool;
export declare function hasCrossed(v: i32, from: i32, segment: i32): void;
/** Throws. */
export declare function fail(fault: i32): void;

export function tripOf(v: i32): Column<i32> {
  return trips.at(vehicles.at(v)[Veh.Slot] * Trip.Size);
}

export function timeNowS(): f64 {
  return startS + <f64>tally[Tally.Step] * stepS;
}
