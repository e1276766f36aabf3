// A change of lane that the route needs: gathers what the driver and the neighbours decide by, and applies it.
import {
  courtesySpeed,
  fitsBeforeFollower,
  fitsBehindLeader,
  gathersSpeed,
  isUrgent,
  lanesOff,
  leavesJunctionClear,
  overlapAllowed,
  speedBehindMerger,
} from '@cellway/lanes';
import { Halt, NO_WAY, OPEN, Seg, SegFlag, Veh, VehFlag } from '../../src/state/records';
import { highestLane, lowestLane } from '../legs';
import { tailOf } from '../lists';
import { isHalted } from '../motion/halts';
import { haltsOn } from '../path';
import { feeders, firstFeeder, habits, halts, routes, segments, vehicles } from '../state';
import { behind, gapAhead, gapBehind, neighbourAhead } from './neighbours';

/** How far the driver can go on before the change must be made. */
function roomToChange(v: i32): i32 {
  const isHalting = haltsOn(v, vehicles.at(v)[Veh.Segment]);
  return (
    (isHalting ? halts[vehicles.at(v)[Veh.Halt] + Halt.Cell] : vehicles.at(v)[Veh.End]) -
    vehicles.at(v)[Veh.Position]
  );
}

/** Caps a vehicle's speed for the sake of another. Of several caps the lowest holds, whatever their order. */
function holdBack(v: i32, other: i32, cells: i32): void {
  const cap = courtesySpeed(habits, vehicles.at(v)[Veh.Speed], cells);
  const earlier = vehicles.at(v)[Veh.Flags] & VehFlag.Capped ? vehicles.at(v)[Veh.Cap] : OPEN;
  vehicles.at(v)[Veh.Cap] = min(earlier, cap);
  vehicles.at(v)[Veh.Flags] |= VehFlag.Capped;
  if (cap === 0)
    vehicles.at(v)[Veh.Blocker] = max(
      earlier === 0 ? vehicles.at(v)[Veh.Blocker] : -1,
      vehicles.at(other)[Veh.Trip],
    );
}

/** The neighbour who goes next: the nearest behind, if the driver can still pull clear of that one. */
function nextInFile(v: i32, back: i32, room: i32): i32 {
  const canPullAhead = vehicles.at(v)[Veh.Gap] > 0 ? room : 0;
  // Of two who are level, the one nearer the kerb goes first.
  const losesTie = back !== 0 && vehicles.at(back)[Veh.Segment] < vehicles.at(v)[Veh.Segment];
  if (losesTie && vehicles.at(back)[Veh.Position] === vehicles.at(v)[Veh.Position])
    back = vehicles.at(back)[Veh.Behind];
  while (back !== 0 && gapBehind(v, back) + canPullAhead < 0) back = vehicles.at(back)[Veh.Behind];
  return back;
}

/** Where the nearest are too fast to let a slow driver in, the first who still can begins to brake. */
function slowForMerger(v: i32, back: i32): void {
  for (; back !== 0; back = vehicles.at(back)[Veh.Behind]) {
    const speed = speedBehindMerger(habits, vehicles.at(v)[Veh.Speed], gapBehind(v, back));
    if (speed < vehicles.at(back)[Veh.Speed] - habits.easyBraking) continue;
    holdBack(back, v, speed);
    return;
  }
}

/** The driver follows the neighbour ahead, and the neighbour behind follows the driver. */
function fallIntoFile(v: i32, target: i32, front: i32, room: i32): void {
  const overlap = overlapAllowed(vehicles.at(v)[Veh.Top], room);
  const back = nextInFile(v, behind(front, target), room);
  const before = back !== 0 ? vehicles.at(back)[Veh.Ahead] : segments.at(target)[Seg.Last];
  if (back !== 0) holdBack(back, v, gapBehind(v, back) + overlap);
  if (overlap === 0) slowForMerger(v, back);
  if (before === 0) return;
  // For a queue alongside, a driver stops only where the lane ends.
  if (vehicles.at(before)[Veh.Speed] > 0) holdBack(v, before, gapAhead(v, target, before) + overlap);
  else if (room <= 1 && vehicles.at(v)[Veh.Next] === NO_WAY) holdBack(v, before, 0);
}

/** Nobody stops with a tail in the junction behind, or takes the room of one who is crossing it. */
function keepsJunctionClear(v: i32, target: i32, front: i32, back: i32): bool {
  if (back !== 0 || front === 0 || vehicles.at(front)[Veh.Speed] > habits.crawl) return true;
  let room = tailOf(front) - vehicles.at(v)[Veh.Length];
  for (let i = firstFeeder[target >> Seg.Shift]; i < firstFeeder[(target >> Seg.Shift) + 1]; i++) {
    room -= vehicles.at(segments.at(feeders[i])[Seg.First])[Veh.Length];
  }
  return leavesJunctionClear(room, roomToChange(v));
}

function changesLeft(v: i32): i32 {
  const index = segments.at(vehicles.at(v)[Veh.Segment])[Seg.Flags] & SegFlag.LaneMask;
  const leg = routes[vehicles.at(v)[Veh.Route]];
  return lanesOff(index, lowestLane(leg), highestLane(leg));
}

/** Whether a driver who needs this lane takes it now. `mayMove` is false on the steps of the other side. */
export function changesForRoute(v: i32, target: i32, mayMove: bool): bool {
  const own = vehicles.at(v);
  if (isHalted(v)) return false;
  const room = roomToChange(v);
  const urgent = isUrgent(habits, room, changesLeft(v), own[Veh.Top]);
  if (!urgent && !mayMove) return false;
  const front = neighbourAhead(v, target);
  const back = behind(front, target);
  const speed = own[Veh.Speed];
  const fits =
    fitsBehindLeader(habits, gapAhead(v, target, front), speed, urgent) &&
    fitsBeforeFollower(habits, gapBehind(v, back), speed, vehicles.at(back)[Veh.Speed], urgent);
  const staysOn = urgent && own[Veh.Next] === NO_WAY && gathersSpeed(habits, speed, own[Veh.Top], room);
  if (fits && mayMove && !staysOn && keepsJunctionClear(v, target, front, back)) return true;
  if (urgent) fallIntoFile(v, target, front, room);
  return false;
}
