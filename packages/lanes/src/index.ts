/**
 * Every lane-change, merge and gap decision, of the lab and of the street, as a pure function of numbers.
 *
 * - lane rule: a published rule for changing lanes to go faster
 * - outward: toward the overtaking side, away from the kerb
 */
export * from './gap-acceptance.ts';
export { habitsOf } from './habits-of.ts';
export { LaneForesight } from './lane-foresight.ts';
export * from './lane-rule.ts';
export * from './registry.ts';
export * from './rules/simon-gutowitz.ts';
export * from './street/index.ts';
