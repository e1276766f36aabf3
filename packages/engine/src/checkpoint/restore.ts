// From a checkpoint's tables to the records of a run of the same scenario and seed that has not stepped.
import type { Departure } from '@cellway/demand';
import { enlist } from '../between-steps/fleet.ts';
import { NO_ROUTE, routeLeg } from '../routes/legs.ts';
import type { Run } from '../run.ts';
import { takeFree } from '../state/garage.ts';
import { Booked } from '../state/ledger.ts';
import {
  Drive,
  FINE,
  Halt,
  Hold,
  Jct,
  LAST_LINK,
  Loop,
  Seg,
  Start,
  Tally,
  Trip,
  TripState,
  UNCOMMITTED,
  Veh,
  VehFlag,
} from '../state/records.ts';
import { forEachRow, type Row, type RunState, type Table, type Tables } from './run-state.ts';

/** Gives the place in the pool of a route of the checkpoint. */
type RouteFinder = (row: number) => number;

function restoreRoutes({ world, pool }: Run, legs: Table<'legs'>): RouteFinder {
  const first = pool.reserve(legs.movement.length);
  forEachRow(legs, ({ movement, lowestLane, highestLane }, i) => {
    world.routes[first + i] = routeLeg(movement < 0 ? LAST_LINK : movement, lowestLane, highestLane);
  });
  return (row) => (row < 0 ? row : first + row);
}

/** The demand's trips are drawn again, as far as they were planned. */
function* replayFeed({ planner }: Run, untilS: number | null): Generator<Departure, void> {
  while (!planner.feed.isOver && planner.untilS < (untilS ?? Infinity))
    yield* planner.feed.takeUntil((planner.untilS += planner.periodS));
}

function restoreTrips(run: Run, { details, tables }: RunState, routeAt: RouteFinder): void {
  const { book, dispatcher, planner, world } = run;
  const added = new Map(details.added.map(({ trip, departure }) => [trip, departure]));
  const fed = replayFeed(run, details.plannedUntilS);
  forEachRow(tables.trips, (row, trip) => {
    const departure = added.get(trip) ?? fed.next().value!;
    if (row.state === TripState.Waiting) dispatcher.enqueue(departure, routeAt(row.route));
    else {
      const slot = book.prepare(departure, NO_ROUTE);
      book.book(slot);
      const t = slot * Trip.Size;
      world.trips[t + Trip.State] = row.state;
      world.trips[t + Trip.DepartStep] = row.departStep;
      world.trips[t + Trip.Standstills] = row.standstills;
      world.trips[t + Trip.EndStep] = row.endStep;
      world.trips[t + Trip.FreeTime] = row.fineFreeTime;
      world.trips[t + Trip.Distance] = row.cells;
      if (row.state !== TripState.Driving) book.close(slot);
    }
    if (added.has(trip)) book.markAdded();
  });
  planner.batch = { departures: [...fed], routes: Int32Array.from(tables.planned.route, routeAt) };
  if (planner.batch.departures.length !== planner.batch.routes.length)
    throw new RangeError("the checkpoint's trips are not the demand's");
}

function restoreVehicle({ world, book }: Run, row: Row<'vehicles'>, route: number): void {
  const { vehicles, trips, starts, kernel, regions, tally } = world;
  const slot = book.ledger.get(row.trip, Booked.Slot);
  const [t, start, departStep] = [
    slot * Trip.Size,
    slot * Start.Size,
    trips[slot * Trip.Size + Trip.DepartStep],
  ];
  world.garage.provide(0, 1);
  const v = takeFree(regions[0]);
  kernel.putBack(v, slot, row.segment << Seg.Shift);
  // Far enough on that whatever it has passed lies within this trip's own stretch of the odometer.
  vehicles[v + Veh.Odometer] += row.cells;
  vehicles[v + Veh.EnterOdometer] = vehicles[v + Veh.Odometer] - row.cellsHere;
  vehicles[v + Veh.EnterTime] = tally[Tally.Step] * FINE - row.fineTimeHere;
  vehicles[v + Veh.Position] = row.position;
  vehicles[v + Veh.Speed] = row.speed;
  vehicles[v + Veh.Gap] = row.gap;
  vehicles[v + Veh.Wait] = row.wait;
  if (vehicles[v + Veh.Drive] === 0) vehicles[v + Veh.Memory] = row.memory;
  else vehicles[v + Veh.Drive] |= row.memory << Drive.WearinessShift;
  vehicles[v + Veh.Blocker] = row.blocker;
  vehicles[v + Veh.Route] = route;
  vehicles[v + Veh.FreeTime] = row.fineFreeTime;
  trips[t + Trip.DepartStep] = departStep;
  trips[t + Trip.HaltUntil] = row.haltUntilStep;
  trips[t + Trip.SpeedCap] = row.speedCap;
  trips[t + Trip.Pinned] = row.pinned;
  if (row.pinned) vehicles[v + Veh.Flags] |= VehFlag.Pinned;
  starts[start + Start.Arrival] = row.arrivalCell;
  if (starts[start + Start.Halt] >= 0) {
    const halt = (vehicles[v + Veh.Halt] = starts[start + Start.Halt] + row.haltsMade * Halt.Size);
    if (world.halts[halt + Halt.Link] >= 0) vehicles[v + Veh.Flags] |= VehFlag.HasHalt;
  }
  kernel.settle(v);
  vehicles[v + Veh.Flags] |= (row.speedCap >= 0 ? VehFlag.Slowed : 0) | (row.isBound ? VehFlag.Bound : 0);
  if (row.isAsleep) kernel.fallAsleep(v);
  enlist(world, v);
  tally[Tally.Driving]++;
}

