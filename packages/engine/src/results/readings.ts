// What a simulation tells those who watch it.
import type { Point, VehicleClass } from '@cellway/network';
import type { Place } from './places.ts';

export const TRIP_STATES = ['waiting', 'driving', 'arrived', 'unroutable', 'removed'] as const;

/** A trip that was due, as far as it has come. */
export interface TripResult {
  vehicle: string;
  type: string;
  /** The link that it starts on. */
  from: string;
  state: (typeof TRIP_STATES)[number];
  plannedS: number;
  /** Null until it has happened. */
  departS: number | null;
  arriveS: number | null;
  /** On the road so far. */
  durationS: number;
  /** The wait to enter, so far. */
  departDelayS: number;
  /** Against the driver's own free speed. */
  timeLossS: number;
  routeM: number;
  /** Times that it came to a standstill. */
  stops: number;
}

export interface TripEvent {
  kind: 'departed' | 'arrived' | 'unroutable' | 'removed';
  vehicle: string;
  /** Its number, which `trip` takes. */
  trip: number;
}

/** A vehicle on a link. */
export interface VehicleOnLink {
  vehicle: string;
  lane: number;
  /** Of its front, from the link's start. */
  positionM: number;
  speedMs: number;
  hasStopsLeft: boolean;
}

/** Over all trips since the start. */
export interface TravelTotals {
  vehicleM: number;
  vehicleS: number;
  arrived: number;
  /** Now. */
  waiting: number;
}

/** Something that a vehicle uses or gives off, per second. */
export type MotionRate = (vehicleClass: VehicleClass, speedMs: number, accelerationMs2: number) => number;

/** The vehicles on the road now, one entry each, in no set order. The next reading overwrites it. */
export interface Frame {
  count: number;
  /** Trips are numbered from 0 as they fall due. */
  trip: Int32Array;
  /** An index into the simulation's `types`. */
  type: Int32Array;
  /** A lane, numbered as in the compiled network, or a connector, numbered on from the last lane. */
  segment: Int32Array;
  /** Of the front. */
  positionM: Float64Array;
  speedMs: Float64Array;
  /** The body alone. */
  lengthM: Float64Array;
  /** Since it departed. */
  drivenM: Float64Array;
  placeOf(segment: number): Place;
  /** Where an entry's front is on the map, and the way that it faces. */
  locate(entry: number): { point: Point; heading: Point };
}
