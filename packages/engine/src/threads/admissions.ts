// A trip that enters looks only at its own link and at those that lead to it. Where all these lie in one
// region, that region's thread can set it down.
import type { CompiledNetwork } from '@cellway/network';
import { Admission, Count } from '../state/records.ts';
import type { World } from '../state/world.ts';
import type { Partition } from './partition.ts';

/** Per region and step; the first thread tries any more. */
export const MOST_ADMISSIONS = 1 << 16;

/** Shares out a step's queues. Those of neighbouring links are tried in the same order as on one thread. */
export class Admissions {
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
    return isWithin && !precedesKept && this.counts[region] < MOST_ADMISSIONS ? region : -1;
  }

  keep(link: number): void {
    this.kept[2 * this.compiled.linkTo[link]] = this.kept[2 * this.compiled.linkFrom[link] + 1] = this.round;
  }

  /** Leaves a link's queue to a region. At most `most` of its trips can enter. */
  add(region: number, link: number, firstSlot: number, most: number): void {
    const { admissions } = this.world.regions[region];
    const at = this.counts[region]++ * Admission.Size;
    admissions[at + Admission.Link] = link;
    admissions[at + Admission.Slot] = firstSlot;
    this.records[region] += most;
  }

  /** After the last `add`: gives each region its queues, and records enough. */
  handOut(): void {
    this.world.regions.forEach(({ counts }, region) => {
      counts[Count.Admissions] = this.counts[region];
      this.world.garage.promise(region, this.records[region]);
    });
  }

  /** After the step: tells each link how many trips have entered, and why the next has not. */
  collect(hear: (link: number, entered: number, refusal: number) => void): void {
    this.world.regions.forEach(({ admissions }, region) => {
      for (let at = 0; at < this.counts[region] * Admission.Size; at += Admission.Size)
        hear(
          admissions[at + Admission.Link],
          admissions[at + Admission.Entered],
          admissions[at + Admission.Refusal],
        );
    });
    this.world.garage.forgetPromises();
    this.counts.fill(0);
    this.records.fill(0);
    this.round++;
  }
}
