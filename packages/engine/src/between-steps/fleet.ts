// The vehicles on the road: their records, and the region that steps each.
import type { Kernel } from '../kernel/kernel.ts';
import type { Physics } from '../model.ts';
import { takeFree } from '../state/garage.ts';
import { ANY_REGION, Count, Loop, Tally, Trip, TripState, Veh } from '../state/records.ts';
import { type RegionLists, regionOf, type World, type WorldState } from '../state/world.ts';

function releaseRecord({ garage, tally }: World, v: number): void {
  garage.release(v);
  tally[Tally.Driving]--;
}

export function enlist(world: World, regions: readonly RegionLists[], v: number): void {
  const { list, counts } = regions[regionOf(world, world.vehicles[v + Veh.Segment])];
  list[counts[Count.Vehicles]++] = v;
}

/** Makes a trip a vehicle of a region that has a free record, at the place that its kernel has just found. */
export function setDown(
  { vehicles }: WorldState,
  own: RegionLists,
  kernel: Kernel,
  { rule }: Physics,
  trip: number,
): number {
  const v = takeFree(own);
  const gap = kernel.setDown(v, trip);
  if (rule.startMemory) vehicles[v + Veh.Memory] = rule.startMemory(gap);
  return (own.list[own.counts[Count.Vehicles]++] = v);
}

/** Puts a trip that has its route on the road. Gives its vehicle, or a refusal. */
export function insert(world: World, physics: Physics, trip: number, hasWaited: boolean): number {
  const region = world.kernel.findPlace(trip, hasWaited ? 1 : 0);
  if (region < 0) return region;
  world.garage.provide(region, 1);
  world.tally[Tally.Driving]++;
  return setDown(world, world.regions[region], world.kernel, physics, trip);
}

/** Ends a step: carries vehicles over into other regions, reads the loops, and frees the records of arrivals. */
export function finishMoves(world: World, regions: readonly RegionLists[]): void {
  const { vehicles } = world;
  for (const { handed, counts } of regions) {
    for (let i = 0; i < counts[Count.Handed]; i++) {
      const v = handed[i];
      if (vehicles[v + Veh.Segment] >= 0 && world.kernel.advance(v, ANY_REGION)) enlist(world, regions, v);
    }
  }
  world.kernel.coverLoops();
  for (const { handed, counts } of regions) {
    for (let i = 0; i < counts[Count.Handed]; i++) {
      if (vehicles[handed[i] + Veh.Segment] >= 0) continue;
      releaseRecord(world, handed[i]);
      world.tally[Tally.Arrived]++;
    }
  }
}

export function removeVehicle(world: World, regions: readonly RegionLists[], v: number): void {
  const { list, counts } = regions[regionOf(world, world.vehicles[v + Veh.Segment])];
  list[list.indexOf(v)] = list[--counts[Count.Vehicles]];
  world.kernel.endTrip(v, TripState.Removed, 0);
  // It leaves before the step that `endTrip` counts.
  world.trips[world.vehicles[v + Veh.Trip] * Trip.Size + Trip.EndStep]--;
  for (let loop = 0; loop < world.loops.length; loop += Loop.Size) {
    if (world.loops[loop + Loop.Vehicle] === v) world.loops[loop + Loop.Vehicle] = 0;
  }
  releaseRecord(world, v);
  world.tally[Tally.Removed]++;
}

/** The vehicles on the road that pass a test, in the order of their trips, which no thread count changes. */
export function vehiclesWhere(
  world: World,
  regions: readonly RegionLists[],
  test: (v: number) => boolean,
): number[] {
  const found: number[] = [];
  for (const { list, counts } of regions) {
    for (let i = 0; i < counts[Count.Vehicles]; i++) if (test(list[i])) found.push(list[i]);
  }
  return sortByTrip(world, found);
}

export function sortByTrip({ vehicles }: World, found: number[]): number[] {
  return found.sort((v, w) => vehicles[v + Veh.Trip] - vehicles[w + Veh.Trip]);
}
