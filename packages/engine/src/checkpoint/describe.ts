// From a run's records to a checkpoint's tables.
import { vehiclesWhere } from '../between-steps/fleet.ts';
import { progressOf } from '../results/trips.ts';
import type { Run } from '../run.ts';
import { Booked } from '../state/ledger.ts';
import {
  Drive,
  Halt,
  Hold,
  Jct,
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
import { timeHere, type WorldState } from '../state/world-state.ts';
import { RouteCopier } from './route-copier.ts';
import {
  type Legacy,
  type RunDetails,
  type RunState,
  type Table,
  tableOf,
  type Tables,
} from './run-state.ts';

/** A retired record has no trip. */
function tripAt({ vehicles }: WorldState, v: number): number {
  return v !== 0 && vehicles[v + Veh.Segment] >= 0 ? vehicles[v + Veh.Trip] : -1;
}

function cellsPast({ vehicles }: WorldState, v: number, odometer: number): number {
  return v === 0 ? 0 : (vehicles[v + Veh.Odometer] - odometer) | 0;
}

function describeTrips(run: Run, routes: RouteCopier): Table<'trips'> {
  const { ledger } = run.book;
  return tableOf('trips', ledger.count, (trip: number) => {
    const { state, departStep, endStep, freeTime, cells, standstills } = progressOf(run, trip);
    const at = ledger.get(trip, Booked.Slot) * Trip.Size + Trip.Route;
    const route = state === TripState.Waiting ? routes.rowOf(run.world.trips[at]) : -1;
    return { state, route, departStep, standstills, endStep, fineFreeTime: freeTime, cells };
  });
}

function describeVehicles(world: WorldState, routes: RouteCopier): Table<'vehicles'> {
  const { vehicles, trips, starts } = world;
  const inOrder = vehiclesWhere(world).sort(
    (v, w) =>
      vehicles[v + Veh.Segment] - vehicles[w + Veh.Segment] ||
      vehicles[w + Veh.Position] - vehicles[v + Veh.Position],
  );
  return tableOf('vehicles', inOrder, (v) => {
    const [t, start] = [vehicles[v + Veh.Slot] * Trip.Size, vehicles[v + Veh.Slot] * Start.Size];
    const [flags, firstHalt] = [vehicles[v + Veh.Flags], starts[start + Start.Halt]];
    return {
      trip: vehicles[v + Veh.Trip],
      segment: vehicles[v + Veh.Segment] >> Seg.Shift,
      position: vehicles[v + Veh.Position],
      speed: vehicles[v + Veh.Speed],
      gap: vehicles[v + Veh.Gap],
      wait: vehicles[v + Veh.Wait],
      memory: vehicles[v + Veh.Memory] + (vehicles[v + Veh.Drive] >>> Drive.WearinessShift),
      blocker: vehicles[v + Veh.Blocker],
      route: routes.rowOf(vehicles[v + Veh.Route]),
      arrivalCell: starts[start + Start.Arrival],
      cells: cellsPast(world, v, trips[t + Trip.Distance]),
      cellsHere: cellsPast(world, v, vehicles[v + Veh.EnterOdometer]),
      fineTimeHere: timeHere(world, v),
      fineFreeTime: vehicles[v + Veh.FreeTime],
      haltsMade: firstHalt < 0 ? 0 : (vehicles[v + Veh.Halt] - firstHalt) / Halt.Size,
      haltUntilStep: trips[t + Trip.HaltUntil],
      speedCap: flags & VehFlag.Slowed ? trips[t + Trip.SpeedCap] : -1,
      pinned: flags & VehFlag.Pinned ? trips[t + Trip.Pinned] : 0,
      isBound: Number((flags & VehFlag.Bound) !== 0),
      isAsleep: Number((flags & VehFlag.Asleep) !== 0),
    };
  });
}

function describeSegments({ world, totals }: Run): Pick<Tables, 'lanes' | 'connectors' | 'tails'> {
  const { segments, laneCount } = world;
  const all = new Int32Array(segments.length >> Seg.Shift).map((_, i) => i << Seg.Shift);
  const tailed = all.filter(
    (s) => tripAt(world, segments[s + Seg.Leaver]) >= 0 && world.kernel.overhang(s) > 0,
  );
  return {
    lanes: tableOf('lanes', all.subarray(0, laneCount), (s) => ({
      entered: segments[s + Seg.Entered],
      left: segments[s + Seg.Left],
      leftStep: segments[s + Seg.LeftStep],
      fineTime: totals.timeOn(s),
      cells: totals.cellsOn(s),
    })),
    connectors: tableOf('connectors', all.subarray(laneCount), (s) => ({
      entered: segments[s + Seg.Entered],
      fineDelay: totals.delayAt(s),
    })),
    tails: tableOf('tails', tailed, (s) => ({
      segment: s >> Seg.Shift,
      trip: tripAt(world, segments[s + Seg.Leaver]),
      cellsPast: cellsPast(world, segments[s + Seg.Leaver], segments[s + Seg.LeaverOdometer]),
    })),
  };
}

function describeHolds({ world, roads }: Run): Table<'holds'> {
  const { junctions, segments, vehicles } = world;
  const all = [...roads.junctionRecords.subarray(0, -1)].flatMap((j) =>
    Array.from({ length: junctions[j + Jct.Holds] }, (_, i) => j + Jct.Size + i * Hold.Size),
  );
  const past = (h: number): number =>
    cellsPast(world, junctions[h + Hold.Vehicle], junctions[h + Hold.Odometer]);
  // A junction forgets a hold only when it is next asked.
  const held = all.filter((h) => {
    const v = junctions[h + Hold.Vehicle];
    return (
      tripAt(world, v) >= 0 &&
      past(h) - vehicles[v + Veh.Length] < segments[junctions[h + Hold.Connector] + Seg.Cells]
    );
  });
  return tableOf('holds', held, (h) => ({
    segment: junctions[h + Hold.Connector] >> Seg.Shift,
    trip: tripAt(world, junctions[h + Hold.Vehicle]),
    cellsPast: past(h),
    ticket: junctions[h + Hold.Ticket],
    commit: junctions[h + Hold.Commit] === UNCOMMITTED ? -1 : junctions[h + Hold.Commit],
    enteredSince: segments[junctions[h + Hold.Connector] + Seg.Entered] - junctions[h + Hold.Entered],
  }));
}

function describeLoops(world: WorldState): Table<'loops'> {
  const { loops } = world;
  return tableOf('loops', loops.length / Loop.Size, (i: number) => {
    const loop = i * Loop.Size;
    return {
      count: loops[loop + Loop.Count],
      speedSum: loops[loop + Loop.SpeedSum],
      fineCovered: loops[loop + Loop.Covered],
      trip: tripAt(world, loops[loop + Loop.Vehicle]),
      cellsPast: cellsPast(world, loops[loop + Loop.Vehicle], loops[loop + Loop.Odometer]),
      cellsCounted: loops[loop + Loop.Counted],
    };
  });
}

function describeAdded({ book, roads }: Run): RunDetails['added'] {
  const { ledger } = book;
  return Array.from(book.added, (trip) => {
    const [id, from] = [ledger.idOf(trip), roads.compiled.links[ledger.get(trip, Booked.Link)].id];
    const ended = {
      id,
      key: 0,
      departS: ledger.get(trip, Booked.PlannedS),
      type: ledger.get(trip, Booked.Type),
      journey: { from, to: from },
    };
    return { trip, departure: book.departures[ledger.get(trip, Booked.Slot)] ?? ended };
  });
}

export function describeRun(run: Run, legacy: Legacy): RunState {
  const { world, planner, dispatcher } = run;
  const { sources } = dispatcher;
  const { speedsMs, movementS } = run.navigator.times;
  const expected = planner.router.hasRouted ? planner.router.expected : undefined;
  const routes = new RouteCopier(world.routes);
  const details: RunDetails = {
    step: world.tally[Tally.Step],
    plannedUntilS: planner.feed.isOver ? null : planner.untilS,
    expectedS: expected?.coveredS ?? 0,
    added: describeAdded(run),
    lights: run.lights.save(),
    incidents: run.incidents,
    detectorCounts: run.detectors.counts,
    restrictions: run.restrictions.save(),
    legacy,
  };
  const tables: Tables = {
    trips: describeTrips(run, routes),
    planned: tableOf('planned', planner.batch.routes.subarray(planner.next), (route) => ({
      route: routes.rowOf(route),
    })),
    vehicles: describeVehicles(world, routes),
    legs: routes.table(),
    ...describeSegments(run),
    holds: describeHolds(run),
    loops: describeLoops(world),
    detectors: tableOf('detectors', run.detectors.since, (sinceStep) => ({ sinceStep })),
    sources: tableOf('sources', sources.busy.subarray(0, sources.busyCount), (link) => ({
      link,
      checkedVersion: dispatcher.checked[link],
    })),
    queues: tableOf('queues', [...sources.trips()], (slot) => ({ trip: run.book.numberOf(slot) })),
    links: tableOf('links', speedsMs, (speedMs, link) => ({ speedMs, retryStep: sources.retryStep[link] })),
    movements: tableOf('movements', movementS, (timeS, m) => ({
      timeS,
      expectedTrips: expected?.trips[m] ?? 0,
    })),
    lights: tableOf('lights', world.aspects, (aspect, group) => ({ aspect, sinceS: world.sinceS[group] })),
  };
  return { details: structuredClone(details), tables };
}
