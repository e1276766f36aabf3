// From the dump that a checkpoint of version 1 holds to the tables of the present one. A leg is packed as it was then.
import type { Timetable } from '@cellway/demand';
import { runningTotals } from '@cellway/network';
import { createIncidents } from '../../between-steps/incidents.ts';
import type { Roads } from '../../roads/roads.ts';
import { FINE, TripState } from '../../state/records.ts';
import { RouteCopier } from '../route-copier.ts';
import {
  type Legacy,
  type RunDetails,
  type RunState,
  type Table,
  tableOf,
  type Tables,
} from '../run-state.ts';
import {
  OLD_HALT_SIZE,
  OLD_UNCOMMITTED,
  type OldDump,
  OldFlag,
  OldHold,
  OldJunction,
  OldLoop,
  OldQueue,
  OldSeg,
  OldTally,
  OldTrip,
  OldVeh,
} from './layout.ts';

const FINE_PER_SIXTEENTH = 16;

class OldRecords {
  readonly tally: Int32Array;
  readonly segments: Int32Array;
  readonly trips: Int32Array;
  readonly routes: RouteCopier;
  private readonly vehicles: Int32Array;

  constructor(private readonly dump: OldDump) {
    [this.tally, this.segments, this.trips, this.vehicles] = ['tally', 'segments', 'trips', 'vehicles'].map(
      (name) => this.whole(name),
    );
    this.routes = new RouteCopier(this.whole('routes'));
  }

  whole(name: string): Int32Array {
    return new Int32Array(this.dump.arrays[name].slice().buffer);
  }

  real(name: string): Float64Array {
    return new Float64Array(this.dump.arrays[name].slice().buffer);
  }

  of(v: number, field: OldVeh): number {
    return this.vehicles[v - this.dump.plain.firstVehicle + field];
  }

  tripAt(v: number): number {
    return v !== 0 && this.of(v, OldVeh.Segment) >= 0 ? this.of(v, OldVeh.Trip) : -1;
  }

  cellsPast(v: number, odometer: number): number {
    return v === 0 ? 0 : (this.of(v, OldVeh.Odometer) - odometer) | 0;
  }

  /** On each segment from the front to the back. */
  driving(): number[] {
    const all = Array.from(
      { length: this.vehicles.length / OldVeh.Size },
      (_, i) => this.dump.plain.firstVehicle + i * OldVeh.Size,
    );
    const by = (field: OldVeh, v: number, w: number): number => this.of(v, field) - this.of(w, field);
    return all
      .filter((v) => this.tripAt(v) >= 0)
      .sort((v, w) => by(OldVeh.Segment, v, w) || by(OldVeh.Position, w, v));
  }
}

function migrateTrips({ tally, trips, routes }: OldRecords): Pick<Tables, 'trips' | 'planned'> {
  const due = tally[OldTally.NextTrip];
  const routeOf = (trip: number): number => routes.rowOf(trips[trip * OldTrip.Size + OldTrip.Route]);
  return {
    trips: tableOf('trips', due, (trip: number) => {
      const [t, state] = [trip * OldTrip.Size, trips[trip * OldTrip.Size + OldTrip.State]];
      const hasLeft = state !== TripState.Waiting && state !== TripState.Unroutable;
      return {
        state,
        route: state === TripState.Waiting ? routeOf(trip) : -1,
        departStep: hasLeft ? trips[t + OldTrip.DepartStep] : -1,
        standstills: trips[t + OldTrip.Standstills],
        endStep: trips[t + OldTrip.EndStep],
        fineFreeTime: trips[t + OldTrip.FreeTime],
        cells: trips[t + OldTrip.Distance],
      };
    }),
    planned: tableOf('planned', trips.length / OldTrip.Size - due, (i: number) => ({
      route: routeOf(due + i),
    })),
  };
}

function migrateVehicles(old: OldRecords, { departures }: Timetable): Table<'vehicles'> {
  // Each trip's halts followed those of the trip before, with one more to end them.
  const firstHalts = runningTotals(
    departures.map(({ journey: { stops } }) => (stops?.length ? stops.length + 1 : 0)),
  );
  return tableOf('vehicles', old.driving(), (v) => {
    const [trip, flags] = [old.tripAt(v), old.of(v, OldVeh.Flags)];
    return {
      trip,
      segment: old.of(v, OldVeh.Segment) / OldSeg.Size,
      position: old.of(v, OldVeh.Position),
      speed: old.of(v, OldVeh.Speed),
      gap: old.of(v, OldVeh.Gap),
      wait: old.of(v, OldVeh.Wait),
      memory: old.of(v, OldVeh.Memory),
      blocker: old.of(v, OldVeh.Blocker),
      route: old.routes.rowOf(old.of(v, OldVeh.Route)),
      arrivalCell: old.of(v, OldVeh.Arrival),
      cells: old.cellsPast(v, old.trips[trip * OldTrip.Size + OldTrip.Distance]),
      cellsHere: old.cellsPast(v, old.of(v, OldVeh.EnterOdometer)),
      fineTimeHere: FINE * (old.tally[OldTally.Step] - old.of(v, OldVeh.EnterStep)),
      fineFreeTime: old.of(v, OldVeh.FreeTime),
      haltsMade: Math.max(old.of(v, OldVeh.Halt) / OLD_HALT_SIZE - firstHalts[trip], 0),
      haltUntilStep: old.of(v, OldVeh.HaltUntil),
      speedCap: -1,
      pinned: 0,
      isBound: Number((flags & OldFlag.Bound) !== 0),
      isAsleep: Number((flags & OldFlag.Asleep) !== 0),
    };
  });
}

