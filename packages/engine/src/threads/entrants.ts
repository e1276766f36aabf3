// A trip that enters looks only at its own link and at those that lead to it. Where nobody else tries to
// enter on any such link, the order does not matter, and its region's thread can set it down.
import type { CompiledNetwork } from '@cellway/network';
import { Count } from '../records.ts';
import type { World } from '../world.ts';
import type { Partition } from './partition.ts';

/** Per region and step; the first thread sets down any more. */
export const MOST_ENTRANTS = 4096;

export class Entrants {
  /** Per junction, the last round in which a trip tried to enter on a link into it, and on one out of it. */
  private readonly tried: Int32Array;
  private readonly counts: Int32Array;
  private readonly links: Int32Array[];
  private round = 1;

  constructor(
    private readonly compiled: CompiledNetwork,
    private readonly world: World,
    private readonly partition: Partition,
  ) {
    this.tried = new Int32Array(2 * compiled.junctions.length);
    this.counts = new Int32Array(world.regions.length);
    this.links = world.regions.map(() => new Int32Array(MOST_ENTRANTS));
  }

  /** Called for every link that is tried in a step, before any `add`. */
  expect(link: number): void {
    this.tried[2 * this.compiled.linkTo[link]] = this.tried[2 * this.compiled.linkFrom[link] + 1] =
      this.round;
  }

  /** Leaves a link's only waiting trip to its region, and says whether that could be done. */
  add(link: number, trip: number, hasWaited: boolean): boolean {
    const { tried, round, counts, compiled, world } = this;
    const to = compiled.linkTo[link];
    if (tried[2 * compiled.linkFrom[link]] === round || tried[2 * to + 1] === round) return false;
    const region = this.partition.regionOfJunction(to);
    if (counts[region] === MOST_ENTRANTS) return false;
    this.links[region][counts[region]] = link;
    world.regions[region].entrants[counts[region]++] = 2 * trip + Number(hasWaited);
    return true;
  }

  /** After the last `add`: gives each region its trips, and a record for each. */
  handOut(): void {
    this.world.regions.forEach(({ counts }, region) => {
      counts[Count.Entrants] = this.counts[region];
      this.world.garage.provide(region, this.counts[region]);
    });
  }

  /** After the step: tells each link what came of its trip. */
  collect(hear: (link: number, vehicleOrRefusal: number) => void): void {
    this.world.regions.forEach(({ entrants, counts }, region) => {
      counts[Count.Entrants] = 0;
      for (let i = 0; i < this.counts[region]; i++) hear(this.links[region][i], entrants[i]);
    });
    this.counts.fill(0);
    this.round++;
  }
}
