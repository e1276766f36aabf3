/**
 * The rule sets, and the SIMD kernel of a ring.
 *
 * - rule set: a published model of how a vehicle picks its next speed
 * - rule: a rule set with its parameters filled in
 */
export { RingKernel, type RingView } from './kernel/ring-kernel.ts';
export * from './parameters.ts';
export * from './registry.ts';
export * from './rule-set.ts';
export * from './rules/elementary.ts';
export { TASEP_ORDERS } from './rules/tasep.ts';
export { abilitiesOf, CAR_RATES, type Rates } from './rules/street.ts';
export * from './street/index.ts';
