/**
 * Traffic lights.
 *
 * - group: connectors that always show the same aspect
 * - phase: groups that are green together; stage: a phase, or an amber or all-red between two
 * - plan: stages with their timings
 * - controller: decides, while the run goes on, which phase a signal shows
 */
export * from './signal.ts';
export * from './generate.ts';
export * from './compose.ts';
export * from './controller.ts';
export type { PhaseEvent, PhaseListener } from './events.ts';
export * from './lights.ts';
export { meterPlan } from './meter-plan.ts';
export { type Phase, phasesOf, withGreens } from './phases.ts';
export {
  addController,
  chooseController,
  type ControllerInfo,
  FIXED,
  listControllers,
  safetySettings,
  suits,
  checkSuits,
} from './registry.ts';
export { scheduleUnder } from './schedule.ts';
export * from './rings/index.ts';
export * from './sensors.ts';
export { type SavedSigns, type SpeedSign, SpeedSigns, speedSignValues } from './speed-signs.ts';
export * from './timing.ts';
export * from './turn-on-red.ts';
export * from './wiring.ts';
export { coordinate } from './controllers/corridors.ts';
export { type Cycle, shareGreenS } from './controllers/splits.ts';
export { websterCycleS } from './controllers/webster.ts';