function migrateSegments(old: OldRecords, laneCount: number): Pick<Tables, 'lanes' | 'connectors' | 'tails'> {
  const { segments } = old;
  const all = new Int32Array(segments.length / OldSeg.Size).map((_, i) => i * OldSeg.Size);
  const leaverOf = (s: number): number => segments[s + OldSeg.Leaver];
  const past = (s: number): number => old.cellsPast(leaverOf(s), segments[s + OldSeg.LeaverOdometer]);
  const tailed = all.filter(
    (s) => old.tripAt(leaverOf(s)) >= 0 && past(s) < old.of(leaverOf(s), OldVeh.Length),
  );
  return {
    lanes: tableOf('lanes', all.subarray(0, laneCount), (s) => ({
      entered: segments[s + OldSeg.Entered],
      left: segments[s + OldSeg.Left],
      leftStep: segments[s + OldSeg.LeftStep],
      fineTime: FINE * segments[s + OldSeg.Steps],
      cells: segments[s + OldSeg.Distance],
    })),
    connectors: tableOf('connectors', all.subarray(laneCount), (s) => ({
      entered: segments[s + OldSeg.Entered],
      fineDelay: FINE_PER_SIXTEENTH * segments[s + OldSeg.Distance],
    })),
    tails: tableOf('tails', tailed, (s) => ({
      segment: s / OldSeg.Size,
      trip: old.tripAt(leaverOf(s)),
      cellsPast: past(s),
    })),
  };
}

function migrateHolds(old: OldRecords): Table<'holds'> {
  const junctions = old.whole('junctions');
  const all: number[] = [];
  for (
    let j = 0;
    j < junctions.length;
    j += OldJunction.Size + junctions[j + OldJunction.MostHolds] * OldHold.Size
  ) {
    for (let i = 0; i < junctions[j + OldJunction.Holds]; i++)
      all.push(j + OldJunction.Size + i * OldHold.Size);
  }
  const held = all.filter((h) => old.tripAt(junctions[h + OldHold.Vehicle]) >= 0);
  return tableOf('holds', held, (h) => ({
    segment: junctions[h + OldHold.Connector] / OldSeg.Size,
    trip: old.tripAt(junctions[h + OldHold.Vehicle]),
    cellsPast: old.cellsPast(junctions[h + OldHold.Vehicle], junctions[h + OldHold.Odometer]),
    ticket: junctions[h + OldHold.Ticket],
    commit: junctions[h + OldHold.Commit] === OLD_UNCOMMITTED ? -1 : junctions[h + OldHold.Commit],
    enteredSince:
      old.segments[junctions[h + OldHold.Connector] + OldSeg.Entered] - junctions[h + OldHold.Entered],
  }));
}

function migrateLoops(old: OldRecords): Table<'loops'> {
  const loops = old.whole('loops');
  return tableOf('loops', loops.length / OldLoop.Size, (i: number) => {
    const loop = i * OldLoop.Size;
    return {
      count: loops[loop + OldLoop.Count],
      speedSum: loops[loop + OldLoop.SpeedSum],
      fineCovered: loops[loop + OldLoop.Covered],
      trip: old.tripAt(loops[loop + OldLoop.Vehicle]),
      cellsPast: old.cellsPast(loops[loop + OldLoop.Vehicle], loops[loop + OldLoop.Odometer]),
      cellsCounted: loops[loop + OldLoop.Counted],
    };
  });
}

export function migrateVersion1(dump: OldDump, roads: Roads, timetable: Timetable, legacy: Legacy): RunState {
  const old = new OldRecords(dump);
  const { lights, incidents, detectorCounts, restrictions } = dump.plain;
  const { missedStops: missedHalts, ...counts } = incidents.counts;
  const [queues, sinceS] = [old.whole('queues'), old.real('sinceS')];
  const busy = old.whole('busy').subarray(0, old.tally[OldTally.BusySources]);
  const tables: Tables = {
    ...migrateTrips(old),
    vehicles: migrateVehicles(old, timetable),
    legs: old.routes.table(),
    ...migrateSegments(old, roads.tables.laneCount),
    holds: migrateHolds(old),
    loops: migrateLoops(old),
    detectors: tableOf('detectors', old.whole('intervalSince'), (sinceStep) => ({ sinceStep })),
    queues: tableOf('queues', 0, (trip: number) => ({ trip })),
    sources: tableOf('sources', busy, (link) => ({
      link,
      checkedVersion: queues[link * OldQueue.Size + OldQueue.Checked],
    })),
    links: tableOf('links', old.real('speedsMs'), (speedMs, link) => ({
      speedMs,
      retryStep: queues[link * OldQueue.Size + OldQueue.RetryStep],
    })),
    movements: tableOf('movements', old.real('movementS'), (timeS) => ({ timeS, expectedTrips: 0 })),
    lights: tableOf('lights', dump.arrays.aspects, (aspect, group) => ({ aspect, sinceS: sinceS[group] })),
  };
  const details: RunDetails = {
    step: old.tally[OldTally.Step],
    plannedUntilS: null,
    expectedS: 0,
    added: [],
    lights,
    incidents: {
      removals: incidents.removals,
      counts: { ...createIncidents().counts, ...counts, missedHalts },
    },
    detectorCounts,
    restrictions,
    legacy,
  };
  return { details, tables };
}
