import { SECONDS_PER_DAY, SECONDS_PER_HOUR } from '@cellway/base';
import type { Count } from '@cellway/formats';
import { endS } from '../counts/series.ts';

export const QUARTER_S = 900;

/** One junction's vehicles over time, all its movements together. */
export class JunctionTraffic {
  readonly startsS: number[];
  private readonly intervals: Map<number, { endS: number; vehicles: number }> = new Map();
  private readonly days: Set<number>;

  constructor(counts: readonly Count[]) {
    for (const count of counts) {
      if (count.count === null) continue;
      const vehicles = (this.intervals.get(count.startS)?.vehicles ?? 0) + count.count;
      this.intervals.set(count.startS, { endS: endS(count), vehicles });
    }
    this.startsS = [...this.intervals.keys()].sort((a, b) => a - b);
    this.days = new Set(this.startsS.map((startS) => Math.floor(startS / SECONDS_PER_DAY)));
  }

  /** An interval that juts out of the period counts in proportion. */
  vehicles(fromS: number, toS: number): number {
    const { startsS, intervals } = this;
    let [low, high] = [0, startsS.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (intervals.get(startsS[middle])!.endS <= fromS) low = middle + 1;
      else high = middle;
    }
    let vehicles = 0;
    for (let i = low; startsS[i] < toS; i++) {
      const { endS: untilS, vehicles: all } = intervals.get(startsS[i])!;
      vehicles += (all * (Math.min(untilS, toS) - Math.max(startsS[i], fromS))) / (untilS - startsS[i]);
    }
    return vehicles;
  }

  /** Junctions are often counted on different days. One that was not counted on the period's gives its nearest. */
  shiftS(fromS: number): number {
    const day = Math.floor(fromS / SECONDS_PER_DAY);
    if (this.days.has(day) || this.days.size === 0) return 0;
    const nearest = [...this.days].reduce((best, one) =>
      Math.abs(one - day) < Math.abs(best - day) ? one : best,
    );
    return (nearest - day) * SECONDS_PER_DAY;
  }
}

/** The start of the hour with the most vehicles at all these junctions together, within the bounds. */
export function peakHourS(
  junctions: readonly JunctionTraffic[],
  fromS: number,
  toS: number,
): number | undefined {
  const startsS = [...new Set(junctions.flatMap((junction) => junction.startsS))].sort((a, b) => a - b);
  let [peakS, most]: [number | undefined, number] = [undefined, 0];
  const within = startsS.filter((one) => one >= fromS && one + SECONDS_PER_HOUR <= toS);
  // A peak hour is made of the clock's quarters, even where the counts are by the minute.
  const onQuarters = within.filter((one) => one % QUARTER_S === 0);
  for (const startS of onQuarters.length > 0 ? onQuarters : within) {
    let vehicles = 0;
    for (const junction of junctions) {
      const ownS = startS + junction.shiftS(startS);
      vehicles += junction.vehicles(ownS, ownS + SECONDS_PER_HOUR);
    }
    if (vehicles > most) [peakS, most] = [startS, vehicles];
  }
  return peakS;
}
