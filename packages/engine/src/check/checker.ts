// Verifies the invariants after each step. It paints every vehicle onto cells of its own, from a log of
// where each has been, and so shares none of the engine's reasoning about gaps.
import { CheckError, formatClock } from '@cellway/base';
import { Aspect } from '@cellway/signals';
import { segmentName } from '../results/places.ts';
import type { Run } from '../run.ts';
import {
  Conflict,
  ConflictFlag,
  Count,
  Kind,
  Seg,
  SegFlag,
  Tally,
  Trip,
  TripState,
  Turn,
  Veh,
  Zone,
} from '../state/records.ts';
import { timeNowS, turnOf } from '../state/world.ts';

interface Trail {
  trip: number;
  /** The segments that its tail may still be on, the latest last. */
  behind: number[];
  segment: number;
  position: number;
}

export class Checker {
  private readonly firstCell: Int32Array;
  /** Per cell: the step at which it was last painted, and by whom. A body is painted as +v, its gap as -v. */
  private readonly paintedAt: Int32Array;
  private readonly painter: Int32Array;
  private readonly trails = new Map<number, Trail>();
  private entries: [vehicle: number, from: number, segment: number][] = [];

  constructor(private readonly run: Run) {
    const { segments } = run.world;
    this.firstCell = new Int32Array((segments.length >> Seg.Shift) + 1);
    for (let i = 1; i < this.firstCell.length; i++)
      this.firstCell[i] = this.firstCell[i - 1] + segments[((i - 1) << Seg.Shift) + Seg.Cells];
    this.paintedAt = new Int32Array(this.firstCell.at(-1)!);
    this.painter = new Int32Array(this.paintedAt.length);
  }

  logCrossing(v: number, from: number, segment: number): void {
    this.entries.push([v, from, segment]);
  }

  verify(): void {
    const { world } = this.run;
    const driving = world.regions.flatMap(({ list, counts }) => [
      ...list.subarray(0, counts[Count.Vehicles]),
    ]);
    this.verifyCounts(driving);
    for (const [v, from, segment] of this.entries) this.verifyEntry(v, from, segment);
    this.entries = [];
    const inJunctions: [number, number][] = [];
    for (const v of driving) {
      this.verifyMove(v);
      this.paint(v, inJunctions);
    }
    for (const [v, connector] of inJunctions) {
      const turn = turnOf(world, connector);
      for (
        let k = world.turns[turn + Turn.FirstConflict];
        k < world.turns[turn + Turn.EndConflict];
        k += Conflict.Size
      )
        this.verifyConflict(v, connector, k);
    }
  }

  private fail(fault: string, segment: number, ...vehicles: number[]): never {
    const { world, roads, timetable } = this.run;
    const names = vehicles.map((v) => timetable.departures[world.vehicles[v + Veh.Trip]].id).join(' and ');
    const place = segment < 0 ? '' : ` on ${segmentName(roads.compiled, segment >> Seg.Shift)}`;
    throw new CheckError(
      `check failed at ${formatClock(timeNowS(world))}${place}: ${names} ${fault}`.replace(':  ', ': '),
    );
  }

  private trailOf(v: number): Trail {
    const trip = this.run.world.vehicles[v + Veh.Trip];
    let trail = this.trails.get(v);
    if (trail?.trip !== trip) this.trails.set(v, (trail = { trip, behind: [], segment: -1, position: -1 }));
    return trail;
  }

  private verifyCounts(driving: readonly number[]): void {
    const { tally, trips, vehicles } = this.run.world;
    const ended = tally[Tally.Arrived] + tally[Tally.Unroutable] + tally[Tally.Removed];
    const found = driving.length + ended + this.run.sources.countWaiting();
    if (found !== tally[Tally.NextTrip] || driving.length !== tally[Tally.Driving])
      this.fail(`${tally[Tally.NextTrip]} vehicles are due, but ${found} are accounted for`, -1);
    for (const v of driving) {
      const trip = vehicles[v + Veh.Trip] * Trip.Size;
      if (trips[trip + Trip.State] !== TripState.Driving || trips[trip + Trip.Vehicle] !== v)
        this.fail('is on the road with no trip', vehicles[v + Veh.Segment], v);
    }
  }

