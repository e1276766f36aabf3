/**
 * The dual-ring controller of the NEMA standard.
 *
 * - ring: phases that are timed one after another; barrier: a point that all rings cross together
 * - split: a phase's share of the cycle, with its amber and all-red
 * - call: a vehicle on a loop, a walker at a button, or a recall, asking for a phase
 * - yield point, force-off: where in the cycle the green of a coordinated phase ends, and that of any other
 * - pattern: the timings for a part of the day
 */
export { ringsOfPlan, stopLineLoops, USUAL_RING_TIMING } from './from-plan.ts';
export { ringSignal } from './ring-signal.ts';
export * from './rings.ts';
export { type RingCycle, ringCycle, type Slot } from './cycle.ts';
