import { round } from '@cellway/base';
import type { NetworkSummary } from '@cellway/network';
import type { TripResult } from './readings.ts';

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
  /** The steps in which a driver braked harder than its type does by choice; null under a rule set that brakes at once. */
  emergencyStops: number | null;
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
