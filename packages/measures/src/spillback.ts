// A queue that reaches back past side streets belongs to the junction at its head.
import { type CompiledNetwork, yieldingConnectors } from '@cellway/network';
import type { Approaches } from './approaches.ts';

/** Vehicles take up this share of a lane that a queue runs through, even while it creeps. */
const FULL_SHARE = 0.45;
/** A link this short can lie within a queue and hold nobody. */
const SHORT_DM = 150;
/** The front of a queue drives off long before its back does. */
const MEMORY_S = 60;
/** Ends the search in a queue that runs in a circle. */
const MOST_LINKS = 64;

/** Per link: where its main movement leads if no light, sign or right of way holds that up, or -1. */
function unhinderedLinks(compiled: CompiledNetwork): Int32Array {
  const { connectors, firstMovement, firstConnector, movementTo } = compiled;
  const yielding = yieldingConnectors(compiled);
  return new Int32Array(compiled.links.length).map((_, link) => {
    let [main, isStraight] = [-1, false];
    for (let m = firstMovement[link]; m < firstMovement[link + 1] && !isStraight; m++) {
      const { signal, stop, turn } = connectors[firstConnector[m]];
      if (signal !== undefined || stop || turn === 'u-turn' || yielding[firstConnector[m]]) continue;
      [main, isStraight] = [movementTo[m], turn === 'straight'];
    }
    return main;
  });
}

export interface SavedSpillback {
  sums: [pair: number, sumDm: number][];
  full: [link: number, untilS: number][];
}

export class Spillback {
  /** Per lane: the road that vehicles take up in this sample, in decimetres. */
  readonly takenDm: Int32Array;
  /** Queues summed over the samples, by the approach that they stood on and the one at their head. */
  private sums = new Map<number, number>();
  /** The same where the two are one, as they mostly are. */
  private readonly ownSums: Float64Array;
  /** Per link: until when it counts as full. */
  private readonly fullUntilS: Float64Array;
  private nowS = 0;
  private readonly next: Int32Array;
  private readonly lengthDm: Int32Array;

  constructor(
    private readonly compiled: CompiledNetwork,
    private readonly approaches: Approaches,
  ) {
    this.takenDm = new Int32Array(compiled.firstLane[compiled.links.length]);
    this.ownSums = new Float64Array(compiled.links.length);
    this.fullUntilS = new Float64Array(compiled.links.length);
    this.next = unhinderedLinks(compiled);
    this.lengthDm = Int32Array.from(compiled.links.map((link) => 10 * link.lengthM));
  }

  /** Notes which of the links that have a queue are full. */
  beginSample(queuing: readonly number[], nowS: number): void {
    this.nowS = nowS;
    for (const link of queuing) if (this.isFull(link)) this.fullUntilS[link] = nowS + MEMORY_S;
  }

  /** Books a link's queue, and gives the last link of the approach at its head. */
  trace(link: number, queueDm: number): number {
    const { end } = this.approaches;
    let head = end[link];
    for (let ahead = this.next[head], i = 0; ahead >= 0 && i < MOST_LINKS; i++) {
      if (this.fullUntilS[ahead] > this.nowS) ahead = head = end[ahead];
      else if (this.lengthDm[ahead] > SHORT_DM) break;
      ahead = this.next[ahead];
    }
    const key = end[link] * end.length + head;
    if (head === end[link]) this.ownSums[head] += queueDm;
    else this.sums.set(key, (this.sums.get(key) ?? 0) + queueDm);
    return head;
  }

  /** The share of each approach's queuing that had its head at another. */
  shares(): { from: number; to: number; share: number }[] {
    const count = this.next.length;
    const pairs = this.save().sums.map(([key, sum]) => ({
      from: Math.floor(key / count),
      to: key % count,
      sum,
    }));
    const totals = new Float64Array(count);
    for (const { from, sum } of pairs) totals[from] += sum;
    return pairs
      .filter(({ from, to }) => from !== to)
      .map(({ from, to, sum }) => ({ from, to, share: sum / totals[from] }));
  }

  save(): SavedSpillback {
    const full = [...this.fullUntilS.entries()].filter(([, untilS]) => untilS > this.nowS);
    const sums = [...this.sums];
    this.ownSums.forEach((sum, link, { length }) => sum > 0 && sums.push([link * length + link, sum]));
    return { sums: sums.sort(([a], [b]) => a - b), full };
  }

  restore({ sums, full }: SavedSpillback): void {
    this.fullUntilS.fill(0);
    for (const [link, untilS] of full) this.fullUntilS[link] = untilS;
    const diagonal = this.ownSums.fill(0).length + 1;
    for (const [key, sum] of sums) if (key % diagonal === 0) this.ownSums[key / diagonal] = sum;
    this.sums = new Map(sums.filter(([key]) => key % diagonal !== 0));
  }

  private isFull(link: number): boolean {
    const { firstLane } = this.compiled;
    for (let lane = firstLane[link]; lane < firstLane[link + 1]; lane++)
      if (this.takenDm[lane] >= FULL_SHARE * this.lengthDm[link]) return true;
    return false;
  }
}
