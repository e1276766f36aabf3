import type { Matrix } from './matrix.ts';
import type { Mix, VehicleType } from './vehicle-types.ts';

export interface Halt {
  link: string;
  /** Where the vehicle's front halts, from the link's start. */
  positionM: number;
  /** The kerb-side lane that it may use, unless given. */
  lane?: number;
  durationS: number;
  /** It also waits for this time of day. */
  untilS?: number;
  /** Makes it a waypoint: the vehicle does not halt, and passes from `fromM` to `positionM` no faster than this. */
  speedMs?: number;
  fromM?: number;
}

/** Where a vehicle goes, and how it enters and leaves. Many trips may share one. */
export interface Journey {
  from: string;
  to: string;
  /** Links to pass on the way, in order. */
  via?: string[];
  /** Every link from `from` to `to`. Without it the router chooses. */
  route?: string[];
  /** `best`, the default, is the freest lane of those that suit the route; `first` is at the kerb. */
  departLane?: number | 'best' | 'first' | 'random';
  /** Of the front; negative counts from the link's end. By default the vehicle just fits on the link. */
  departPositionM?: number | 'random';
  /** `max`, the default, is as fast as is safe. */
  departSpeedMs?: number | 'max';
  /** Negative counts from the link's end, which is the default. */
  arrivalPositionM?: number | 'random';
  stops?: Halt[];
  /** The driver's own, in place of one drawn from the type. */
  speedFactor?: number;
}

export interface Trip {
  id: string;
  /** Seconds from midnight. */
  departS: number;
  /** The id of a type, or of a mix to draw one from. */
  type: string;
  journey: Journey;
}

/** A trip of one seed. */
export interface Departure {
  id: string;
  /** Keys the driver's random draws. It follows from the id, so a changed scenario meets the same drivers. */
  key: number;
  departS: number;
  /** An index into the feed's types. */
  type: number;
  journey: Journey;
}

/** A stream of trips, which are named `id.0`, `id.1` and so on. */
export interface Flow {
  id: string;
  type: string;
  beginS: number;
  endS: number;
  perHour: number;
  arrivals: 'regular' | 'poisson';
  /** It stops after so many trips, if that comes before its end. */
  count?: number;
  /** Each trip draws one of them. */
  journeys: { journey: Journey; weight: number }[];
}

/** Trips whose ends are drawn: by a gravity model from all the streets, or from a table's zones. */
export interface GeneratedTrips {
  count: number;
  beginS: number;
  endS: number;
  type: string;
  /** With it, `count` is the sum of its cells. */
  matrix?: Matrix;
}

/** A sign that sends some of the drivers who pass it another way. */
export interface Diversion {
  /** A driver sees it on entering one of these, or on departing there. */
  links: string[];
  beginS: number;
  endS: number;
  /** Of the drivers who see it, those who heed it. */
  share: number;
  /** The ids of the types that it is meant for; all unless given. */
  types?: string[];
  /**
   * Those whose route has one of these take the quickest way without them. The links stay open. With no `targets`,
   * a driver bound for one of them arrives on the present link, and any other who has no way round drives on.
   */
  avoid?: string[];
  /**
   * Drawn by weight; with `avoid`, only by those who have no way round. `to` is a new destination, `route` the links
   * to follow from the present one on, and `ends` arrives on the present link. With none of them nothing changes.
   */
  targets?: { weight: number; to?: string; route?: string[]; ends?: true }[];
}

export interface Demand {
  types: VehicleType[];
  mixes: Record<string, Mix>;
  trips: Trip[];
  flows: Flow[];
  generated: GeneratedTrips[];
  /** When a trip with no route gets one: before the run on the times that drivers expect, or as it departs on current ones. */
  routing: 'in-advance' | 'at-departure';
  /** The share of drivers who look for a quicker way as they go. */
  reroutingShare: number;
  /** Trips in these periods are thinned out or multiplied. */
  scalings: { factor: number; beginS: number; endS: number }[];
  /** A trip that has waited longer than this to enter is given up, and counted as removed. */
  maxDepartDelayS?: number;
  diversions?: Diversion[];
}

export function createDemand(parts: Partial<Demand> = {}): Demand {
  return {
    types: [],
    mixes: {},
    trips: [],
    flows: [],
    generated: [],
    routing: 'in-advance',
    reroutingShare: 0,
    scalings: [],
    ...parts,
  };
}
