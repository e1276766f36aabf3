import { groupIndices } from '@cellway/network';
import { enlist } from '../between-steps/fleet.ts';
import type { Roads } from '../roads/roads.ts';
import { Count, Seg, SegFlag, Veh } from '../state/records.ts';
import type { RegionLists } from '../state/world-state.ts';
import type { World } from '../state/world.ts';
import { PATCHES, patchesOf } from './patches.ts';

/** What a moving vehicle costs, against one that stands. */
const MOVING_LOAD = 3;
/** A new cut costs about a step, so it waits until one region works this much longer than the mean. */
const TOLERATED_EXCESS = 0.03;
const OWN_FLAGS = (1 << SegFlag.RegionShift) - 1;

/** Cuts the map into regions of equal load, and again as the traffic shifts. No result depends on the cut. */
export class Partition {
  private readonly patchOfJunction: Int32Array;
  private readonly patchOf: Int32Array;
  private readonly members: { first: Int32Array; items: Int32Array };
  private readonly regionOf = new Int32Array(PATCHES).fill(-1);
  private readonly loads = new Float64Array(PATCHES);

  constructor(
    { compiled }: Roads,
    private readonly world: World,
    private readonly lists: readonly RegionLists[],
  ) {
    const { junctions, linkTo, movementFrom } = compiled;
    const ofJunction = (this.patchOfJunction = patchesOf(junctions));
    this.patchOf = new Int32Array(world.segments.length >> Seg.Shift).map((_, segment) => {
      const owner = world.segments[(segment << Seg.Shift) + Seg.Owner];
      return ofJunction[linkTo[segment < world.laneCount ? owner : movementFrom[owner]]];
    });
    this.members = groupIndices(this.patchOf, PATCHES);
  }

  regionOfJunction(junction: number): number {
    return this.regionOf[this.patchOfJunction[junction]];
  }

  /** Cuts anew if the regions have not been equally busy since the last call. */
  balance(): void {
    const busyUs = this.lists.map(({ counts }) => counts[Count.BusyUs]);
    for (const { counts } of this.lists) counts[Count.BusyUs] = 0;
    const meanUs = busyUs.reduce((sum, own) => sum + own) / busyUs.length;
    if (Math.max(...busyUs) > (1 + TOLERATED_EXCESS) * meanUs) this.cut(this.weigh(busyUs));
  }

  /** The first cut, by the vehicles alone. */
  begin(): void {
    this.cut(this.weigh());
  }

  private cut(total: number): void {
    const { loads, lists, world } = this;
    let [before, hasMoved] = [0, false];
    for (let patch = 0; patch < loads.length; before += loads[patch++]) {
      const region = Math.min(
        Math.floor((lists.length * (before + loads[patch] / 2)) / total),
        lists.length - 1,
      );
      if (region === this.regionOf[patch]) continue;
      this.give(patch, region);
      hasMoved = true;
    }
    if (!hasMoved) return;
    const all = lists.map(({ list, counts }) => list.slice(0, counts[Count.Vehicles]));
    for (const { counts } of lists) counts[Count.Vehicles] = 0;
    for (const own of all) for (let i = 0; i < own.length; i++) enlist(world, own[i]);
  }

  /** Shares out each region's time among its patches, by their vehicles. Gives the sum. */
  private weigh(busyUs?: number[]): number {
    const { loads, regionOf } = this;
    const { vehicles } = this.world;
    // An empty map is cut by its size.
    loads.fill(1 / loads.length);
    for (const { list, counts } of this.lists) {
      for (let i = 0; i < counts[Count.Vehicles]; i++) {
        const patch = this.patchOf[vehicles[list[i] + Veh.Segment] >> Seg.Shift];
        loads[patch] += vehicles[list[i] + Veh.Speed] > 0 ? MOVING_LOAD : 1;
      }
    }
    if (busyUs) {
      const sums = new Float64Array(busyUs.length);
      loads.forEach((load, patch) => (sums[regionOf[patch]] += load));
      loads.forEach((_, patch) => (loads[patch] *= (1 + busyUs[regionOf[patch]]) / sums[regionOf[patch]]));
    }
    return loads.reduce((sum, load) => sum + load);
  }

  private give(patch: number, region: number): void {
    const { segments } = this.world;
    const { first, items } = this.members;
    this.regionOf[patch] = region;
    for (let i = first[patch]; i < first[patch + 1]; i++) {
      const at = (items[i] << Seg.Shift) + Seg.Flags;
      segments[at] = (segments[at] & OWN_FLAGS) | (region << SegFlag.RegionShift);
    }
  }
}
