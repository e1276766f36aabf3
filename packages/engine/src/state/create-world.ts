// The state of a run before its first step.
import { wholeCells } from '@cellway/base';
import { type Demand, listedJourneys, ratesOf, type TripFeed, type VehicleType } from '@cellway/demand';
import { habitsOf } from '@cellway/lanes';
import { abilitiesOf } from '@cellway/lattice';
import { classMask, VEHICLE_CLASSES } from '@cellway/network';
import type { Wiring } from '@cellway/signals';
import { countLoops } from '../between-steps/detectors.ts';
import { openChoices } from '../between-steps/restrictions.ts';
import type { Roads } from '../roads/roads.ts';
import { fineSpeed } from '../roads/segments.ts';
import type { Setup } from '../setup.ts';
import { MOST_ADMISSIONS } from '../threads/admissions.ts';
import { RECORDS_PER_PAGE } from './garage.ts';
import { Heap } from './heap.ts';
import {
  Admission,
  Ask,
  BATCH,
  Conflict,
  Count,
  Drive,
  FOE_GROUP_SHIFT,
  Halt,
  Hold,
  Jct,
  Kind,
  Loop,
  Motion,
  OPEN,
  Seg,
  Start,
  Tally,
  Trip,
  Veh,
} from './records.ts';
import type { RegionLists, WorldState } from './world-state.ts';

/** A fast vehicle among very short links may ask several junctions at once; on average it asks far under one. */
const ASKS = { least: 256, perVehicle: 2 };
/** Room for the routes that are chosen on the way. */
export const PASSING_LEGS = { least: 1 << 20, perTrip: 512, most: 1 << 28 };

/** Room for what commands add, beyond the demand. Memory that is never written costs nothing. */
const ADDED = { driving: 100_000, waiting: 10_000, halts: 65_536 };
/** Random arrivals may bring more trips than expected. */
const TRIPS_MARGIN = 1.1;

function kindsOf({ physics }: Roads, types: readonly VehicleType[]): Int32Array {
  const kinds = new Int32Array(types.length * Kind.Size);
  types.forEach((type, index) => {
    const { lengthM, standstillGapM, maxSpeedMs, vehicleClass } = type;
    const kind = index * Kind.Size;
    kinds[kind + Kind.Length] = wholeCells(lengthM + standstillGapM, physics);
    kinds[kind + Kind.Body] = Math.min(wholeCells(lengthM, physics), kinds[kind + Kind.Length]);
    kinds[kind + Kind.MaxSpeed] = fineSpeed(maxSpeedMs, physics);
    kinds[kind + Kind.ClassBit] = classMask(vehicleClass);
    if (!physics.rule.safeDistance) return;
    const { braking, gainParts, timeGap, emergencyBraking } = abilitiesOf(
      ratesOf(type),
      physics.rule.safeDistance.slackS,
    );
    kinds[kind + Kind.Drive] = braking | (gainParts << Drive.GainShift) | (timeGap << Drive.TimeGapShift);
    kinds[kind + Kind.EmergencyBraking] = emergencyBraking;
    kinds[kind + Kind.SpeedLoss] = fineSpeed(
      ((type.imperfection ?? 0) * ratesOf(type).accelerationMs2 * physics.stepS) / 2,
      physics,
    );
  });
  return kinds;
}

/** The vehicles that the roads hold. */
function countRoom({ emptySegments }: Roads, shortestCells: number): number {
  let room = 0;
  for (let s = 0; s < emptySegments.length; s += Seg.Size)
    room += 1 + Math.floor(emptySegments[s + Seg.Cells] / shortestCells);
  return room;
}

/** A trip may halt in another lane for each class. */
function countHalts(demand: Demand): number {
  let count = ADDED.halts;
  for (const { journey } of listedJourneys(demand))
    if (journey.stops) count += VEHICLE_CLASSES.length * (journey.stops.length + 1);
  return count;
}

function reserveRegion(
  heap: Heap,
  vehicles: number,
  records: number,
  junctions: number,
): (counts: Int32Array) => RegionLists {
  // With room to fill up the last group of four.
  const n = vehicles + 4;
  const lists = heap.reserveEach({
    list: n,
    handed: n,
    thinkers: n,
    room: n,
    timeGap: n,
    sought: 8 * BATCH,
    metered: 2 * Motion.Classes,
    free: records,
    admissions: MOST_ADMISSIONS * Admission.Size,
    pending: Math.max(n, junctions),
  });
  const own = { id: n, speed: n, gap: n, limit: n, slowdown: n, memory: n, nextSpeed: n };
  const columns = heap.reserveEach({ ...own, leader: n, leaderSpeed: n, leaderGap: n, leaderMemory: n });
  return (counts) => {
    const { metered, ...rest } = lists();
    const sums = new Float64Array(metered.buffer, metered.byteOffset, Motion.Classes);
    return { counts, ...rest, metered: sums, columns: columns() };
  };
}

