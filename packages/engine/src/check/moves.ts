// What one vehicle may do in one step.
import { DRAW_RANGE, sum } from '@cellway/base';
import { Aspect } from '@cellway/signals';
import { highestLane, lowestLane } from '../routes/legs.ts';
import {
  Choice,
  Drive,
  FINE,
  Halt,
  Kind,
  OPEN,
  Seg,
  SegFlag,
  Tally,
  Veh,
  VehFlag,
} from '../state/records.ts';
import { timeNowS, type WorldState } from '../state/world-state.ts';
import { type Fail, SPEEDS_KEPT, type Trail } from './trail.ts';

export class MoveRules {
  constructor(
    private readonly world: WorldState,
    private readonly fail: Fail,
    /** Gives the time at which closures last changed. */
    private readonly closedSinceS: () => number,
  ) {}

  /** The trail is as of the step before, but for its crossings. */
  verify(v: number, trail: Trail): void {
    const { vehicles, segments } = this.world;
    const [s, position, speed] = [
      vehicles[v + Veh.Segment],
      vehicles[v + Veh.Position],
      vehicles[v + Veh.Speed],
    ];
    const start = trail.crossings[0]?.[0] ?? s;
    if (speed < 0 || position < 1 || position > segments[s + Seg.Cells]) this.fail('is off its lane', s, v);
    if (trail.segment >= 0 && start !== trail.segment) this.verifyLaneChange(v, trail.segment, start);
    let toLine = -trail.position;
    for (const [from, onto] of trail.crossings)
      this.verifyCrossing(v, trail, from, onto, (toLine += segments[from + Seg.Cells]));
    if (trail.segment >= 0 && toLine + position !== speed) this.fail('has jumped', s, v);
    this.verifySpeed(v, s, speed, trail.speeds.at(-1) ?? speed);
  }

  private verifySpeed(v: number, s: number, speed: number, before: number): void {
    const { vehicles, kinds } = this.world;
    const hardest = kinds[vehicles[v + Veh.Type] + Kind.EmergencyBraking];
    if (hardest > 0 && before - speed > hardest) this.fail('braked harder than it can', s, v);
    // A limit may come into force, or begin on the lane alongside, before a driver with bounded braking is down to it.
    const isSlowing = hardest > 0 && speed < before;
    if (speed > this.topSpeed(v, s) && !isSlowing) this.fail('is above its top speed', s, v);
  }

  /** Whether a driver now so far from a line was too near to stop there when something changed. */
  private wasTooNear(v: number, { speeds }: Trail, toLine: number, sinceS: number): boolean {
    const { vehicles, stepS } = this.world;
    const braking = vehicles[v + Veh.Drive] & Drive.Mask;
    const stepsAgo = Math.floor((timeNowS(this.world) - sinceS) / stepS + 1e-6) - 1;
    if (braking === 0 || !(stepsAgo < SPEEDS_KEPT)) return false;
    // Of one that a checkpoint has just brought, it cannot be known.
    if (stepsAgo >= speeds.length)
      return speeds.length > 0 && speeds.length < SPEEDS_KEPT && vehicles[v + Veh.Wait] < -speeds.length;
    let stopping = 0;
    for (let speed = speeds[speeds.length - 1 - stepsAgo] - braking; speed > 0; speed -= braking)
      stopping += speed;
    return stopping > toLine + sum(speeds.slice(speeds.length - stepsAgo));
  }

  /** The limit times the driver's factor, rounded up, with what makes up for dawdling. */
  private topSpeed(v: number, s: number): number {
    const { vehicles, segments, kinds } = this.world;
    const wish = (segments[s + Seg.Limit] * vehicles[v + Veh.SpeedFactor]) / FINE;
    const most = Math.min(wish, kinds[vehicles[v + Veh.Type] + Kind.MaxSpeed]) / FINE;
    return Math.max(
      Math.ceil(most + (vehicles[v + Veh.Drive] === 0 ? segments[s + Seg.Slowdown] / DRAW_RANGE : 0)),
      1,
    );
  }

  private verifyLaneChange(v: number, from: number, onto: number): void {
    const { segments } = this.world;
    const isLane = (s: number): boolean => !(segments[s + Seg.Flags] & SegFlag.Connector);
    const isBeside =
      Math.abs(onto - from) === Seg.Size && segments[from + Seg.Owner] === segments[onto + Seg.Owner];
    if (!isLane(from) || !isLane(onto) || !isBeside) this.fail('has jumped sideways', onto, v);
    if (!this.isOpenTo(v, segments[onto + Seg.Flags] >> SegFlag.AllowShift) && !this.mustCross(v, from, onto))
      this.fail('changed onto a closed or forbidden lane', onto, v);
  }

  /** A driver may take any lane on the way to the one that a turn or a halt needs. */
  private mustCross(v: number, from: number, onto: number): boolean {
    const { vehicles, segments, halts, routes } = this.world;
    const [before, after] = [from, onto].map((s) => segments[s + Seg.Flags] & SegFlag.LaneMask);
    const halt = vehicles[v + Veh.Halt];
    const isHalting =
      vehicles[v + Veh.Flags] & VehFlag.HasHalt && halts[halt + Halt.Link] === segments[onto + Seg.Owner];
    // It may have left the link, or been given a new route, within the step.
    if (vehicles[v + Veh.Segment] !== onto) return true;
    const leg = routes[vehicles[v + Veh.Route]];
    const [lowest, highest] = isHalting
      ? [halts[halt + Halt.Lane], halts[halt + Halt.Lane]]
      : [lowestLane(leg), highestLane(leg)];
    return after > before ? before < lowest : before > lowest && (before > highest || after < highest);
  }

  private isOpenTo(v: number, allowed: number): boolean {
    return (allowed & this.world.vehicles[v + Veh.Flags] & VehFlag.ClassMask) !== 0;
  }

  private verifyCrossing(v: number, trail: Trail, from: number, onto: number, toLine: number): void {
    const { segments, sinceS, aspects, choices, laneCount, tally, habits } = this.world;
    const flags = segments[onto + Seg.Flags];
    if (flags & SegFlag.Connector ? segments[onto + Seg.From] !== from : segments[from + Seg.Onto] !== onto)
      this.fail('came from a lane that does not lead here', onto, v);
    if (!(flags & SegFlag.Connector)) return;
    const aspect = segments[onto + Seg.Group] < 0 ? Aspect.Permitted : aspects[segments[onto + Seg.Group]];
    const mayGoOn = (): boolean => this.wasTooNear(v, trail, toLine, sinceS[segments[onto + Seg.Group]]);
    if (aspect === Aspect.Red && !mayGoOn()) this.fail('ran a red light', onto, v);
    if (
      !this.isOpenTo(v, choices[(onto >> Seg.Shift) - laneCount] >> Choice.AllowShift) &&
      !this.wasTooNear(v, trail, toLine, this.closedSinceS())
    )
      this.fail('drove into a closed or forbidden lane', onto, v);
    const step = tally[Tally.Step] - 1;
    const hasCrept = habits.creeping < OPEN && step - trail.hurriedStep >= habits.creptSteps;
    const hasStopped = hasCrept || step - trail.stoodStep <= habits.stoodSteps;
    if (
      !hasStopped &&
      ((aspect === Aspect.Stop && !mayGoOn()) || (flags & SegFlag.StopSign && aspect !== Aspect.Amber))
    )
      this.fail('ran a stop sign', onto, v);
  }
}
