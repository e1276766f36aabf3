import { Count, Loop, Seg, SegFlag, Tally, Trip, Veh } from '../records.ts';
import type { WorldState } from '../world.ts';

/** Further than any vehicle or connector is long, so that whatever still points at a record lets go. */
const FORGETTING_CELLS = 1 << 13;
export const RECORDS_PER_PAGE = 32;
const PAGE = RECORDS_PER_PAGE * Veh.Size;
/** A processor reads ahead, past a page's end too, and takes what it finds from other threads. So regions take many at once. */
const MOST_PAGES_AT_ONCE = 64;

/** Hands out vehicle records, each region's from pages of its own. No result depends on where a record lies. */
export class Garage {
  /** Per region, the first of its free records, which are chained by `Veh.Behind`. */
  private readonly firstFree: Int32Array;
  private readonly pageOwner: Uint8Array;
  private readonly pagesAtOnce: number;

  constructor(
    private readonly world: Pick<
      WorldState,
      'vehicles' | 'firstVehicle' | 'tally' | 'segments' | 'trips' | 'loops' | 'regions'
    >,
  ) {
    this.firstFree = new Int32Array(world.regions.length);
    this.pageOwner = new Uint8Array(Math.floor((world.vehicles.length - world.firstVehicle) / PAGE));
    const share = this.pageOwner.length / (8 * world.regions.length);
    this.pagesAtOnce = world.regions.length > 1 ? Math.min(Math.ceil(share), MOST_PAGES_AT_ONCE) : 1;
  }

  /** After the records have been restored from a checkpoint. */
  findFree(): void {
    const { vehicles, firstVehicle, tally } = this.world;
    for (let v = firstVehicle; v < firstVehicle + tally[Tally.UsedVehicles] * Veh.Size; v += Veh.Size) {
      if (vehicles[v + Veh.Segment] < 0) this.release(v);
    }
  }

  /** A record with nothing in it but its odometer. */
  take(region: number): number {
    const { vehicles } = this.world;
    const owner = this.hasRoom(region) ? region : this.firstFree.findIndex((v) => v !== 0);
    const v = this.firstFree[owner];
    const odometer = vehicles[v + Veh.Odometer];
    this.firstFree[owner] = vehicles[v + Veh.Behind];
    vehicles.fill(0, v, v + Veh.Size);
    vehicles[v + Veh.Odometer] = odometer;
    return v;
  }

  release(v: number): void {
    const { vehicles } = this.world;
    vehicles[v + Veh.Segment] = -1;
    vehicles[v + Veh.Odometer] += FORGETTING_CELLS;
    vehicles[v + Veh.Behind] = this.firstFree[this.ownerOf(v)];
    this.firstFree[this.ownerOf(v)] = v;
  }

  /** Moves the records of vehicles that have crossed into another region to that one's pages. */
  rehouse(): void {
    const { loops, regions } = this.world;
    const onLoops = new Set(loops.filter((_, at) => at % Loop.Size === Loop.Vehicle));
    regions.forEach(({ list, counts }, region) => {
      for (let i = 0; i < counts[Count.Vehicles]; i++) {
        const v = list[i];
        if (this.ownerOf(v) !== region && this.isClear(v) && !onLoops.has(v) && this.hasRoom(region))
          list[i] = this.move(v, this.take(region));
      }
    });
  }

  private ownerOf(v: number): number {
    return this.pageOwner[Math.floor((v - this.world.firstVehicle) / PAGE)];
  }

  /** Opens new pages for a region that has no free record, if any are left. */
  private hasRoom(region: number): boolean {
    if (this.firstFree[region] !== 0) return true;
    const { tally, firstVehicle } = this.world;
    const first = tally[Tally.UsedVehicles] / RECORDS_PER_PAGE;
    const end = Math.min(first + this.pagesAtOnce, this.pageOwner.length);
    this.pageOwner.fill(region, first, end);
    tally[Tally.UsedVehicles] = end * RECORDS_PER_PAGE;
    for (let at = end * PAGE - Veh.Size; at >= first * PAGE; at -= Veh.Size) this.release(firstVehicle + at);
    return end > first;
  }

  /** Wholly on one lane, so that no junction or earlier segment still needs to find it. */
  private isClear(v: number): boolean {
    const { vehicles, segments } = this.world;
    const driven = (vehicles[v + Veh.Odometer] - vehicles[v + Veh.EnterOdometer]) | 0;
    return (
      !(segments[vehicles[v + Veh.Segment] + Seg.Flags] & SegFlag.Connector) &&
      driven >= vehicles[v + Veh.Length]
    );
  }

  private move(v: number, to: number): number {
    const { vehicles, segments, trips } = this.world;
    const shift = vehicles[to + Veh.Odometer] - vehicles[v + Veh.Odometer];
    const [s, ahead, behind] = [vehicles[v + Veh.Segment], vehicles[v + Veh.Ahead], vehicles[v + Veh.Behind]];
    const trip = vehicles[v + Veh.Trip] * Trip.Size;
    vehicles.copyWithin(to, v, v + Veh.Size);
    vehicles[to + Veh.Odometer] += shift;
    vehicles[to + Veh.EnterOdometer] += shift;
    trips[trip + Trip.Distance] += shift;
    trips[trip + Trip.Vehicle] = to;
    if (ahead !== 0) vehicles[ahead + Veh.Behind] = to;
    else segments[s + Seg.First] = to;
    if (behind !== 0) vehicles[behind + Veh.Ahead] = to;
    else segments[s + Seg.Last] = to;
    this.release(v);
    return to;
  }
}
