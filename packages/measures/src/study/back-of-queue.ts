// A lane group's queue is the distance from the stop line to the back of its last standing vehicle. At a signal it is
// taken once a cycle, at its longest; elsewhere every few seconds.
import { sum } from '@cellway/base';
import type { StudyLayout } from './layout.ts';

const SAMPLE_S = 5;
/** A vehicle that stands this far behind a queue, or less, is part of it. */
const JOINING_M = 60;
/** How long an approach remembers its longest queue. */
const MEMORY_S = 150;
/** A car with its gap. */
const SPACING_M = 7.5;
/** A bay counts as full for this long after its queue has begun to move. */
const DRAINING_S = 15;

/** Per lane group. */
export interface QueueMeasures {
  meanM: Float64Array;
  p95M: Float64Array;
  /** Shares of the time with a turning vehicle standing outside its bay: as that was full, or was out of reach. */
  overflow: Float64Array;
  blocked: Float64Array;
}

function percentile(sorted: readonly number[], zeros: number, share: number): number {
  const at = (i: number): number => sorted[Math.min(i - zeros, sorted.length - 1)] ?? 0;
  const place = share * (zeros + sorted.length - 1);
  return at(Math.floor(place)) + (place % 1) * (at(Math.ceil(place)) - at(Math.floor(place)));
}

export class BackOfQueue {
  /** Per link, the longest queue of this spell of memory and of the one before. */
  private recentM: Float64Array;
  private earlierM: Float64Array;
  private forgetS = -Infinity;
  private sampleS = -Infinity;
  private samples = 0;
  /** Per group. */
  private readonly storageM: Float64Array;
  private readonly isLit: boolean[];
  /** The group of the same approach that keeps to the road, or -1. */
  private readonly through: number[];
  private readonly longestM: Float64Array;
  private readonly fullAtS: Float64Array;
  private readonly outsideAtS: Float64Array;
  private readonly overflows: Float64Array;
  private readonly blocks: Float64Array;
  private readonly taken: { timeS: number; lengthM: number }[][];
  /** The times at which vehicles began and ceased to wait outside the network. */
  private readonly waits = new Map<number, [fromS: number, toS: number][]>();
  private timeS = 0;
  private isMeasured = false;
  private isSurvey = false;

  constructor(private readonly layout: StudyLayout) {
    const { groups, turns, compiled } = layout;
    [this.recentM, this.earlierM] = [0, 1].map(() => new Float64Array(compiled.links.length));
    [this.longestM, this.overflows, this.blocks] = [0, 1, 2].map(() => new Float64Array(groups.length));
    [this.fullAtS, this.outsideAtS] = [0, 1].map(() => new Float64Array(groups.length).fill(-Infinity));
    this.storageM = Float64Array.from(groups, ([turn]) => turns[turn].storageM ?? Infinity);
    this.isLit = groups.map((own) => own.some((turn) => turns[turn].control === 'signal'));
    const open = new Map(
      turns.filter(({ storageM }) => storageM === null).map((one) => [one.approach, one.group]),
    );
    for (const { approach, group, turn } of turns) if (turn === 'straight') open.set(approach, group);
    this.through = groups.map(([turn]) => open.get(turns[turn].approach) ?? -1);
    this.taken = groups.map(() => []);
  }

  /** Before a step's vehicles. True asks for all that stand; otherwise those that have just come to a halt will do. */
  beginStep(timeS: number, isMeasured: boolean): boolean {
    this.timeS = timeS;
    this.isMeasured = isMeasured;
    this.isSurvey = timeS >= this.sampleS;
    if (timeS >= this.forgetS) {
      [this.earlierM, this.recentM, this.forgetS] = [this.recentM, this.earlierM.fill(0), timeS + MEMORY_S];
    }
    if (!this.isSurvey) return false;
    this.sampleS = timeS + SAMPLE_S;
    this.samples += Number(isMeasured);
    for (let group = 0; group < this.isLit.length; group++)
      if (!this.isLit[group] && this.longestM[group] > 0) this.take(group);
    return true;
  }

  /** How far from its stop line a vehicle may stand and be in an approach's queue. */
  reachM(approach: number): number {
    return Math.max(this.recentM[approach], this.earlierM[approach]) + JOINING_M;
  }

  /** A vehicle stands with its front and its back so far before the stop line. */
  stand(turn: number, frontM: number, backM: number): void {
    const { approach, group } = this.layout.turns[turn];
    const { storageM, longestM, timeS } = this;
    this.recentM[approach] = Math.max(this.recentM[approach], backM);
    const isOutside = frontM >= storageM[group];
    if (!isOutside && backM > storageM[group] - SPACING_M) this.fullAtS[group] = timeS;
    const isFull = timeS - this.fullAtS[group] < DRAINING_S;
    if (isOutside && this.isSurvey && this.isMeasured && this.outsideAtS[group] < timeS) {
      this.outsideAtS[group] = timeS;
      (isFull ? this.overflows : this.blocks)[group]++;
    }
    if (!isOutside || isFull) longestM[group] = Math.max(longestM[group], backM);
    const through = this.through[group];
    if (isOutside && through >= 0) longestM[through] = Math.max(longestM[through], backM);
  }

  /** A turn's green has ended. */
  endCycle(turn: number): void {
    const { turns, groups } = this.layout;
    const own = groups[turns[turn].group].filter((one) => turns[one].control === 'signal');
    if (turn === (own.find((one) => turns[one].turn === 'straight') ?? own.at(-1)))
      this.take(turns[turn].group);
  }

  /** Those who cannot enter lengthen the queue. */
  addWait(turn: number, fromS: number, toS: number): void {
    const { group } = this.layout.turns[turn];
    if (!this.waits.has(group)) this.waits.set(group, []);
    this.waits.get(group)!.push([fromS, toS]);
  }

  finish(): QueueMeasures {
    const [meanM, p95M] = [0, 1].map(() => new Float64Array(this.taken.length));
    this.taken.forEach((taken, group) => {
      if (taken.length === 0 && this.longestM[group] > 0) this.take(group);
      const lengthsM = this.withWaiting(group).sort((a, b) => a - b);
      const zeros = this.isLit[group] ? 0 : Math.max(this.samples - taken.length, 0);
      meanM[group] = sum(lengthsM) / (zeros + taken.length || 1);
      p95M[group] = taken.length > 0 ? percentile(lengthsM, zeros, 0.95) : 0;
    });
    const share = (counts: Float64Array): Float64Array => counts.map((count) => count / (this.samples || 1));
    return { meanM, p95M, overflow: share(this.overflows), blocked: share(this.blocks) };
  }

  private take(group: number): void {
    if (this.isMeasured) this.taken[group].push({ timeS: this.timeS, lengthM: this.longestM[group] });
    this.longestM[group] = 0;
  }

  private withWaiting(group: number): number[] {
    const { groups, turns } = this.layout;
    const waits = this.waits.get(group) ?? [];
    const [fromS, toS] = [0, 1].map((end) => Float64Array.from(waits, (wait) => wait[end]).sort());
    const lanes = new Set(groups[group].flatMap((turn) => turns[turn].lanes)).size;
    let [come, gone] = [0, 0];
    return this.taken[group].map(({ timeS, lengthM }) => {
      while (fromS[come] <= timeS) come++;
      while (toS[gone] < timeS) gone++;
      // Behind a short queue they wait for a gap, or behind another turn's vehicles.
      const reachesOut = lengthM >= Math.min(this.storageM[group], JOINING_M) || come - gone > 4 * lanes;
      return lengthM + (reachesOut ? ((come - gone) * SPACING_M) / lanes : 0);
    });
  }
}
