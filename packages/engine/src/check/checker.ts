// Verifies the invariants after each step.
import { CheckError, formatClock, sum } from '@cellway/base';
import { vehiclesWhere } from '../between-steps/fleet.ts';
import { segmentName } from '../results/places.ts';
import type { Run } from '../run.ts';
import { Count, Seg, SegFlag, Tally, Veh, VehFlag } from '../state/records.ts';
import { timeNowS } from '../state/world-state.ts';
import { Canvas } from './cells.ts';
import { MoveRules } from './moves.ts';
import { type Fail, SPEEDS_KEPT, type Trail } from './trail.ts';

export class Checker {
  private readonly trails = new Map<number, Trail>();
  private readonly canvas: Canvas;
  private readonly moves: MoveRules;

  constructor(private readonly run: Run) {
    this.canvas = new Canvas(run.world, this.fail);
    this.moves = new MoveRules(run.world, this.fail, () => run.restrictions.sinceS);
    // Those that a checkpoint has brought.
    for (const v of vehiclesWhere(run.world)) {
      this.trailOf(v).stoodStep = run.world.tally[Tally.Step] + Math.min(run.world.vehicles[v + Veh.Wait], 0);
      this.extend(this.trailOf(v), v);
    }
  }

  logCrossing(v: number, from: number, onto: number): void {
    this.trailOf(v).crossings.push([from, onto]);
  }

  verify(): void {
    const driving = this.run.world.regions.flatMap(({ list, counts }) => [
      ...list.subarray(0, counts[Count.Vehicles]),
    ]);
    this.verifyCounts(driving);
    for (const v of driving) {
      const trail = this.trailOf(v);
      if (trail.segment < 0) this.verifyDeparture(v, trail);
      this.moves.verify(v, trail);
      this.extend(trail, v);
      this.canvas.paint(v, trail);
    }
    this.canvas.verifyConflicts();
  }

  private readonly fail: Fail = (fault, segment, ...vehicles) => {
    const { world, roads, book } = this.run;
    const names = vehicles.map((v) => book.ledger.idOf(world.vehicles[v + Veh.Trip])).join(' and ');
    const place = segment < 0 ? '' : ` on ${segmentName(roads.compiled, segment >> Seg.Shift)}`;
    throw new CheckError(
      `check failed at ${formatClock(timeNowS(world))}${place}: ${names} ${fault}`.replace(':  ', ': '),
    );
  };

  private trailOf(v: number): Trail {
    const trip = this.run.world.vehicles[v + Veh.Trip];
    let trail = this.trails.get(v);
    if (trail?.trip !== trip) {
      trail = {
        trip,
        behind: [],
        segment: -1,
        position: -1,
        speeds: [],
        stoodStep: -Infinity,
        hurriedStep: -Infinity,
        crossings: [],
      };
      this.trails.set(v, trail);
    }
    return trail;
  }

  private verifyDeparture(v: number, trail: Trail): void {
    const { vehicles, segments, tally } = this.run.world;
    const step = tally[Tally.Step];
    trail.stoodStep = step + Math.min(vehicles[v + Veh.Wait], 0);
    trail.hurriedStep = step - 1;
    const lane = trail.crossings[0]?.[0] ?? vehicles[v + Veh.Segment];
    const isOpen = (s: number): boolean =>
      segments[s + Seg.Owner] === segments[lane + Seg.Owner] &&
      ((segments[s + Seg.Flags] >> SegFlag.AllowShift) & vehicles[v + Veh.Flags] & VehFlag.ClassMask) !== 0;
    // It may have changed lanes in its first step.
    if (![lane, lane - Seg.Size, lane + Seg.Size].some(isOpen))
      this.fail('entered on a closed or forbidden lane', lane, v);
  }

  private extend(trail: Trail, v: number): void {
    const { vehicles, tally } = this.run.world;
    for (const [from] of trail.crossings) trail.behind.push(from);
    trail.crossings.length = 0;
    trail.segment = vehicles[v + Veh.Segment];
    trail.position = vehicles[v + Veh.Position];
    if (trail.speeds.push(vehicles[v + Veh.Speed]) > SPEEDS_KEPT) trail.speeds.shift();
    if (vehicles[v + Veh.Speed] === 0) trail.stoodStep = tally[Tally.Step];
    else if (vehicles[v + Veh.Speed] > this.run.world.habits.creeping) trail.hurriedStep = tally[Tally.Step];
  }

  private verifyCounts(driving: readonly number[]): void {
    const { world, book, dispatcher } = this.run;
    const { tally, vehicles } = world;
    const found = driving.length + sum(book.ended.byState) + [...dispatcher.sources.trips()].length;
    if (found !== book.ledger.count || driving.length !== tally[Tally.Driving])
      this.fail(`${book.ledger.count} vehicles are due, but ${found} are accounted for`, -1);
    for (const v of driving)
      if (book.vehicleOf(vehicles[v + Veh.Trip]) !== v)
        this.fail('is on the road with no trip', vehicles[v + Veh.Segment], v);
  }
}
