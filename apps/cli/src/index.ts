/** The library. Every name here is a promise, so add one only when a user needs it. */
export { CheckError, InputError } from '@cellway/base';
export { addRuleSet, defineRuleSet, listRuleSets } from '@cellway/lattice';
export type { Rule, RuleSet, VehicleRun } from '@cellway/lattice';
export { addLaneRule, defineLaneRule, type LaneRule, listLaneRules, type Surroundings } from '@cellway/lanes';
export { readCounts, readDetectorSites, tidyCountsCsv } from '@cellway/formats';
export type { Count, CountFile, CountOptions, CountSet, DetectorSite } from '@cellway/formats';
export { calibrate, fitLinks, Follower, screenCounts, typicalWeekday, validate } from '@cellway/calibration';
export type {
  Calibration,
  CalibrationOptions,
  LinkFits,
  Validation,
  ValidationOptions,
} from '@cellway/calibration';
export { fitFiles, validationFiles } from '@cellway/report';
export { type ExportFormat, type ExportOptions, exportScenario } from '@cellway/scenario';
export { type Measured, Measures } from '@cellway/measures';
export { applyChanges, type Change } from '@cellway/scenario';
export { type Assignment, type AssignOptions, assignRoutes } from '@cellway/experiments';
export { draw, drawKey, Purpose, threshold } from '@cellway/base';
export { probability, wholeNumber } from '@cellway/lattice';
export {
  approximateFlows,
  createGrid,
  ElementaryRing,
  exactFlow,
  LaneRing,
  LoopDetector,
  measureGrid,
  measureHistograms,
  measureLanes,
  measureOpenRoad,
  measureOpenTasep,
  measureOrder,
  measureRing,
  measureTwoWay,
  OpenRoad,
  OpenTasep,
  openTasepTheory,
  PointDetector,
  Ring,
  sweepHere,
  TwoWayRing,
} from '@cellway/lab';
export { diagramExhibit, histogramExhibit, renderFigure, timeSpaceExhibit } from '@cellway/report';
export { addController, defineController, listControllers } from '@cellway/signals';
export type { ApproachLane, ControlledJunction, Controller } from '@cellway/signals';
export { withController } from '@cellway/scenario';
export { type EnvOptions, SignalEnv, SingleSignalEnv } from '@cellway/experiments';
export { compare, inProcessRunner, retime, sweepPoints } from '@cellway/experiments';
export type { Comparison, Estimate, Policy, RetimeOptions, Retiming, Runner } from '@cellway/experiments';
export { type Study, study, type StudyOptions } from '@cellway/experiments';
export { findPeakHour, withTurningCounts } from '@cellway/calibration';
export { withTurningVolumes } from '@cellway/scenario';
export { studyFiles } from '@cellway/report';
export { queueRunner, threadRunner } from '@cellway/experiments/node';
export { openScenario, saveScenario, type StartOptions, startSimulation } from './library.ts';
export { generateScenario, type Scenario, withTrips } from '@cellway/scenario';
export {
  type Checkpoint,
  type NewVehicle,
  readCheckpoint,
  type Redirection,
  Simulation,
  type TripEvent,
  type Summary,
  type TripResult,
} from '@cellway/engine';
