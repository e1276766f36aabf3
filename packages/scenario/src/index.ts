/** The scenario: its file, the other inputs that become one, and the bundled ones. */
export { writeCache } from './cache/write-cache.ts';
export type { CalibrationRecord, DetectorRecord } from './calibration.ts';
export { applyChanges } from './changes/apply-changes.ts';
export type { Change } from './changes/change.ts';
export { describeChange } from './changes/describe.ts';
export { writeScenario } from './file/write-scenario.ts';
export { BUNDLED, type Bundled, generateScenario } from './generate/index.ts';
export { type LoadOptions, loadScenario, momentOf } from './load.ts';
export { findJunction, findLinks, type JunctionName, type RoadName } from './places.ts';
export { assumptionsOf, createScenario, type Scenario, withTrips } from './scenario.ts';
export { EXPORT_FORMATS, type ExportFormat, type ExportOptions, exportScenario } from './export.ts';
export { type ControllerOptions, withController } from './with-controller.ts';
export { countedTurns } from './volumes/counted-turns.ts';
export { withTurningVolumes } from './volumes/with-volumes.ts';
export { mainFile } from './main-file.ts';
export { studyExample } from './generate/study.ts';
