// Under bounded braking: all that a driver must slow for, as far as it takes to stop.
import { Light, peeringSpeed } from '@cellway/lanes';
import { brakingCells, easyBrakingOf, safeSpeed, STEP_PARTS } from '@cellway/lattice';
import { ARRIVES, Halt, NO_WAY, Seg, SegFlag, Veh, VehFlag } from '../../src/state/records';
import { brakingOf, keepTo, lowerLimit, roomBehind, slowTo } from '../braking';
import { aspectOf } from '../junctions/give-way';
import { ask, mustStop, standAtLine } from '../junctions/lines';
import { overhang, tailOf } from '../lists';
import { chooseConnector, haltsOn, topSpeed } from '../path';
import { habits, halts, run, segments, vehicles } from '../state';
import { HELD } from './follow';
import { otherBounds } from './held';

/** One driver's look along the route. */
namespace look {
  export let driver = 0;
  export let row = 0;
  export let braking = 0;
  /** The least that it can drive in this step. */
  export let slowest = 0;
  /** It must be able to stop within these cells, and nothing beyond them matters. */
  export let room = 0;
  /** A junction that has let it in may still have a say. */
  export let isBound = false;
}

/** The most that the driver may still drive in this step. */
function reach(): i32 {
  return min(max(run.limit[look.row], look.slowest), run.gap[look.row]);
}

function stoppingCells(speed: i32): i32 {
  return speed + brakingCells(speed, look.braking);
}

/** How far off things begin to matter at this speed. */
function sightCells(speed: i32): i32 {
  const kept = (speed * run.timeGap[look.row]) / STEP_PARTS;
  return max(kept, speed + brakingCells(speed, easyBrakingOf(look.braking))) + 1;
}

function keepWithinRoom(): void {
  keepTo(look.driver, look.row, safeSpeed(look.room, look.braking, STEP_PARTS));
}

/** `start` is that of the segment on which the leader is seen. Any tail before it lies on another path. */
function follow(leader: i32, tail: i32, start: i32): void {
  const row = look.row;
  const gap = max(tail, start);
  const room = max(roomBehind(leader, tail, look.braking), start);
  run.gap[row] = min(run.gap[row], gap);
  if (gap === 0) vehicles.at(look.driver)[Veh.Blocker] = vehicles.at(leader)[Veh.Trip];
  if (room >= look.room) return;
  look.room = room;
  lowerLimit(row, max(safeSpeed(room, look.braking, run.timeGap[row]), 1));
}

function stopAt(distance: i32, braking: i32): void {
  run.gap[look.row] = min(run.gap[look.row], distance);
  look.room = min(look.room, distance);
  lowerLimit(look.row, safeSpeed(distance, braking, STEP_PARTS));
}

/** Says whether the driver looks on beyond this line. One who can no longer stop there has its leave already. */
function nearLine(connector: i32, distance: i32): bool {
  const v = look.driver;
  const flags = segments.at(connector)[Seg.Flags];
  const canStop = look.slowest <= 0 || stoppingCells(look.slowest) <= distance;
  if (canStop && mustStop(v, connector, distance)) {
    stopAt(distance > 0 ? distance : standAtLine(v, connector), easyBrakingOf(look.braking));
    return false;
  }
  slowTo(v, look.row, distance, topSpeed(v, connector));
  const isStopLine = (flags & SegFlag.StopSign) !== 0 || aspectOf(connector) === Light.Stop;
  // One who is to roll over it keeps creeping: any faster, it would owe a stop that it could no longer make.
  if (isStopLine) lowerLimit(look.row, max(habits.creeping, look.slowest));
  if (isStopLine || flags & SegFlag.GivesWay) slowTo(v, look.row, distance, peeringSpeed(habits, 0));
  if (!(flags & SegFlag.Contested) || !(canStop || look.isBound)) return true;
  const needed = stoppingCells(reach());
  if (distance >= needed) return true;
  ask(v, look.row, connector, distance, needed);
  const own = vehicles.at(v);
  const through = distance + segments.at(connector)[Seg.Cells] + own[Veh.Length];
  own[Veh.HeldUntil] = own[Veh.Odometer] + max(own[Veh.HeldUntil] - own[Veh.Odometer], through);
  return true;
}

function nearLane(lane: i32, distance: i32): void {
  const v = look.driver;
  slowTo(v, look.row, distance, topSpeed(v, lane));
  if (!haltsOn(v, lane)) return;
  const halt = halts.at(vehicles.at(v)[Veh.Halt]);
  if (halt[Halt.Speed] === 0) stopAt(distance + halt[Halt.Cell], easyBrakingOf(look.braking));
  else {
    slowTo(v, look.row, distance + halt[Halt.FromCell], halt[Halt.Speed]);
    run.gap[look.row] = min(run.gap[look.row], distance + max(halt[Halt.Cell], halt[Halt.Speed]));
  }
}

function lookAlongRoute(v: i32): void {
  const own = vehicles.at(v);
  const sight = sightCells(reach());
  let s = own[Veh.Segment];
  let next = own[Veh.Next];
  let route = own[Veh.Route];
  let start = 0;
  let distance = own[Veh.End] - own[Veh.Position];
  let isTailNext = own[Veh.Ahead] === 0;
  while (true) {
    if (isTailNext) {
      const covered = overhang(s);
      if (covered > 0) follow(segments.at(s)[Seg.Leaver], distance - covered, start);
      // Forgetting a leaver that is clear spares fetching it again. Whoever reads this meanwhile finds no tail either way.
      else if (segments.at(s)[Seg.Leaver] !== 0) segments.at(s)[Seg.Leaver] = 0;
    }
    if (next === ARRIVES || distance >= min(sight, look.room)) return;
    if (next === NO_WAY) return stopAt(distance, look.braking);
    const last = segments.at(next)[Seg.Last];
    if (last !== 0) follow(last, distance + tailOf(last), distance);
    if (distance >= look.room) return;
    const isConnector = (segments.at(next)[Seg.Flags] & SegFlag.Connector) !== 0;
    if (!isConnector) nearLane(next, distance);
    else if (!nearLine(next, distance)) return;
    isTailNext = last === 0;
    start = distance;
    distance += segments.at(next)[Seg.Cells];
    s = next;
    if (isConnector) {
      next = segments.at(s)[Seg.Onto];
      route++;
    } else next = distance < min(sight, look.room) ? chooseConnector(v, s, route) : ARRIVES;
  }
}

export function foresee(v: i32, row: i32): void {
  const own = vehicles.at(v);
  look.driver = v;
  look.row = row;
  look.braking = brakingOf(v);
  look.slowest = own[Veh.Speed] - look.braking;
  look.room = run.room[row];
  look.isBound = (own[Veh.Flags] & VehFlag.Bound) !== 0;
  if (own[Veh.Flags] & HELD) run.gap[row] = min(run.gap[row], otherBounds(v, row, stoppingCells(reach())));
  if (look.room > own[Veh.End] - own[Veh.Position] || own[Veh.Ahead] === 0) lookAlongRoute(v);
  own[Veh.Gap] = run.gap[row];
  if (run.limit[row] < look.slowest) keepWithinRoom();
}
