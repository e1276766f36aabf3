// A queue that reaches back past side streets belongs to the junction at its head. One that stands at a light or a
// give-way line is that junction's own, but is caused further on while the road beyond has no room.
import { type CompiledNetwork, yieldingConnectors } from '@cellway/network';
import type { Approaches } from './approaches.ts';

/** Vehicles take up this share of a lane that a queue runs through, even while it creeps. */
const FULL_SHARE = 0.45;
/** With this share taken, a lane soon stops those who want to enter it. */
const JAMMED_SHARE = 0.65;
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
  /** These two are absent from older checkpoints. */
  jammed?: [link: number, untilS: number][];
  blocked?: [pair: number, sumDm: number][];
}

/** For this share of an approach's queuing, a movement's exit was jammed by the queue at `head`. */
export interface Blockage {
  movement: number;
  head: number;
  share: number;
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
  private readonly jammedUntilS: Float64Array;
  /** Queues summed over the samples, by a movement at their head whose exit was jammed, and that jam's own head. */
  private blocked = new Map<number, number>();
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
    this.jammedUntilS = new Float64Array(compiled.links.length);
    this.next = unhinderedLinks(compiled);
    this.lengthDm = Int32Array.from(compiled.links.map((link) => 10 * link.lengthM));
  }

  /** Notes which of the links that have a queue are full. */
  beginSample(queuing: readonly number[], nowS: number): void {
    this.nowS = nowS;
    for (const link of queuing) {
      const share = this.takenShare(link);
      if (share >= FULL_SHARE) this.fullUntilS[link] = nowS + MEMORY_S;
      if (share >= JAMMED_SHARE) this.jammedUntilS[link] = nowS + MEMORY_S;
    }
  }

  /** Books a link's queue, and gives the last link of the approach at its head. */
  trace(link: number, queueDm: number): number {
    const { end } = this.approaches;
    const head = this.headOf(link);
    const key = end[link] * end.length + head;
    if (head === end[link]) this.ownSums[head] += queueDm;
    else this.sums.set(key, (this.sums.get(key) ?? 0) + queueDm);
    this.bookBlockages(head, queueDm);
    return head;
  }

  blockages(): Blockage[] {
    const count = this.next.length;
    const totals = this.ownSums.slice();
    for (const [key, sum] of this.sums) totals[key % count] += sum;
    return [...this.blocked]
      .sort(([a], [b]) => a - b)
      .map(([key, sum]) => {
        const movement = Math.floor(key / count);
        return { movement, head: key % count, share: sum / totals[this.compiled.movementFrom[movement]] };
      });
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
    const [full, jammed] = [this.fullUntilS, this.jammedUntilS].map((timesS) =>
      [...timesS.entries()].filter(([, untilS]) => untilS > this.nowS),
    );
    const sums = [...this.sums];
    this.ownSums.forEach((sum, link, { length }) => sum > 0 && sums.push([link * length + link, sum]));
    return {
      sums: sums.sort(([a], [b]) => a - b),
      full,
      jammed,
      blocked: [...this.blocked].sort(([a], [b]) => a - b),
    };
  }

  restore({ sums, full, jammed = [], blocked }: SavedSpillback): void {
    this.blocked = new Map(blocked);
    this.jammedUntilS.fill(0);
    for (const [link, untilS] of jammed) this.jammedUntilS[link] = untilS;
    this.fullUntilS.fill(0);
    for (const [link, untilS] of full) this.fullUntilS[link] = untilS;
    const diagonal = this.ownSums.fill(0).length + 1;
    for (const [key, sum] of sums) if (key % diagonal === 0) this.ownSums[key / diagonal] = sum;
    this.sums = new Map(sums.filter(([key]) => key % diagonal !== 0));
  }

  private headOf(link: number): number {
    const { end } = this.approaches;
    let head = end[link];
    for (let ahead = this.next[head], i = 0; ahead >= 0 && i < MOST_LINKS; i++) {
      if (this.fullUntilS[ahead] > this.nowS) ahead = head = end[ahead];
      else if (this.lengthDm[ahead] > SHORT_DM) break;
      ahead = this.next[ahead];
    }
    return head;
  }

  private bookBlockages(head: number, queueDm: number): void {
    const { firstMovement, movementTo } = this.compiled;
    for (let m = firstMovement[head]; m < firstMovement[head + 1]; m++) {
      const jam = this.jamAt(movementTo[m]);
      if (jam < 0) continue;
      const key = m * this.next.length + this.headOf(jam);
      this.blocked.set(key, (this.blocked.get(key) ?? 0) + queueDm);
    }
  }

  /** The link if it is jammed, or a jammed one that only short links lead on to; otherwise -1. */
  private jamAt(exit: number): number {
    for (let link = exit, i = 0; link >= 0 && i < MOST_LINKS; link = this.next[link], i++) {
      if (this.jammedUntilS[link] > this.nowS) return link;
      if (this.lengthDm[link] > SHORT_DM) break;
    }
    return -1;
  }

  /** Of its fullest lane. */
  private takenShare(link: number): number {
    const { firstLane } = this.compiled;
    let mostDm = 0;
    for (let lane = firstLane[link]; lane < firstLane[link + 1]; lane++)
      mostDm = Math.max(mostDm, this.takenDm[lane]);
    return mostDm / this.lengthDm[link];
  }
}
