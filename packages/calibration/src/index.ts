/**
 * Sets measured traffic beside simulated traffic.
 *
 * - count: what one detector measured in one interval
 * - site: where a table says that a detector is
 * - loop: a placed detector with a flow for the period; survey: all of them
 * - candidate: a whole trip's route, to which the fit gives a flow
 * - lane group: movements that share lanes; fill: the share of its estimated capacity that it is given
 * - sound: measured, and not flagged by the screening
 *
 * Counts go through `screenCounts`, `addUpLanes` for the result of `placeDetectors`, and `observe`.
 */
export { addUpLanes, observe, timeInCountsS, type Observation } from './counts/observe.ts';
export { screenCounts, Screening, type ScreenedCounts } from './counts/screen.ts';
export { typicalWeekday, typicalWeekdayOf, type TypicalWeekday } from './counts/typical-weekday.ts';
export { findContradictions, type Contradiction } from './placing/contradictions.ts';
export { placeDetectors, type PlacedDetector, type Placement } from './placing/place-detectors.ts';
export { judgeFhwa2004, judgeTag, type Criterion, type Evidence } from './statistics/criteria.ts';
export { judgeFhwa2019, type DayToDayEvidence } from './statistics/day-to-day.ts';
export { geh, scoreFlows, sqv, type FlowScore, type Pair } from './statistics/measures.ts';
export { calibrate, type Calibration, type CalibrationOptions } from './calibrate.ts';
export type { Repair } from './demand/repairs.ts';
export type { DiagramPoint } from './links/diagram.ts';
export { fitLinks, type LinkFit, type LinkFitOptions, type LinkFits } from './links/fit-links.ts';
export type { HoldOut } from './survey/hold-out.ts';
export type { Measurements } from './survey/survey.ts';
export type { JourneyTime, Screenline } from './validate/other-evidence.ts';
export {
  type DetectorResult,
  validate,
  type Validation,
  type ValidationOptions,
} from './validate/validate.ts';
export { readJourneyTimes, readScreenlines } from './validate/read-evidence.ts';
export { CountStream } from './live/count-stream.ts';
export { type FollowedInterval, Follower } from './live/follower.ts';
export { hiddenTruth, simulatedCounts } from './synthetic.ts';
export { type CountedPeriod, findPeakHour, withTurningCounts } from './turning/counted-scenario.ts';