function lengthsOf<Name extends string>(arrays: Record<Name, Int32Array>): Record<Name, number> {
  return Object.fromEntries(
    Object.entries<Int32Array>(arrays).map(([name, { length }]) => [name, length]),
  ) as Record<Name, number>;
}

function fillEmptyRoads(world: WorldState, roads: Roads, { groupOf }: Wiring): void {
  const { segments, junctions, conflicts, laneCount } = world;
  const at = roads.junctionRecords;
  segments.set(roads.emptySegments);
  groupOf.forEach((group, c) => (segments[((laneCount + c) << Seg.Shift) + Seg.Group] = group));
  for (let k = 0; k < conflicts.length; k += Conflict.Size)
    conflicts[k + Conflict.Flags] |= segments[conflicts[k + Conflict.Foe] + Seg.Group] << FOE_GROUP_SHIFT;
  for (let j = 0; j < at.length - 1; j++)
    junctions[at[j] + Jct.MostHolds] = (at[j + 1] - at[j] - Jct.Size) / Hold.Size;
  openChoices(roads, world.choices);
}

export interface Makings {
  feed: TripFeed;
  wiring: Wiring;
  seed: number;
  regionCount: number;
  /** Of the routes that are known before the run. */
  knownLegs: number;
}

export function createWorld(
  roads: Roads,
  { startS, detectors, demand }: Setup,
  { feed, wiring, seed, regionCount, knownLegs }: Makings,
): WorldState {
  const { physics, compiled } = roads;
  const kinds = kindsOf(roads, feed.picker.types);
  const shortestCells = kinds.reduce(
    (least, cells, at) => (at % Kind.Size === Kind.Length ? Math.min(least, cells) : least),
    OPEN,
  );
  const room = countRoom(roads, shortestCells);
  const slots = Math.ceil(TRIPS_MARGIN * feed.outlook.trips) + Math.min(room, ADDED.driving) + ADDED.waiting;
  const mostVehicles = Math.min(room, slots);
  // Twice over, as each region keeps some free ones of its own.
  const records = 2 * (mostVehicles + RECORDS_PER_PAGE);
  const groups = wiring.firstGroup[wiring.firstGroup.length - 1];
  const asksEach = (ASKS.least + ASKS.perVehicle * mostVehicles) * Ask.Size;
  const habits = habitsOf(physics);
  const habitsRecord = Int32Array.from(Object.values(habits));
  const { laneCount, ...tables } = { ...roads.tables, kinds, habitsRecord };

  const heap = new Heap();
  const reserved = heap.reserveEach({
    segments: roads.emptySegments.length,
    vehicles: records * Veh.Size,
    pageOwners: Math.floor(records / RECORDS_PER_PAGE),
    ...lengthsOf(tables),
    choices: compiled.connectors.length,
    tally: Tally.Size,
    junctions: roads.junctionRecords[compiled.junctions.length],
    trips: slots * Trip.Size,
    starts: slots * Start.Size,
    nextWaiting: slots,
    halts: countHalts(demand) * Halt.Size,
    rates: Motion.Classes * Motion.Speeds * Motion.Changes,
    loops: countLoops(roads, detectors) * Loop.Size,
    aspects: Math.ceil(groups / 4),
    sinceS: 2 * groups,
    allCounts: regionCount * Count.Size,
    asks: Ask.Size + regionCount * asksEach,
    routes: knownLegs + Math.min(PASSING_LEGS.least + PASSING_LEGS.perTrip * slots, PASSING_LEGS.most),
  });
  const lists = Array.from({ length: regionCount }, () =>
    reserveRegion(heap, mostVehicles, records, compiled.junctions.length),
  );
  const memory = heap.open(regionCount > 1);
  const arrays = reserved();
  for (const name of Object.keys(tables) as (keyof typeof tables)[]) arrays[name].set(tables[name]);
  const firstVehicle = arrays.vehicles.byteOffset / Int32Array.BYTES_PER_ELEMENT;
  const state: WorldState = {
    ...arrays,
    heap: memory,
    seed,
    startS,
    stepS: physics.stepS,
    cellM: physics.cellM,
    vmax: physics.vmax,
    laneCount,
    shortestCells,
    habits,
    vehicles: new Int32Array(memory.buffer, 0, firstVehicle + arrays.vehicles.length),
    firstVehicle,
    aspects: new Uint8Array(memory.buffer, arrays.aspects.byteOffset, groups),
    sinceS: new Float64Array(memory.buffer, arrays.sinceS.byteOffset, groups),
    regions: lists.map((open, r) => {
      const counts = arrays.allCounts.subarray(r * Count.Size, (r + 1) * Count.Size);
      counts[Count.AsksStart] = Ask.Size + r * asksEach;
      counts[Count.AsksLimit] = counts[Count.AsksStart] + asksEach;
      return open(counts);
    }),
  };
  fillEmptyRoads(state, roads, wiring);
  state.tally[Tally.WeakestBraking] = Drive.Mask;
  return state;
}
