// Totals that no heading gives away, recognised because they add up.
import { namesDirection } from './compass.ts';
import type { Count } from './count.ts';

/** A series of counts in brief. Weights that vary with the time make it add up only where every interval does. */
export interface Fingerprint {
  weighed: number;
  /** The intervals with traffic. */
  intervals: number;
}

/** Fewer could add up by chance. */
const FEWEST_INTERVALS = 4;

export function fingerprintOf(counts: readonly Count[]): Fingerprint {
  const print = { weighed: 0, intervals: 0 };
  for (const { startS, count } of counts) {
    if (!count) continue;
    print.weighed += count * (1 + (Math.imul(startS, 0x9e3779b1) >>> 22));
    print.intervals++;
  }
  return print;
}

/** The one that is the sum of all the others, of which two or more have traffic. */
export function totalAmong(prints: ReadonlyMap<string, Fingerprint>): string | undefined {
  const busy = [...prints].filter(([, { intervals }]) => intervals > 0);
  const sum = busy.reduce((total, [, { weighed }]) => total + weighed, 0);
  const found = busy.find(
    ([, { weighed, intervals }]) => intervals >= FEWEST_INTERVALS && 2 * weighed === sum,
  );
  return busy.length > 2 ? found?.[0] : undefined;
}

/** As `totalAmong`, but a direction, or a name of the same pattern as another's, is a detector whatever it counts. */
export function totalDetector(prints: ReadonlyMap<string, Fingerprint>): string | undefined {
  const total = totalAmong(prints);
  if (total === undefined || namesDirection(total.split('/').at(-1)!)) return undefined;
  const patternOf = (id: string): string => id.replace(/\d+|\b\p{L}\b/gu, '#');
  return [...prints.keys()].some((id) => id !== total && patternOf(id) === patternOf(total))
    ? undefined
    : total;
}

/** The counts whose interval is made of shorter ones with the same sum. They must be in the order of time. */
export function totalsOverTime(counts: readonly Count[]): Set<Count> {
  const finest = counts.reduce((least, { minutes }) => Math.min(least, minutes), Infinity);
  const longer = counts.filter(({ minutes }) => minutes > finest);
  if (longer.length === 0) return new Set();
  const short = new Map(
    counts.filter(({ minutes }) => minutes === finest).map(({ startS, count }) => [startS, count]),
  );
  const isTotal = ({ startS, minutes, count }: Count): boolean => {
    if (minutes > 7 * 1440) return false;
    const starts = Array.from(
      { length: Math.round(minutes / finest) },
      (_, at) => startS + Math.round(at * finest * 60),
    );
    const inside = starts.filter((one) => short.has(one));
    return inside.length > 1 && inside.reduce((sum, one) => sum + (short.get(one) ?? 0), 0) === (count ?? 0);
  };
  return new Set(longer.filter(isTotal));
}
