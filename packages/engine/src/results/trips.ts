import { InputError } from '@cellway/base';
import { movementOf, movementsLeft } from '../routes/legs.ts';
import type { Run } from '../run.ts';
import { Booked } from '../state/ledger.ts';
import { FINE, Tally, Trip, TripState, Veh } from '../state/records.ts';
import { timeNowS } from '../state/world-state.ts';
import { TRIP_STATES, type TripEvent, type TripResult } from './readings.ts';

interface TripProgress {
  state: TripState;
  /** -1 for one that has not entered. */
  departStep: number;
  /** Where it has not ended, the present one. */
  endStep: number;
  freeTime: number;
  cells: number;
  standstills: number;
}

export function progressOf({ world, book: { ledger } }: Run, trip: number): TripProgress {
  const { trips, vehicles, tally } = world;
  const slot = trip < ledger.count ? ledger.get(trip, Booked.Slot) : undefined;
  if (slot === -1) {
    return {
      state: ledger.get(trip, Booked.State),
      departStep: ledger.get(trip, Booked.DepartStep),
      endStep: ledger.get(trip, Booked.EndStep),
      freeTime: ledger.get(trip, Booked.FreeTime),
      cells: ledger.get(trip, Booked.Distance),
      standstills: ledger.get(trip, Booked.Standstills),
    };
  }
  const [t, endStep] = [(slot ?? 0) * Trip.Size, tally[Tally.Step]];
  const v = slot === undefined ? 0 : trips[t + Trip.Vehicle];
  if (v === 0)
    return { state: TripState.Waiting, departStep: -1, endStep, freeTime: 0, cells: 0, standstills: 0 };
  const odometer = vehicles[v + Veh.Odometer];
  return {
    state: TripState.Driving,
    departStep: trips[t + Trip.DepartStep],
    endStep,
    freeTime:
      vehicles[v + Veh.FreeTime] +
      world.kernel.freeTimeFor(v, (odometer - vehicles[v + Veh.EnterOdometer]) | 0),
    cells: (odometer - trips[t + Trip.Distance]) | 0,
    standstills: trips[t + Trip.Standstills],
  };
}

/** The place in the planner's batch of a trip that is not yet in the ledger. Planning sooner changes no route. */
function placeInBatch({ planner, book }: Run, trip: number): number {
  const ahead = trip - book.ledger.count;
  const isPlanned = (): boolean => planner.next + ahead < planner.batch.departures.length;
  while (!isPlanned() && !planner.feed.isOver && Number.isInteger(trip)) planner.planPeriod();
  if (Number.isInteger(trip) && trip >= 0 && isPlanned()) return planner.next + ahead;
  throw new InputError(`there is no trip ${trip}; take its number from vehicles() or events()`);
}

function planOf(run: Run, trip: number): Pick<TripResult, 'vehicle' | 'type' | 'from' | 'plannedS'> {
  const { ledger, types } = run.book;
  const at = placeInBatch(run, trip);
  if (trip >= ledger.count) {
    const { id, type, journey, departS } = run.planner.batch.departures[at];
    return { vehicle: id, type: types[type].id, from: journey.from, plannedS: departS };
  }
  const from = run.roads.compiled.links[ledger.get(trip, Booked.Link)].id;
  return {
    vehicle: ledger.idOf(trip),
    type: types[ledger.get(trip, Booked.Type)].id,
    from,
    plannedS: ledger.get(trip, Booked.PlannedS),
  };
}

export function tripResult(run: Run, trip: number): TripResult {
  const { startS, stepS, cellM } = run.world;
  const { vehicle, type, from, plannedS } = planOf(run, trip);
  const { state, departStep, endStep, freeTime, cells, standstills } = progressOf(run, trip);
  const departS = departStep < 0 ? null : startS + departStep * stepS;
  const steps = departStep < 0 ? 0 : endStep - departStep;
  return {
    vehicle,
    type,
    from,
    state: TRIP_STATES[state],
    plannedS,
    departS,
    arriveS: state === TripState.Arrived ? departS! + steps * stepS : null,
    durationS: steps * stepS,
    departDelayS:
      state === TripState.Unroutable ? 0 : Math.max((departS ?? startS + endStep * stepS) - plannedS, 0),
    timeLossS: Math.max(steps - freeTime / FINE, 0) * stepS,
    routeM: cells * cellM,
    stops: standstills,
  };
}

/** Those in the ledger, and those that fell due within the last step. */
export function countDue({ planner, book, world }: Run): number {
  let next = planner.next;
  while (planner.batch.departures[next]?.departS < timeNowS(world)) next++;
  return book.ledger.count + next - planner.next;
}

export function* tripResults(run: Run): Iterable<TripResult> {
  for (let trip = 0, due = countDue(run); trip < due; trip++) yield tripResult(run, trip);
}

export function tripEvents({ journal, book: { ledger } }: Run): TripEvent[] {
  const inOrder = (trips: number[], kindOf: (trip: number) => TripEvent['kind']): TripEvent[] =>
    trips.toSorted((a, b) => a - b).map((trip) => ({ kind: kindOf(trip), vehicle: ledger.idOf(trip), trip }));
  return [
    ...inOrder(journal.last.departed, () => 'departed'),
    ...inOrder(
      journal.last.ended,
      (trip) => TRIP_STATES[ledger.get(trip, Booked.State)] as TripEvent['kind'],
    ),
  ];
}

export function linksAlong({ world, roads }: Run, first: string, route: number): string[] {
  if (route < 0) return [];
  const legs = world.routes.subarray(route, route + movementsLeft(world.routes, route));
  return [first, ...Array.from(legs, (leg) => roads.compiled.links[world.movementTo[movementOf(leg)]].id)];
}

/** The links that a trip has still to drive, or before it departs all that it plans to; none if that is not known. */
export function linksAhead(run: Run, trip: number): string[] {
  const { world, roads, book, planner } = run;
  const { from } = planOf(run, trip);
  if (trip >= book.ledger.count) return linksAlong(run, from, planner.batch.routes[placeInBatch(run, trip)]);
  const [slot, v] = [book.ledger.get(trip, Booked.Slot), book.vehicleOf(trip)];
  if (v === 0) return slot < 0 ? [] : linksAlong(run, from, world.trips[slot * Trip.Size + Trip.Route]);
  return linksAlong(run, roads.compiled.links[world.kernel.currentLink(v)].id, world.vehicles[v + Veh.Route]);
}
