// Vehicles move at the speeds that the rule set has picked, over several short segments if need be.
import { hasArrived } from '@cellway/demand';
import {
  ANY_REGION,
  ARRIVES,
  BATCH,
  Count,
  DELAY_UNITS,
  FINE,
  OPEN,
  Seg,
  SegFlag,
  Tally,
  Trip,
  TripState,
  Veh,
  VehFlag,
} from '../../src/state/records';
import { linkBehind, unlink } from '../lists';
import { regionOf, settle } from '../path';
import { hasCrossed, region, segments, tally, trips, vehicles } from '../state';
import { warmCrossings } from '../warm';
import { passLoops } from './loops';
import { roll } from './roll';

const DRAW_RANGE = 65536.0;

/** Fine steps that these cells take at the vehicle's free speed here. */
export function freeTimeFor(v: i32, cells: i32): i32 {
  const freeSpeed = max(<f64>vehicles.at(v)[Veh.Top] - <f64>vehicles.at(v)[Veh.Slowdown] / DRAW_RANGE, 0.1);
  return <i32>(<f64>(FINE * cells) / freeSpeed + 0.5);
}

/** Books what a vehicle spent on its link or connector, up to this odometer. Gives the fine time lost. */
function book(v: i32, odometer: i32): i32 {
  const s = vehicles.at(v)[Veh.Segment];
  const now = tally[Tally.Step] + 1;
  const steps = now - vehicles.at(v)[Veh.EnterStep];
  const cells = max(odometer - vehicles.at(v)[Veh.EnterOdometer], 0);
  const freeTime = freeTimeFor(v, cells);
  vehicles.at(v)[Veh.FreeTime] += freeTime;
  vehicles.at(v)[Veh.EnterStep] = now;
  vehicles.at(v)[Veh.EnterOdometer] = odometer;
  if (!(segments.at(s)[Seg.Flags] & SegFlag.Connector)) {
    segments.at(s)[Seg.Left]++;
    segments.at(s)[Seg.Steps] += steps;
    segments.at(s)[Seg.Distance] += cells;
  }
  return steps * FINE - freeTime;
}

/** Takes a vehicle off the road, `overshoot` cells before where its odometer has it. */
export function endTrip(v: i32, state: i32, overshoot: i32): void {
  const trip = vehicles.at(v)[Veh.Trip] * Trip.Size;
  const odometer = vehicles.at(v)[Veh.Odometer] - overshoot;
  book(v, odometer);
  unlink(v);
  vehicles.at(v)[Veh.Segment] = -1;
  trips[trip + Trip.State] = state;
  trips[trip + Trip.Vehicle] = 0;
  trips[trip + Trip.EndStep] = vehicles.at(v)[Veh.EnterStep];
  trips[trip + Trip.FreeTime] = vehicles.at(v)[Veh.FreeTime];
  trips[trip + Trip.Distance] = max(odometer - trips[trip + Trip.Distance], 0);
}

function cross(v: i32, s: i32, next: i32): void {
  const position = vehicles.at(v)[Veh.Position] - vehicles.at(v)[Veh.End];
  const odometer = vehicles.at(v)[Veh.Odometer] - position;
  const lost = book(v, odometer);
  const entersJunction = (segments.at(next)[Seg.Flags] & SegFlag.Connector) !== 0;
  segments.at(entersJunction ? next : s)[Seg.Delay] += (lost + FINE / DELAY_UNITS / 2) >> 4;
  if (entersJunction) {
    segments.at(s)[Seg.LeftStep] = tally[Tally.Step];
    vehicles.at(v)[Veh.Route]++;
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
  const goal = isLast ? min(vehicles.at(v)[Veh.Arrival], vehicles.at(v)[Veh.End]) : OPEN;
  const arrives = hasArrived(position, goal, (vehicles.at(v)[Veh.Flags] & VehFlag.HasHalt) !== 0);
  const loop = passLoops(v, vehicles.at(v)[Veh.Segment], from, arrives ? goal : position, true);
  const mark = min(max(min(loop, goal), 0), VehFlag.FarthestMark);
  vehicles.at(v)[Veh.Flags] =
    (vehicles.at(v)[Veh.Flags] & ((1 << VehFlag.MarkShift) - 1)) | (mark << VehFlag.MarkShift);
  if (arrives) endTrip(v, TripState.Arrived, position - max(goal, from));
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
