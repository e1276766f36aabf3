// Sets a departing vehicle down on its first link.
import { entryLaneScore, rollInCells, speedFromBacklog } from '@cellway/demand';
import { lanesOff, LONG_AGO, mayUseLane } from '@cellway/lanes';
import {
  BEST_LANE,
  FINE,
  Kind,
  LAST_LINK,
  Refusal,
  Seg,
  SegFlag,
  Start,
  Tally,
  Trip,
  TripState,
  Veh,
  VehFlag,
} from '../../src/state/records';
import { highestLane, lowestLane, movementOf } from '../legs';
import { frontOf, linkBehind, publishBehind } from '../lists';
import { regionOf, settle, topSpeedFor } from '../path';
import { firstLane, kinds, physics, routes, segments, starts, tally, trips, vehicles } from '../state';
import { entrySpeed, gapAt, safeEntrySpeed, spareCellsAhead } from './entry-room';
import { aimAtHalt } from './halts';
import { passLoops } from './loops';

/** What `findPlace` has found. */
namespace place {
  export let lane = 0;
  export let position = 0;
  export let speed = 0;
  export let gap = 0;
  export let front = 0;
}

/** The lane to enter on, or -1 while all are closed. */
function departLane(slot: i32, position: i32): i32 {
  const start = starts.at(slot * Start.Size);
  const first = firstLane[start[Start.Link]];
  const count = firstLane[start[Start.Link] + 1] - first;
  const classBit = kinds.at(start[Start.Type])[Kind.ClassBit];
  let best = -1;
  let bestScore = i32.MIN_VALUE;
  for (let i = 0; i < count; i++) {
    const index = ((start[Start.Lane] & SegFlag.LaneMask) + i) % count;
    const lane = (first + index) << Seg.Shift;
    if (!mayUseLane(segments.at(lane)[Seg.Flags] >> SegFlag.AllowShift, classBit)) continue;
    if (count === 1 || !(start[Start.Lane] & BEST_LANE)) return lane;
    const leg = routes[trips.at(slot * Trip.Size)[Trip.Route]];
    const suits = lanesOff(index, lowestLane(leg), highestLane(leg)) === 0;
    const score = entryLaneScore(gapAt(lane, position, frontOf(lane, position, 0)), suits);
    if (score <= bestScore) continue;
    best = lane;
    bestScore = score;
  }
  return best;
}

/** Gives the region in which a trip that has its route can begin now, or a refusal. */
export function findPlace(slot: i32): i32 {
  const start = starts.at(slot * Start.Size);
  const hasWaited = tally[Tally.Step] >= start[Start.LateStep];
  const length = kinds.at(start[Start.Type])[Kind.Length];
  const cells = segments.at(firstLane[start[Start.Link]] << Seg.Shift)[Seg.Cells];
  let position = min(max(start[Start.Cell], length), cells);
  const lane = departLane(slot, position);
  if (lane < 0) return Refusal.NoRoom;
  const top = topSpeedFor(lane, start[Start.Type], start[Start.SpeedFactor], start[Start.Id]);
  const front = frontOf(lane, position, 0);
  const wish = min(start[Start.Speed], top);
  const isLastLink = movementOf(routes[trips.at(slot * Trip.Size)[Trip.Route]]) === LAST_LINK;
  let speed = physics.brakes
    ? safeEntrySpeed(start, isLastLink, lane, position, front, wish)
    : entrySpeed(lane, position, front, length, wish);
  if (speed < 0) return speed;
  const gap = gapAt(lane, position, front);
  if (hasWaited && !physics.brakes) speed = speedFromBacklog(speed, gap);
  if (hasWaited && start[Start.Cell] <= length && start[Start.Halt] < 0)
    position += rollInCells(
      spareCellsAhead(start, isLastLink, lane, position, front, speed),
      speed,
      cells - position,
    );
  place.lane = lane;
  place.position = position;
  place.speed = speed;
  place.gap = gap;
  place.front = front;
  return regionOf(lane);
}

function fillRecord(v: i32, slot: i32): void {
  const start = starts.at(slot * Start.Size);
  const kind = kinds.at(start[Start.Type]);
  const own = vehicles.at(v);
  const odometer = own[Veh.Odometer];
  // Another thread may be reading the odometer through an expired reference, so that is never cleared.
  for (let field = 0; field < Veh.Size; field++) if (field !== Veh.Odometer) own[field] = 0;
  own[Veh.Position] = place.position;
  own[Veh.Speed] = place.speed;
  own[Veh.Gap] = place.speed;
  own[Veh.Wait] = place.speed > 0 ? -LONG_AGO : 1;
  own[Veh.Drive] = kind[Kind.Drive];
  own[Veh.HeldUntil] = odometer;
  own[Veh.Length] = kind[Kind.Length];
  own[Veh.Flags] = kind[Kind.ClassBit] & VehFlag.ClassMask;
  own[Veh.Id] = start[Start.Id];
  own[Veh.Type] = start[Start.Type];
  own[Veh.SpeedFactor] = start[Start.SpeedFactor];
  own[Veh.Trip] = start[Start.Number];
  own[Veh.Slot] = slot;
  own[Veh.Route] = trips.at(slot * Trip.Size)[Trip.Route];
  own[Veh.Blocker] = -1;
  own[Veh.EnterTime] = tally[Tally.Step] * FINE;
  own[Veh.EnterOdometer] = odometer;
}

function beginTrip(v: i32, slot: i32): void {
  const own = trips.at(slot * Trip.Size);
  own[Trip.DepartStep] = tally[Tally.Step];
  own[Trip.Distance] = vehicles.at(v)[Veh.Odometer];
  own[Trip.State] = TripState.Driving;
  own[Trip.Vehicle] = v;
}

/** Makes a free record the trip's vehicle, at the place just found. Gives the gap before it. */
export function setDown(v: i32, slot: i32): i32 {
  const start = starts.at(slot * Start.Size);
  fillRecord(v, slot);
  beginTrip(v, slot);
  publishBehind(v, place.lane, place.front);
  segments.at(place.lane)[Seg.Entered]++;
  if (start[Start.Halt] >= 0) aimAtHalt(v, start[Start.Halt]);
  settle(v);
  const length = vehicles.at(v)[Veh.Length];
  passLoops(v, place.lane, start[Start.Cell] <= length ? 0 : place.position - length, place.position, false);
  return place.gap;
}

/** Makes a free record the vehicle of a trip that a checkpoint holds, behind all others on its segment. */
export function putBack(v: i32, slot: i32, s: i32): void {
  fillRecord(v, slot);
  beginTrip(v, slot);
  linkBehind(v, s, segments.at(s)[Seg.Last]);
}
