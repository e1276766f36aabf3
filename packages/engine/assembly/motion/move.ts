// Vehicles move at the speeds that the rule set has picked, over several short segments if need be.
import { hasArrived } from '@cellway/demand';
import {
  ANY_REGION,
  ARRIVES,
  BATCH,
  Count,
  FINE,
  OPEN,
  Seg,
  SegFlag,
  Start,
  Tally,
  Trip,
  TripState,
  Veh,
  VehFlag,
} from '../../src/state/records';
import { dropPin } from '../junctions/pins';
import { linkBehind, unlink } from '../lists';
import { regionOf, settle } from '../path';
import { hasCrossed, physics, region, segments, starts, tally, tripOf, vehicles } from '../state';
import { warmCrossings } from '../warm';
import { passLoops } from './loops';
import { roll } from './roll';

const DRAW_RANGE = 65536.0;

/** Fine steps that these cells take at the vehicle's free speed here. */
export function freeTimeFor(v: i32, cells: i32): i32 {
  const dawdling = physics.brakes ? 0.0 : <f64>vehicles.at(v)[Veh.Slowdown] / DRAW_RANGE;
  const freeSpeed = max(<f64>vehicles.at(v)[Veh.Top] - dawdling, 0.1);
  return <i32>(<f64>(FINE * cells) / freeSpeed + 0.5);
}

/** Books what a vehicle spent on its link or connector, up to this odometer and fine step. Gives the fine time lost. */
function book(v: i32, odometer: i32, time: i32): i32 {
  const own = vehicles.at(v);
  const segment = segments.at(own[Veh.Segment]);
  const spent = time - own[Veh.EnterTime];
  const cells = max(odometer - own[Veh.EnterOdometer], 0);
  const freeTime = freeTimeFor(v, cells);
  own[Veh.FreeTime] += freeTime;
  own[Veh.EnterTime] = time;
  own[Veh.EnterOdometer] = odometer;
  if (!(segment[Seg.Flags] & SegFlag.Connector)) {
    segment[Seg.Left]++;
    segment[Seg.Time] += spent;
    segment[Seg.Distance] += cells;
  }
  return spent - freeTime;
}

/** The fine step within this one at which a vehicle passed a place that is now so far behind it. */
function timePassed(v: i32, overshoot: i32): i32 {
  const speed = vehicles.at(v)[Veh.Speed];
  return (tally[Tally.Step] + 1) * FINE - (overshoot > 0 ? (FINE * overshoot) / speed : 0);
}

function endTrip(v: i32, state: i32, odometer: i32, endStep: i32, time: i32): void {
  const trip = tripOf(v);
  book(v, odometer, time);
  unlink(v);
  vehicles.at(v)[Veh.Segment] = -1;
  trip[Trip.State] = state;
  trip[Trip.Vehicle] = 0;
  trip[Trip.EndStep] = endStep;
  trip[Trip.FreeTime] = vehicles.at(v)[Veh.FreeTime];
  trip[Trip.Distance] = max(odometer - trip[Trip.Distance], 0);
}

function arrive(v: i32, overshoot: i32): void {
  const odometer = vehicles.at(v)[Veh.Odometer] - overshoot;
  endTrip(v, TripState.Arrived, odometer, tally[Tally.Step] + 1, timePassed(v, overshoot));
}

/** Between steps. */
export function takeOff(v: i32): void {
  const step = tally[Tally.Step];
  endTrip(v, TripState.Removed, vehicles.at(v)[Veh.Odometer], step, step * FINE);
}

function cross(v: i32, s: i32, next: i32): void {
  const position = vehicles.at(v)[Veh.Position] - vehicles.at(v)[Veh.End];
  const odometer = vehicles.at(v)[Veh.Odometer] - position;
  const lost = book(v, odometer, timePassed(v, position));
  const entersJunction = (segments.at(next)[Seg.Flags] & SegFlag.Connector) !== 0;
  segments.at(entersJunction ? next : s)[Seg.Delay] += lost;
  if (entersJunction) {
    segments.at(s)[Seg.LeftStep] = tally[Tally.Step];
    vehicles.at(v)[Veh.Route]++;
    if (vehicles.at(v)[Veh.Flags] & VehFlag.Pinned) dropPin(v);
  }
  segments.at(s)[Seg.Leaver] = v;
  segments.at(s)[Seg.LeaverOdometer] = odometer;
  segments.at(next)[Seg.Entered]++;
  unlink(v);
  linkBehind(v, next, segments.at(next)[Seg.Last]);
  vehicles.at(v)[Veh.Position] = position;
  settle(v);
  if (region.isChecked) hasCrossed(v, s, next);
}

/** Counts the vehicle at its lane's loops, and ends its trip if it is there. Says whether it drives on. */
function passMarks(v: i32, from: i32): bool {
  const position = vehicles.at(v)[Veh.Position];
  const isLast = vehicles.at(v)[Veh.Next] === ARRIVES;
  const goal = isLast
    ? min(starts.at(vehicles.at(v)[Veh.Slot] * Start.Size)[Start.Arrival], vehicles.at(v)[Veh.End])
    : OPEN;
  const arrives = hasArrived(position, goal, (vehicles.at(v)[Veh.Flags] & VehFlag.HasHalt) !== 0);
  const loop = passLoops(v, vehicles.at(v)[Veh.Segment], from, arrives ? goal : position, true);
  const mark = min(max(min(loop, goal), 0), VehFlag.FarthestMark);
  vehicles.at(v)[Veh.Flags] =
    (vehicles.at(v)[Veh.Flags] & ((1 << VehFlag.MarkShift) - 1)) | (mark << VehFlag.MarkShift);
  if (arrives) arrive(v, position - max(goal, from));
  return !arrives;
}

/** Carries a vehicle whose position has passed its segment's end onward. Says whether it is still in the region. */
export function advance(v: i32, within: i32): bool {
  while (vehicles.at(v)[Veh.Position] > vehicles.at(v)[Veh.End]) {
    const next = vehicles.at(v)[Veh.Next];
    if (within !== ANY_REGION && regionOf(next) !== within) return false;
    cross(v, vehicles.at(v)[Veh.Segment], next);
    if (vehicles.at(v)[Veh.Flags] & VehFlag.Watched && !passMarks(v, 0)) return false;
  }
  return true;
}

/** Says whether the vehicle is still the region's. */
function finishMove(v: i32, within: i32): bool {
  const speed = vehicles.at(v)[Veh.Speed];
  const position = vehicles.at(v)[Veh.Position];
  if (vehicles.at(v)[Veh.Flags] & VehFlag.Watched && !passMarks(v, position - speed)) return false;
  return position <= vehicles.at(v)[Veh.End] || advance(v, within);
}

/** `key` is that of this step's draws for dawdling. */
export function move(key: i32): void {
  const list = region.list;
  const count = region.counts[Count.Vehicles];
  let kept = count;
  let handed = 0;
  // From the end, so that the last of the list can fill each place that is left.
  for (let start = (count - 1) & -BATCH; start >= 0; start -= BATCH) {
    const eventful = roll(start, min(start + BATCH, count), key);
    if (region.warms) warmCrossings(eventful);
    for (let i = eventful - 1; i >= 0; i--) {
      const at = region.pending[i];
      if (finishMove(list[at], region.index)) continue;
      region.handed[handed++] = list[at];
      list[at] = list[--kept];
    }
  }
  region.counts[Count.Vehicles] = kept;
  region.counts[Count.Handed] = handed;
}
