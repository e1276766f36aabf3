// The vehicles on the road: their records, and the region that steps each.
import type { Kernel } from '../kernel/kernel.ts';
import type { Physics } from '../model.ts';
import { takeFree } from '../state/garage.ts';
import { Count, Seg, Veh } from '../state/records.ts';
import { type RegionLists, regionOf, type WorldState } from '../state/world-state.ts';

export function enlist(world: WorldState, v: number): void {
  const { list, counts } = world.regions[regionOf(world, world.vehicles[v + Veh.Segment])];
  list[counts[Count.Vehicles]++] = v;
}

/** Makes a trip a vehicle of a region that has a free record, at the place that its kernel has just found. */
export function setDown(
  { vehicles }: WorldState,
  own: RegionLists,
  kernel: Kernel,
  { rule }: Physics,
  slot: number,
): number {
  const v = takeFree(own);
  const gap = kernel.setDown(v, slot);
  if (rule.startMemory) vehicles[v + Veh.Memory] = rule.startMemory(gap);
  return (own.list[own.counts[Count.Vehicles]++] = v);
}

/** The vehicles on the road that pass a test, in the order of their trips, which no thread count changes. */
export function vehiclesWhere(world: WorldState, test: (v: number) => boolean = () => true): number[] {
  const found: number[] = [];
  for (const { list, counts } of world.regions) {
    for (let i = 0; i < counts[Count.Vehicles]; i++) if (test(list[i])) found.push(list[i]);
  }
  return sortByTrip(world, found);
}

export function sortByTrip({ vehicles }: WorldState, found: number[]): number[] {
  return found.sort((v, w) => vehicles[v + Veh.Trip] - vehicles[w + Veh.Trip]);
}

/** From the front of each lane to its back. */
export function* vehiclesOnLink(
  { firstLane, segments, vehicles }: WorldState,
  link: number,
): Iterable<number> {
  for (let lane = firstLane[link]; lane < firstLane[link + 1]; lane++) {
    for (let v = segments[(lane << Seg.Shift) + Seg.First]; v !== 0; v = vehicles[v + Veh.Behind]) yield v;
  }
}
