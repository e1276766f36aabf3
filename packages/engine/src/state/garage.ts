import { Count, Tally, Veh } from './records.ts';
import type { RegionLists, WorldState } from './world-state.ts';

/** Further than any vehicle or connector is long, so that whatever still points at a record lets go. */
const FORGETTING_CELLS = 1 << 13;
export const RECORDS_PER_PAGE = 32;
const PAGE = RECORDS_PER_PAGE * Veh.Size;
/** A processor reads ahead, past a page's end too, and takes what it finds from other threads. So regions take many at once. */
const MOST_PAGES_AT_ONCE = 64;

export function ownerOf({ pageOwners, firstVehicle }: WorldState, v: number): number {
  return pageOwners[((v - firstVehicle) / PAGE) | 0];
}

export function takeFree({ free, counts }: RegionLists): number {
  return free[--counts[Count.Free]];
}

export function retire(vehicles: Int32Array, v: number): void {
  vehicles[v + Veh.Segment] = -1;
  vehicles[v + Veh.Odometer] += FORGETTING_CELLS;
}

/** Stocks each region with free vehicle records, from pages of its own. No result depends on where a record lies. */
export class Garage {
  private readonly pagesAtOnce: number;
  /** Per region, the free records that no other may take from it. */
  private readonly promised: Int32Array;

  constructor(private readonly world: WorldState) {
    this.promised = new Int32Array(world.regions.length);
    const share = world.pageOwners.length / (8 * world.regions.length);
    this.pagesAtOnce = world.regions.length > 1 ? Math.min(Math.ceil(share), MOST_PAGES_AT_ONCE) : 1;
  }

  /** After the records have been restored from a checkpoint. */
  findFree(): void {
    const { vehicles, firstVehicle, tally } = this.world;
    for (let v = firstVehicle; v < firstVehicle + tally[Tally.UsedVehicles] * Veh.Size; v += Veh.Size) {
      if (vehicles[v + Veh.Segment] < 0) this.release(v);
    }
  }

  /** Sees to it that a region has this many free records: from other regions, once the pages have run out. */
  provide(region: number, wanted: number): void {
    if (this.stock(region, wanted)) return;
    const { free, counts } = this.world.regions[region];
    this.world.regions.forEach((other, index) => {
      while (
        index !== region &&
        counts[Count.Free] < wanted &&
        other.counts[Count.Free] > this.promised[index]
      )
        free[counts[Count.Free]++] = takeFree(other);
    });
  }

  promise(region: number, wanted: number): void {
    this.provide(region, (this.promised[region] = wanted));
  }

  forgetPromises(): void {
    this.promised.fill(0);
  }

  release(v: number): void {
    retire(this.world.vehicles, v);
    this.takeBack(v);
  }

  /** A record that is retired. */
  takeBack(v: number): void {
    const { free, counts } = this.world.regions[ownerOf(this.world, v)];
    free[counts[Count.Free]++] = v;
  }

  /** Opens pages until a region has this many free records, and says whether there were enough. */
  stock(region: number, wanted: number): boolean {
    const { tally, firstVehicle, pageOwners, regions } = this.world;
    while (regions[region].counts[Count.Free] < wanted) {
      const first = tally[Tally.UsedVehicles] / RECORDS_PER_PAGE;
      const end = Math.min(first + this.pagesAtOnce, pageOwners.length);
      if (end === first) return false;
      pageOwners.fill(region, first, end);
      tally[Tally.UsedVehicles] = end * RECORDS_PER_PAGE;
      for (let at = end * PAGE - Veh.Size; at >= first * PAGE; at -= Veh.Size)
        this.release(firstVehicle + at);
    }
    return true;
  }
}
