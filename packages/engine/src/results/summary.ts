import { hash32, round } from '@cellway/base';
import type { NetworkSummary } from '@cellway/network';
import type { Run } from '../run.ts';
import { Seg, Tally, Trip, TripState, Veh } from '../state/records.ts';
import type { TripResult } from './trips.ts';

export interface TrafficSummary {
  /** `demanded`, those due to depart so far, is the sum of the other five. */
  vehicles: { demanded: number } & Record<TripResult['state'], number>;
  /** Over arrived vehicles; null where there is none. */
  trips: Record<'meanDurationS' | 'meanTimeLossS' | 'meanDepartDelayS' | 'meanRouteM', number | null>;
  /** Time loss and the wait to enter, over all routable vehicles, those still driving or waiting included. */
  meanDelayS: number | null;
  /** The mean wait so far of those who have not got in. */
  meanBacklogWaitS: number | null;
}

export interface Summary extends TrafficSummary {
  network: NetworkSummary;
  performance: { vehicleUpdates: number; loadS: number; stepS: number; threads: number };
  digest: string;
}

export function summariseTrips(results: Iterable<TripResult>): TrafficSummary {
  const vehicles = { demanded: 0, arrived: 0, driving: 0, waiting: 0, unroutable: 0, removed: 0 };
  let [durationS, timeLossS, departDelayS, routeM, delayS, backlogS] = [0, 0, 0, 0, 0, 0];
  for (const trip of results) {
    vehicles.demanded++;
    vehicles[trip.state]++;
    delayS += trip.timeLossS + trip.departDelayS;
    if (trip.state === 'waiting') backlogS += trip.departDelayS;
    if (trip.state !== 'arrived') continue;
    durationS += trip.durationS;
    timeLossS += trip.timeLossS;
    departDelayS += trip.departDelayS;
    routeM += trip.routeM;
  }
  const mean = (total: number, count = vehicles.arrived): number | null =>
    count > 0 ? round(total / count, 2) : null;
  return {
    vehicles,
    trips: {
      meanDurationS: mean(durationS),
      meanTimeLossS: mean(timeLossS),
      meanDepartDelayS: mean(departDelayS),
      meanRouteM: mean(routeM),
    },
    meanDelayS: mean(delayS, vehicles.demanded - vehicles.unroutable),
    meanBacklogWaitS: mean(backlogS, vehicles.waiting),
  };
}

const OF_A_VEHICLE = [Veh.Segment, Veh.Position, Veh.Speed, Veh.Wait, Veh.Memory, Veh.FreeTime];
const OF_AN_ENDED_TRIP = [Trip.EndStep, Trip.FreeTime, Trip.Distance];

/** A hash of the state, which leaves out where in memory each thing lies. */
export function digestOf({ world }: Run): string {
  const { trips, vehicles, segments, tally } = world;
  let [high, low] = [tally[Tally.Step], 0];
  const add = (value: number): void => {
    low = hash32(low ^ value) + 1;
    high = hash32(high + low);
  };
  for (let t = 0; t < tally[Tally.NextTrip] * Trip.Size; t += Trip.Size) {
    add(trips[t + Trip.State]);
    add(trips[t + Trip.DepartStep]);
    if (trips[t + Trip.State] !== TripState.Driving)
      for (const field of OF_AN_ENDED_TRIP) add(trips[t + field]);
    else for (const field of OF_A_VEHICLE) add(vehicles[trips[t + Trip.Vehicle] + field]);
  }
  for (let s = 0; s < segments.length; s += Seg.Size) add(segments[s + Seg.Entered]);
  world.aspects.forEach(add);
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}
