// A trip that enters looks only at its own link and at those that lead to it. Where all these lie in one
// region, that region's thread can set it down.
import type { CompiledNetwork } from '@cellway/network';
import { Count, Entrant } from '../records.ts';
import type { World } from '../world.ts';
import type { Partition } from './partition.ts';

/** Per region and step; the first thread tries any more. */
export const MOST_ENTRANTS = 1 << 16;

/** Shares out a step's queues. Those of neighbouring links are tried in the same order as on one thread. */
export class Entrants {
  /** Per junction, the last round in which the first thread kept a link into it, and one out of it. */
  private readonly kept: Int32Array;
  private readonly counts: Int32Array;
  private readonly records: Int32Array;
  private round = 1;

  constructor(
    private readonly compiled: CompiledNetwork,
    private readonly world: World,
    private readonly partition: Partition,
  ) {
    this.kept = new Int32Array(2 * compiled.junctions.length);
    this.counts = new Int32Array(world.regions.length);
    this.records = new Int32Array(world.regions.length);
  }

  /**
   * The region that can try a link, or -1. The first thread goes before the regions, so the links are to be
   * asked about from the last to the first, and each be added or kept.
   */
  regionFor(link: number): number {
    const { kept, round, partition } = this;
    const from = this.compiled.linkFrom[link];
    const to = this.compiled.linkTo[link];
    const region = partition.regionOfJunction(to);
    const precedesKept = kept[2 * from] === round || kept[2 * to + 1] === round;
    const isWithin = partition.regionOfJunction(from) === region;
    return isWithin && !precedesKept && this.counts[region] < MOST_ENTRANTS ? region : -1;
  }

  keep(link: number): void {
    this.kept[2 * this.compiled.linkTo[link]] = this.kept[2 * this.compiled.linkFrom[link] + 1] = this.round;
  }

  /** Leaves a link's queue to a region. At most `most` of its trips can enter. */
  add(region: number, link: number, firstTrip: number, most: number): void {
    const { entrants } = this.world.regions[region];
    const at = this.counts[region]++ * Entrant.Size;
    entrants[at + Entrant.Link] = link;
    entrants[at + Entrant.Trip] = firstTrip;
    this.records[region] += most;
  }

  /** After the last `add`: gives each region its queues, and records enough. */
  handOut(firstFreshTrip: number): void {
    this.world.regions.forEach(({ counts }, region) => {
      counts[Count.Entrants] = this.counts[region];
      counts[Count.FirstFreshTrip] = firstFreshTrip;
      this.world.garage.promise(region, this.records[region]);
    });
  }

  /** After the step: tells each link how many trips have entered, which is now its first, and why that has not. */
  collect(hear: (link: number, entered: number, firstTrip: number, refusal: number) => void): void {
    this.world.regions.forEach(({ entrants }, region) => {
      for (let at = 0; at < this.counts[region] * Entrant.Size; at += Entrant.Size)
        hear(
          entrants[at + Entrant.Link],
          entrants[at + Entrant.Entered],
          entrants[at + Entrant.Trip],
          entrants[at + Entrant.Refusal],
        );
    });
    this.world.garage.forgetPromises();
    this.counts.fill(0);
    this.records.fill(0);
    this.round++;
  }
}
