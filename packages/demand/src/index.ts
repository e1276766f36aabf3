/**
 * Who wants to drive where, and when.
 *
 * - journey: where a vehicle goes; trip: one vehicle's journey at one time; flow: a stream of trips
 * - feed: one seed's trips, drawn as their times come near
 * - halt: a pause on a route, as at a bus stop; a journey lists them under `stops`
 * - source, sink: where vehicles enter and leave the network
 * - zone: links where trips begin and end; matrix: an origin-destination table of trips between zones
 * - mix: shares of vehicle types
 */
export * from './demand.ts';
export * from './driver.ts';
export * from './feed.ts';
export { busyTripsPerHour, Gravity } from './gravity.ts';
export { type Matrix, MATRIX_ARRIVALS, type MatrixCell, type Zone } from './matrix.ts';
export { listedJourneys, type Outlook } from './outlook.ts';
export { Reach } from './reach.ts';
export { Sources } from './sources.ts';
export * from './street/index.ts';
export { departureOf } from './streams.ts';
export { pickWeighted } from './type-picker.ts';
export * from './turning.ts';
export * from './vehicle-types.ts';
export { ZoneEnds } from './zone-ends.ts';
export * from './volumes/index.ts';
