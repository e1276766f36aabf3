import { SECONDS_PER_HOUR } from '@cellway/base';
import type { Count } from '@cellway/formats';
import { groupBy } from '@cellway/network';

export function byDetector(counts: readonly Count[]): Map<string, Count[]> {
  return groupBy(counts, ({ detector }) => [detector]);
}

export function lengthS({ minutes }: Count): number {
  return Math.round(minutes * 60);
}

export function endS(count: Count): number {
  return count.startS + lengthS(count);
}

export function flowPerH(count: Count): number {
  return ((count.count ?? NaN) * SECONDS_PER_HOUR) / (count.minutes * 60);
}

/** Measured, and not doubted by the screening. */
export function isSound(count: Count): count is Count & { count: number } {
  return count.count !== null && !count.flag;
}

export function sumOf<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + value(item), 0);
}

/** Over the items that have a value; null if none has. */
export function weightedMean<Item>(
  items: readonly Item[],
  value: (item: Item) => number | null,
  weight: (item: Item) => number = () => 1,
): number | null {
  const known = items.filter((item) => value(item) !== null);
  const total = sumOf(known, weight);
  return total > 0 ? sumOf(known, (item) => value(item)! * weight(item)) / total : null;
}

export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
