import type { Frame, Simulation } from '@cellway/engine';
import type { Approaches } from './approaches.ts';
import { type SavedSpillback, Spillback } from './spillback.ts';

/** Slower than this, a vehicle is queuing. */
const QUEUING_MS = 2;
/** Percentiles are told to this length. */
const BIN_DM = 25;

export interface SavedQueues {
  samples: number;
  intervalSamples: number;
  /** Per link with a queue in the open interval: the link, the sum of its samples and the longest. */
  links: [number, number, number][];
  histograms: [movement: number, counts: number[]][];
  spillback: SavedSpillback;
}

/** A lane's queue is the road that its queuing vehicles take up, in decimetres; a link's is its longest lane's. */
export class Queues {
  /** Per link, in the open interval. */
  readonly sumDm: Float64Array;
  readonly longestDm: Int32Array;
  readonly spillback: Spillback;
  intervalSamples = 0;
  private samples = 0;
  /** Per movement that ever had a queue: samples by its length. */
  private histograms = new Map<number, number[]>();
  private readonly linkOfLane: Int32Array;
  /** Per type. */
  private readonly roomDm: Int32Array;
  private readonly laneDm: Int32Array;
  private readonly linkDm: Int32Array;
  /** Per link at the head of a queue: how much of that stands on links before it. Otherwise -1. */
  private readonly beforeDm: Int32Array;

  constructor(
    private readonly simulation: Simulation,
    approaches: Approaches,
  ) {
    const { links, firstLane } = simulation.roads.compiled;
    this.spillback = new Spillback(simulation.roads.compiled, approaches);
    this.sumDm = new Float64Array(links.length);
    [this.longestDm, this.linkDm] = [0, 1].map(() => new Int32Array(links.length));
    [this.linkOfLane, this.laneDm] = [0, 1].map(() => new Int32Array(firstLane[links.length]));
    this.beforeDm = new Int32Array(links.length).fill(-1);
    links.forEach((_, link) => this.linkOfLane.fill(link, firstLane[link], firstLane[link + 1]));
    this.roomDm = Int32Array.from(simulation.types, ({ lengthM, standstillGapM }) =>
      Math.ceil(10 * (lengthM + standstillGapM)),
    );
  }

  sample(frame: Frame): void {
    const { laneDm, linkDm, beforeDm } = this;
    const { firstLane } = this.simulation.roads.compiled;
    const links = this.measureLanes(frame);
    const ends: number[] = [];
    this.spillback.beginSample(links, this.simulation.timeS);
    for (const link of links) {
      this.sumDm[link] += linkDm[link];
      this.longestDm[link] = Math.max(this.longestDm[link], linkDm[link]);
      const end = this.spillback.trace(link, linkDm[link]);
      if (beforeDm[end] < 0) {
        ends.push(end);
        beforeDm[end] = 0;
      }
      if (end !== link) beforeDm[end] += linkDm[link];
    }
    for (const end of ends) this.countMovements(end);
    for (const end of ends) beforeDm[end] = -1;
    for (const link of links) {
      linkDm[link] = 0;
      for (let lane = firstLane[link]; lane < firstLane[link + 1]; lane++) laneDm[lane] = 0;
    }
    this.samples++;
    this.intervalSamples++;
  }

  beginInterval(): void {
    this.sumDm.fill(0);
    this.longestDm.fill(0);
    this.intervalSamples = 0;
  }

  /** The length that a movement's queue stays within for this share of the time. */
  percentileM(movement: number, share: number): number {
    const counts = this.histograms.get(movement) ?? [];
    let above = 0;
    for (let bin = counts.length - 1; bin > 0; bin--) {
      above += counts[bin];
      if (above > (1 - share) * this.samples + 1e-9) return (bin * BIN_DM) / 10;
    }
    return 0;
  }

  save(): SavedQueues {
    const links: SavedQueues['links'] = [];
    this.sumDm.forEach((sum, link) => sum > 0 && links.push([link, sum, this.longestDm[link]]));
    const histograms = structuredClone([...this.histograms]).sort(([a], [b]) => a - b);
    return {
      samples: this.samples,
      intervalSamples: this.intervalSamples,
      links,
      histograms,
      spillback: this.spillback.save(),
    };
  }

  restore({ samples, intervalSamples, links, histograms, spillback }: SavedQueues): void {
    this.spillback.restore(spillback);
    this.beginInterval();
    [this.samples, this.intervalSamples] = [samples, intervalSamples];
    for (const [link, sum, longest] of links) [this.sumDm[link], this.longestDm[link]] = [sum, longest];
    this.histograms = new Map(structuredClone(histograms));
  }

  /** Gives the links that have a queue. */
  private measureLanes({ count, speedMs, segment, type }: Frame): number[] {
    const { laneDm, linkDm, linkOfLane, roomDm } = this;
    const links: number[] = [];
    const takenDm = this.spillback.takenDm.fill(0);
    for (let i = 0; i < count; i++) {
      const lane = segment[i];
      if (lane >= laneDm.length) continue;
      takenDm[lane] += roomDm[type[i]];
      if (speedMs[i] >= QUEUING_MS) continue;
      const link = linkOfLane[lane];
      if (linkDm[link] === 0) links.push(link);
      laneDm[lane] += roomDm[type[i]];
      linkDm[link] = Math.max(linkDm[link], laneDm[lane]);
    }
    return links;
  }

  private countMovements(link: number): void {
    const { firstMovement, firstConnector, firstLane, connectors } = this.simulation.roads.compiled;
    for (let m = firstMovement[link]; m < firstMovement[link + 1]; m++) {
      let longestDm = 0;
      for (let c = firstConnector[m]; c < firstConnector[m + 1]; c++)
        longestDm = Math.max(longestDm, this.laneDm[firstLane[link] + connectors[c].fromLane]);
      const bin = Math.round((longestDm + this.beforeDm[link]) / BIN_DM);
      if (bin === 0) continue;
      let counts = this.histograms.get(m);
      if (!counts) this.histograms.set(m, (counts = []));
      while (counts.length <= bin) counts.push(0);
      counts[bin]++;
    }
  }
}
