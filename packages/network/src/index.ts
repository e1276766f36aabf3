/**
 * The road network: what stands still.
 *
 * - link: a road in one direction between two junctions; it has lanes
 * - connector: a path through a junction from one lane to another
 * - movement: all connectors from one link to another, a turn
 * - conflict: two connectors that cross or merge, with who yields
 * - street: a centre line as a map draws it, before it becomes one or two links
 * - outward: away from the kerb; left in right-hand traffic
 */
export { buildNetwork } from './build/build-network.ts';
export { findConflicts } from './build/conflicts.ts';
export { connectJunction, controlJunction, type Movement, movementsOf } from './build/connect.ts';
export { hopsFrom } from './build/joined-signals.ts';
export { areOpposing, FACING_ROUND_BEND_DEG } from './build/priority.ts';
export { type Road, Sketch } from './build/sketch.ts';
export * from './build/street-map.ts';
export * from './compile.ts';
export * from './detector.ts';
export * from './edit/index.ts';
export * from './geometry.ts';
export * from './model.ts';
export * from './motorway.ts';
export * from './named-turns.ts';
export * from './projection.ts';
export type { Metric } from './routing/metric.ts';
export * from './routing/router.ts';
export * from './routing/travel-times.ts';
export * from './routing/turn-graph.ts';
export * from './shapes.ts';
export * from './statistics.ts';
