/**
 * Watches a run through its public readings, for what engineers report.
 *
 * - approach: the links that lead to a stop line with nothing between them that holds traffic up
 * - reading: the running totals at one time, or their growth between two
 */
export type { JunctionMeasures, LevelOfService, MovementMeasures } from './junctions.ts';
export type { LinkInterval } from './link-intervals.ts';
export {
  type MeasureOptions,
  type Measured,
  type MeasurePlan,
  Measures,
  type SavedMeasures,
} from './measures.ts';
export { type NamedRoute, routeLine } from './route-line.ts';
export type { RouteTime } from './route-times.ts';
export type { SpeedContour } from './speed-contour.ts';
export type { NetworkInterval, Travel } from './travel.ts';
export * from './study/index.ts';