function restoreSegments({ world, totals, book }: Run, { lanes, connectors, tails }: Tables): void {
  const { segments, vehicles, laneCount } = world;
  forEachRow(lanes, (row, lane) => {
    const s = lane << Seg.Shift;
    segments[s + Seg.Entered] = row.entered;
    segments[s + Seg.Left] = row.left;
    segments[s + Seg.LeftStep] = row.leftStep;
    totals.restoreLane(s, row.fineTime, row.cells);
  });
  forEachRow(connectors, (row, connector) => {
    const s = (laneCount + connector) << Seg.Shift;
    segments[s + Seg.Entered] = row.entered;
    totals.restoreConnector(s, row.fineDelay);
  });
  forEachRow(tails, (row) => {
    const [s, v] = [row.segment << Seg.Shift, book.vehicleOf(row.trip)];
    segments[s + Seg.Leaver] = v;
    segments[s + Seg.LeaverOdometer] = vehicles[v + Veh.Odometer] - row.cellsPast;
  });
}

function restoreHold({ world, book }: Run, row: Row<'holds'>): void {
  const { junctions, segments, vehicles } = world;
  const [connector, v] = [row.segment << Seg.Shift, book.vehicleOf(row.trip)];
  const j = segments[connector + Seg.Junction];
  const h = j + Jct.Size + junctions[j + Jct.Holds]++ * Hold.Size;
  junctions[h + Hold.Vehicle] = v;
  junctions[h + Hold.Connector] = connector;
  junctions[h + Hold.Odometer] = vehicles[v + Veh.Odometer] - row.cellsPast;
  junctions[h + Hold.Ticket] = row.ticket;
  junctions[h + Hold.Commit] = row.commit < 0 ? UNCOMMITTED : row.commit;
  junctions[h + Hold.Entered] = segments[connector + Seg.Entered] - row.enteredSince;
  const heldUntil = junctions[h + Hold.Odometer] + segments[connector + Seg.Cells] + vehicles[v + Veh.Length];
  vehicles[v + Veh.HeldUntil] = Math.max(vehicles[v + Veh.HeldUntil], heldUntil);
  junctions[j + Jct.LastTicket] = Math.max(junctions[j + Jct.LastTicket], row.ticket, row.commit);
}

function restoreLoop({ world: { loops, vehicles }, book }: Run, row: Row<'loops'>, loop: number): void {
  const v = row.trip < 0 ? 0 : book.vehicleOf(row.trip);
  loops[loop + Loop.Count] = row.count;
  loops[loop + Loop.SpeedSum] = row.speedSum;
  loops[loop + Loop.Covered] = row.fineCovered;
  loops[loop + Loop.Vehicle] = v;
  loops[loop + Loop.Odometer] = vehicles[v + Veh.Odometer] - row.cellsPast;
  loops[loop + Loop.Counted] = row.cellsCounted;
}

function restoreRouting({ navigator, planner, dispatcher }: Run, { details, tables }: RunState): void {
  navigator.times.heedLimits();
  navigator.times.speedsMs.set(tables.links.speedMs);
  navigator.times.movementS.set(tables.movements.timeS);
  dispatcher.sources.retryStep.set(tables.links.retryStep);
  forEachRow(tables.sources, ({ link, checkedVersion }) => {
    dispatcher.sources.list(link);
    dispatcher.checked[link] = checkedVersion;
  });
  if (details.expectedS === 0) return;
  planner.router.expected.trips.set(tables.movements.expectedTrips);
  planner.router.expected.coveredS = details.expectedS;
}

export function restoreRun(run: Run, state: RunState): void {
  const { world } = run;
  const { tables } = state;
  const details = structuredClone(state.details);
  world.tally[Tally.Step] = details.step;
  world.aspects.set(tables.lights.aspect);
  world.sinceS.set(tables.lights.sinceS);
  run.lights.restore(details.lights);
  run.restrictions.restore(details.restrictions);
  run.incidents.removals = details.incidents.removals;
  Object.assign(run.incidents.counts, details.incidents.counts);
  run.detectors.counts = details.detectorCounts;
  run.detectors.since.set(tables.detectors.sinceStep);
  restoreRouting(run, state);
  const routeAt = restoreRoutes(run, tables.legs);
  restoreTrips(run, state, routeAt);
  forEachRow(tables.queues, ({ trip }) => run.dispatcher.sendToBack(run.book.ledger.get(trip, Booked.Slot)));
  forEachRow(tables.vehicles, (row) => restoreVehicle(run, row, routeAt(row.route)));
  restoreSegments(run, tables);
  forEachRow(tables.holds, (row) => restoreHold(run, row));
  forEachRow(tables.loops, (row, loop) => restoreLoop(run, row, loop * Loop.Size));
}
