import { movementOf, movementsLeft } from '../routes/legs.ts';
import type { Run } from '../run.ts';
import { FINE, Tally, Trip, TripState, Veh } from '../state/records.ts';
import { timeNowS } from '../state/world.ts';

const STATES = ['waiting', 'driving', 'arrived', 'unroutable', 'removed'] as const;

/** A trip that was due, as far as it has come. */
export interface TripResult {
  vehicle: string;
  type: string;
  state: (typeof STATES)[number];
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

function progressOf({ world }: Run, t: number): { steps: number; freeTime: number; cells: number } {
  const { trips, vehicles } = world;
  const v = trips[t + Trip.Vehicle];
  const steps = (v === 0 ? trips[t + Trip.EndStep] : world.tally[Tally.Step]) - trips[t + Trip.DepartStep];
  if (v === 0) return { steps, freeTime: trips[t + Trip.FreeTime], cells: trips[t + Trip.Distance] };
  const odometer = vehicles[v + Veh.Odometer];
  const here = world.kernel.freeTimeFor(v, (odometer - vehicles[v + Veh.EnterOdometer]) | 0);
  return {
    steps,
    freeTime: vehicles[v + Veh.FreeTime] + here,
    cells: (odometer - trips[t + Trip.Distance]) | 0,
  };
}

export function tripResult(run: Run, trip: number): TripResult {
  const { world, timetable } = run;
  const { id, departS: plannedS, type } = timetable.departures[trip];
  const t = trip * Trip.Size;
  const state: TripState = world.trips[t + Trip.State];
  const hasLeft = state !== TripState.Waiting && state !== TripState.Unroutable;
  const departS = hasLeft ? world.startS + world.trips[t + Trip.DepartStep] * world.stepS : null;
  const { steps, freeTime, cells } = progressOf(run, t);
  return {
    vehicle: id,
    type: timetable.types[type].id,
    state: STATES[state],
    plannedS,
    departS,
    arriveS: state === TripState.Arrived ? departS! + steps * world.stepS : null,
    durationS: steps * world.stepS,
    departDelayS: state === TripState.Unroutable ? 0 : Math.max((departS ?? timeNowS(world)) - plannedS, 0),
    timeLossS: Math.max(steps - freeTime / FINE, 0) * world.stepS,
    routeM: cells * world.cellM,
    stops: world.trips[t + Trip.Standstills],
  };
}

/** The trips that were due to depart before now. */
export function* tripResults(run: Run): Iterable<TripResult> {
  const { departures } = run.timetable;
  const nowS = timeNowS(run.world);
  for (let trip = 0; trip < departures.length && departures[trip].departS < nowS; trip++)
    yield tripResult(run, trip);
}

/** The links that a trip has still to drive, or before it departs all that it plans to; none if that is not known. */
export function linksAhead({ world, roads, timetable }: Run, trip: number): string[] {
  const { links } = roads.compiled;
  const t = trip * Trip.Size;
  const v = world.trips[t + Trip.Vehicle];
  const route = v !== 0 ? world.vehicles[v + Veh.Route] : world.trips[t + Trip.Route];
  if (route < 0 || (v === 0 && world.trips[t + Trip.State] !== TripState.Waiting)) return [];
  const rest = world.routes.subarray(route, route + movementsLeft(world.routes, route));
  const first = v !== 0 ? links[world.kernel.currentLink(v)].id : timetable.departures[trip].journey.from;
  return [first, ...Array.from(rest, (leg) => links[world.movementTo[movementOf(leg)]].id)];
}
