// What the worker tells of the one thing that is selected.
import type { JunctionMeasures } from '@cellway/measures';
import type { TripResult } from '@cellway/engine';
import type { Control, Point, RoadClass } from '@cellway/network';
import type { SignalStatus } from '@cellway/signals';
import type { LinkTraffic } from './link-traffic.ts';

export type Selection =
  { kind: 'link' | 'junction' | 'detector'; id: string } | { kind: 'vehicle'; trip: number };

/** One vehicle at one step, in a time-space diagram. */
export const enum Trace {
  TimeS,
  Trip,
  PositionM,
  SpeedShare,
  Size,
}

export const TRACED_S = 180;

export interface LinkDetail {
  kind: 'link';
  id: string;
  name?: string;
  reverse?: string;
  roadClass: RoadClass;
  lanes: number;
  lengthM: number;
  limitKmh: number;
  bearingDeg: number;
  now: Record<keyof LinkTraffic, number>;
  /** A point per minute. */
  diagram: { densityPerLaneKm: number[]; flowPerH: number[] };
  traces: Float32Array;
}

export interface Approach {
  link: string;
  name?: string;
  bearingDeg: number;
  /** Vehicles that stand on it now. */
  queue: number;
}

export interface JunctionDetail {
  kind: 'junction';
  id: string;
  streets: string[];
  control: Control;
  approaches: Approach[];
  /** Since the start; absent until someone has come. */
  measures?: JunctionMeasures;
  /** The ways through it, in metres from its middle, each with its letter in the signal's states. */
  paths: { shape: Point[]; group?: number }[];
  signal?: SignalStatus & { id: string };
}

export interface VehicleDetail extends TripResult {
  kind: 'vehicle';
  speedKmh: number;
  linksAhead: string[];
  streetsAhead: string[];
}

export interface DetectorDetail {
  kind: 'detector';
  id: string;
  street?: string;
  /** Hourly flows at the middle of each interval. */
  counted: { timeS: number[]; flowPerH: number[] };
}

export type Detail = LinkDetail | JunctionDetail | VehicleDetail | DetectorDetail;
