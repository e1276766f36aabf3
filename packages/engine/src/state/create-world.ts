// The state of a run before its first step.
import { wholeCells } from '@cellway/base';
import type { Stop, Timetable } from '@cellway/demand';
import { habitsOf } from '@cellway/lanes';
import { classMask } from '@cellway/network';
import type { Wiring } from '@cellway/signals';
import { countLoops } from '../between-steps/detectors.ts';
import { openChoices } from '../between-steps/restrictions.ts';
import { planStart } from '../between-steps/starts.ts';
import type { Roads } from '../roads/roads.ts';
import { fineSpeed } from '../roads/segments.ts';
import { linkNumber } from '../routes/journeys.ts';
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
  FOE_GROUP_SHIFT,
  Halt,
  Hold,
  Jct,
  Kind,
  Loop,
  Seg,
  Start,
  Tally,
  Trip,
  Veh,
} from './records.ts';
import type { RegionLists, WorldState } from './world.ts';

/** A fast vehicle among very short links may ask several junctions at once; on average it asks far under one. */
const ASKS = { least: 256, perVehicle: 2 };
/** Room for the routes that are chosen on the way. */
export const PASSING_LEGS = { least: 1 << 20, perVehicle: 512, most: 1 << 28 };

function kindsOf({ physics }: Roads, { types }: Timetable): Int32Array {
  const kinds = new Int32Array(types.length * Kind.Size);
  types.forEach(({ lengthM, standstillGapM, maxSpeedMs, vehicleClass }, type) => {
    const kind = type * Kind.Size;
    kinds[kind + Kind.Length] = wholeCells(lengthM + standstillGapM, physics);
    kinds[kind + Kind.Body] = Math.min(wholeCells(lengthM, physics), kinds[kind + Kind.Length]);
    kinds[kind + Kind.MaxSpeed] = fineSpeed(maxSpeedMs, physics);
    kinds[kind + Kind.ClassBit] = classMask(vehicleClass);
  });
  return kinds;
}

function haltRecord(
  { compiled, physics }: Roads,
  stop: Stop,
  classBit: number,
  startS: number,
  user: string,
): number[] {
  const link = linkNumber(compiled, stop.link, user);
  const { lanes, lengthM } = compiled.links[link];
  const record: number[] = [];
  record[Halt.Link] = link;
  record[Halt.Cell] = wholeCells(Math.min(stop.positionM, lengthM), physics);
  record[Halt.Lane] = Math.min(
    stop.lane ??
      Math.max(
        lanes.findIndex(({ allow }) => allow & classBit),
        0,
      ),
    lanes.length - 1,
  );
  record[Halt.Steps] = Math.round(stop.durationS / physics.stepS);
  record[Halt.UntilStep] = Math.ceil(((stop.untilS ?? startS) - startS) / physics.stepS);
  return record;
}

/** All halts, and per trip its first or -1. */
function haltsOf(roads: Roads, { departures, types }: Timetable, startS: number): [Int32Array, Int32Array] {
  const halts: number[] = [];
  const firstHalts = new Int32Array(departures.length).map((_, trip) => {
    const { journey, type, id } = departures[trip];
    if (!journey.stops?.length) return -1;
    const [first, classBit] = [halts.length, classMask(types[type].vehicleClass)];
    for (const stop of journey.stops) halts.push(...haltRecord(roads, stop, classBit, startS, id));
    halts.push(...new Array<number>(Halt.Size).fill(-1));
    return first;
  });
  return [Int32Array.from(halts), firstHalts];
}

function lengthRange(kinds: Int32Array, { departures }: Timetable): [shortest: number, longest: number] {
  const lengths = [...new Set(departures.map(({ type }) => type))].map(
    (type) => kinds[type * Kind.Size + Kind.Length],
  );
  return [lengths.reduce((a, b) => Math.min(a, b), Infinity), lengths.reduce((a, b) => Math.max(a, b), 1)];
}

/** No more than the trips, nor than the roads hold. */
function countMostVehicles({ emptySegments }: Roads, trips: number, shortestCells: number): number {
  let room = 0;
  for (let s = 0; s < emptySegments.length; s += Seg.Size)
    room += 1 + Math.floor(emptySegments[s + Seg.Cells] / shortestCells);
  return Math.min(room, trips);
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
    sought: 8 * BATCH,
    free: records,
    admissions: MOST_ADMISSIONS * Admission.Size,
    pending: Math.max(n, junctions),
  });
  const own = { id: n, speed: n, gap: n, limit: n, slowdown: n, memory: n, nextSpeed: n };
  const columns = heap.reserveEach({ ...own, leader: n, leaderSpeed: n, leaderGap: n, leaderMemory: n });
  return (counts) => ({ counts, ...lists(), columns: columns() });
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
  timetable: Timetable;
  wiring: Wiring;
  seed: number;
  regionCount: number;
  /** The entries of the routes that are known before the run. */
  fixedLegs: number;
}

export function createWorld(
  roads: Roads,
  { startS, detectors }: Setup,
  { timetable, wiring, seed, regionCount, fixedLegs }: Makings,
): WorldState {
  const { physics, compiled } = roads;
  const kinds = kindsOf(roads, timetable);
  const [halts, firstHalts] = haltsOf(roads, timetable, startS);
  const [shortestCells, longestCells] = lengthRange(kinds, timetable);
  const mostVehicles = countMostVehicles(roads, timetable.departures.length, shortestCells);
  // Twice over, as each region keeps some free ones of its own.
  const records = 2 * (mostVehicles + RECORDS_PER_PAGE);
  const groups = wiring.firstGroup[wiring.firstGroup.length - 1];
  const asksEach = (ASKS.least + ASKS.perVehicle * mostVehicles) * Ask.Size;
  const habits = habitsOf(physics);
  const habitsRecord = Int32Array.from(Object.values(habits));
  const { laneCount, ...tables } = { ...roads.tables, kinds, halts, habitsRecord };

  const heap = new Heap();
  const reserved = heap.reserveEach({
    segments: roads.emptySegments.length,
    vehicles: records * Veh.Size,
    pageOwners: Math.floor(records / RECORDS_PER_PAGE),
    ...lengthsOf(tables),
    choices: compiled.connectors.length,
    tally: Tally.Size,
    junctions: roads.junctionRecords[compiled.junctions.length],
    trips: timetable.departures.length * Trip.Size,
    starts: timetable.departures.length * Start.Size,
    loops: countLoops(roads, detectors) * Loop.Size,
    aspects: Math.ceil(groups / 4),
    sinceS: 2 * groups,
    allCounts: regionCount * Count.Size,
    asks: Ask.Size + regionCount * asksEach,
    routes:
      fixedLegs + Math.min(PASSING_LEGS.least + PASSING_LEGS.perVehicle * mostVehicles, PASSING_LEGS.most),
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
    longestCells,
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
  timetable.departures.forEach((departure, trip) =>
    planStart(roads, state, trip, departure, timetable.types[departure.type], firstHalts[trip]),
  );
  return state;
}