  private verifyEntry(v: number, from: number, segment: number): void {
    const { segments, aspects } = this.run.world;
    const isConnector = segments[segment + Seg.Flags] & SegFlag.Connector;
    if (isConnector ? segments[segment + Seg.From] !== from : segments[from + Seg.Onto] !== segment)
      this.fail('came from a lane that does not lead here', segment, v);
    const group = isConnector ? segments[segment + Seg.Group] : -1;
    if (group >= 0 && aspects[group] === Aspect.Red) this.fail('ran a red light', segment, v);
    const trail = this.trailOf(v);
    trail.behind.push(from);
    if (trail.segment >= 0) trail.position -= segments[from + Seg.Cells];
  }

  private verifyMove(v: number): void {
    const { vehicles, segments } = this.run.world;
    const trail = this.trailOf(v);
    const [s, position, speed] = [
      vehicles[v + Veh.Segment],
      vehicles[v + Veh.Position],
      vehicles[v + Veh.Speed],
    ];
    if (speed < 0 || position < 1 || position > segments[s + Seg.Cells]) this.fail('is off its lane', s, v);
    if (trail.segment >= 0 && position !== trail.position + speed) this.fail('has jumped', s, v);
    trail.segment = s;
    trail.position = position;
  }

  private paint(v: number, inJunctions: [number, number][]): void {
    const { vehicles, segments, kinds, tally } = this.run.world;
    const { behind } = this.trailOf(v);
    const body = kinds[vehicles[v + Veh.Type] + Kind.Body];
    let [s, cell, earlier] = [vehicles[v + Veh.Segment], vehicles[v + Veh.Position], behind.length];
    for (let painted = 0; painted < vehicles[v + Veh.Length]; painted++, cell--) {
      if (cell === 0 && earlier === 0) break;
      const isNew = painted === 0 || cell === 0;
      if (cell === 0) cell = segments[(s = behind[--earlier]) + Seg.Cells];
      if (isNew && painted < body && segments[s + Seg.Flags] & SegFlag.Contested) inJunctions.push([v, s]);
      const at = this.firstCell[s >> Seg.Shift] + cell - 1;
      if (this.paintedAt[at] === tally[Tally.Step])
        this.fail('share a cell', s, v, Math.abs(this.painter[at]));
      this.paintedAt[at] = tally[Tally.Step];
      this.painter[at] = painted < body ? v : -v;
    }
    if (earlier > 0) behind.splice(0, earlier);
  }

  private bodyOn(s: number, cell: number): number {
    const at = this.firstCell[s >> Seg.Shift] + cell - 1;
    return this.paintedAt[at] === this.run.world.tally[Tally.Step] ? Math.max(this.painter[at], 0) : 0;
  }

  /** Paths that cross share their whole zones; paths that merge, the cells equally far from the end. */
  private verifyConflict(v: number, connector: number, k: number): void {
    const { conflicts, zones } = this.run.world;
    if (conflicts[k + Conflict.Flags] & ConflictFlag.Apart) return;
    const foe = conflicts[k + Conflict.Foe];
    const [from, to, foeFrom, foeTo] = [Zone.From, Zone.To, Zone.FoeFrom, Zone.FoeTo].map(
      (field) => zones[2 * k + field],
    );
    for (let cell = from + 1; cell <= to; cell++) {
      if (this.bodyOn(connector, cell) !== v) continue;
      for (let other = foeFrom + 1; other <= foeTo; other++) {
        const w = this.bodyOn(foe, other);
        const meet = !(conflicts[k + Conflict.Flags] & ConflictFlag.Merge) || foeTo - other === to - cell;
        if (w !== 0 && w !== v && meet) this.fail('share a conflict', connector, v, w);
      }
    }
  }
}
