/**
 * Steps a network: what moves.
 *
 * - segment: a lane or a connector, a row of cells
 * - head: the vehicle nearest a segment's end; only heads look beyond it
 * - hold: a vehicle's leave to cross a junction
 * - region: the part of the map that one thread steps
 * - stage: a part of a step that all regions do at once
 */
export { DEFAULT_MODEL, type Model } from './model.ts';
export type { Frame } from './results/frame.ts';
export type { Place } from './results/places.ts';
export { summariseTrips, type Summary, type TrafficSummary } from './results/summary.ts';
export type { LinkTotals, MovementTotals } from './results/totals.ts';
export type { TripResult } from './results/trips.ts';
export { Roads } from './roads/roads.ts';
export type { DetectorCount } from './between-steps/detectors.ts';
export { type Dispatcher, NEVER_S } from './between-steps/dispatch.ts';
export type { Removal } from './between-steps/incidents.ts';
export type { Restriction, Setup } from './setup.ts';
export { type RunOptions, Simulation, type SimulationOptions } from './api/simulation.ts';
export { type Checkpoint, readCheckpoint } from './checkpoint/checkpoint-file.ts';
export { failShift, type Shift, type Threads, workShift } from './threads/crew.ts';
