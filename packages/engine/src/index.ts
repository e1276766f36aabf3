/**
 * Holds a run's state and steps it.
 *
 * - segment: a lane or a connector, a row of cells
 * - head: the vehicle nearest a segment's end
 * - leg: a route's step from one link to the next, with the lanes that suit it
 * - hold: a vehicle's leave to cross a junction
 * - slot: the records of a trip that waits or drives; ledger: a line for every trip that has fallen due
 * - region: the part of the map that one thread steps
 * - stage: a part of a step that all regions do at once
 */
export type { NewVehicle } from './api/commands.ts';
export { planTrips } from './api/planned-trips.ts';
export type { Frame, TripEvent, TripResult, VehicleOnLink } from './results/readings.ts';
export { type RunOptions, Simulation, type SimulationOptions } from './api/simulation.ts';
export type { DetectorCount } from './between-steps/detectors.ts';
export type { Removal } from './between-steps/incidents.ts';
export { type Checkpoint, readCheckpoint } from './checkpoint/checkpoint-file.ts';
export { DEFAULT_MODEL, impliedModelId, type Model } from './model.ts';
export type { Place } from './results/places.ts';
export { summariseTrips, type Summary, type TrafficSummary } from './results/summary.ts';
export type { LinkTotals, MovementTotals } from './results/totals.ts';
export { Roads } from './roads/roads.ts';
export type { Redirection, Restriction, Setup } from './setup.ts';
export { failShift, type Shift, type Threads, workShift } from './threads/crew.ts';
