import type { Habits } from '@cellway/lanes';
import type { VehicleRun } from '@cellway/lattice';
import type { RoadTables } from '../roads/roads.ts';
import { FINE, Seg, SegFlag, Tally, Turn, Veh } from './records.ts';

export interface RegionLists {
  counts: Int32Array;
  /** The vehicles on its segments. */
  list: Int32Array;
  handed: Int32Array;
  thinkers: Int32Array;
  room: Int32Array;
  timeGap: Int32Array;
  pending: Int32Array;
  /** A stack of the vehicle records that it may use. */
  free: Int32Array;
  admissions: Int32Array;
  sought: Int32Array;
  metered: Float64Array;
  columns: Omit<VehicleRun, 'count' | 'seed' | 'step'>;
}

/** All that the stages of a step read and write: numbers, and arrays in one memory, which threads can share. */
export interface WorldState extends RoadTables {
  heap: WebAssembly.Memory;
  seed: number;
  startS: number;
  stepS: number;
  cellM: number;
  vmax: number;
  /** Of the shortest type. */
  shortestCells: number;
  habits: Habits;
  /** The same, for the kernel. */
  habitsRecord: Int32Array;
  kinds: Int32Array;
  halts: Int32Array;
  starts: Int32Array;
  choices: Int32Array;
  tally: Int32Array;
  segments: Int32Array;
  junctions: Int32Array;
  /** From the start of the memory; the records begin at `firstVehicle`. */
  vehicles: Int32Array;
  firstVehicle: number;
  /** Per page of vehicle records, the region that it is for. */
  pageOwners: Int32Array;
  /** By slot, as `starts` and `nextWaiting` are. */
  trips: Int32Array;
  nextWaiting: Int32Array;
  rates: Int32Array;
  routes: Int32Array;
  loops: Int32Array;
  asks: Int32Array;
  aspects: Uint8Array;
  sinceS: Float64Array;
  regions: RegionLists[];
  allCounts: Int32Array;
}

export function timeNowS(world: WorldState): number {
  return world.startS + world.tally[Tally.Step] * world.stepS;
}

export function tailOf(vehicles: Int32Array, v: number): number {
  return vehicles[v + Veh.Position] - vehicles[v + Veh.Length];
}

export function regionOf({ segments }: WorldState, s: number): number {
  return segments[s + Seg.Flags] >>> SegFlag.RegionShift;
}

export function turnOf(world: WorldState, connector: number): number {
  return ((connector >> Seg.Shift) - world.laneCount) * Turn.Size;
}

/** The fine steps since a vehicle entered its link or connector. */
export function timeHere({ tally, vehicles }: WorldState, v: number): number {
  return (tally[Tally.Step] * FINE - vehicles[v + Veh.EnterTime]) | 0;
}
