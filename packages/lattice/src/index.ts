/**
 * The lattice: its units, random numbers and rule sets, and the few basics that every package shares.
 *
 * - cell, step: the units of length and time
 * - rule set: a published model of how a vehicle picks its next speed
 * - rule: a rule set with its parameters filled in
 */
export * from './arithmetic.ts';
export * from './errors.ts';
export { allocateMemory } from './kernel/memory.ts';
export { RingKernel, type RingView } from './kernel/ring-kernel.ts';
export * from './notices.ts';
export * from './parameters.ts';
export * from './portable-math.ts';
export * from './random.ts';
export * from './registry.ts';
export * from './rule-set.ts';
export * from './units.ts';
export * from './rules/elementary.ts';
export { TASEP_ORDERS } from './rules/tasep.ts';
