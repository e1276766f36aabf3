// The two figures that sum up a cloud of flows and speeds.
import { flowPerH, isSound, median } from '../counts/series.ts';
import type { Count } from '@cellway/formats';
import { KMH_PER_MS, SECONDS_PER_HOUR } from '@cellway/base';

/** One interval at one place. */
export interface DiagramPoint {
  flowPerH: number;
  speedKmh: number;
  /** From 0 to 1. */
  occupancy: number;
}

/** A mean vehicle and a loop's own length: what turns an occupancy into a density. */
const SENSED_M = 6.5;
const LIGHT_SHARE = 0.1;
const CAPACITY_QUANTILE = 0.99;
const CONGESTED_SPEED_SHARE = 0.6;
/** With fewer congested intervals than this share, the highest flow shows the demand and not the road. */
const BREAKDOWN_SHARE = 0.02;

/** The intervals that have traffic and a speed or an occupancy. Either is estimated from the other. */
export function pointsOf(counts: readonly Count[], lanes: number): DiagramPoint[] {
  return counts.filter(isSound).flatMap((count) => {
    const sensedMs = (flowPerH(count) * SENSED_M) / lanes / SECONDS_PER_HOUR;
    const speedKmh = count.speedKmh ?? (count.occupancy ? (KMH_PER_MS * sensedMs) / count.occupancy : null);
    if (count.count === 0 || !speedKmh) return [];
    return {
      flowPerH: flowPerH(count),
      speedKmh,
      occupancy: count.occupancy ?? (KMH_PER_MS * sensedMs) / speedKmh,
    };
  });
}

export function lightest(points: readonly DiagramPoint[]): DiagramPoint[] {
  return points
    .toSorted((a, b) => a.occupancy - b.occupancy)
    .slice(0, Math.max(LIGHT_SHARE * points.length, 1));
}

export function freeSpeedKmh(points: readonly DiagramPoint[]): number {
  return median(lightest(points).map(({ speedKmh }) => speedKmh));
}

export function capacityPerH(points: readonly DiagramPoint[]): number {
  return Float64Array.from(points, (point) => point.flowPerH).sort()[
    Math.floor(CAPACITY_QUANTILE * points.length)
  ];
}

export function congested(points: readonly DiagramPoint[]): DiagramPoint[] {
  const slowKmh = CONGESTED_SPEED_SHARE * freeSpeedKmh(points);
  return points.filter(({ speedKmh }) => speedKmh < slowKmh);
}

export function breaksDown(points: readonly DiagramPoint[]): boolean {
  return congested(points).length >= BREAKDOWN_SHARE * points.length;
}
