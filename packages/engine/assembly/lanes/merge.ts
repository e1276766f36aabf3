// A change of lane that the route needs: gathers what the driver and the neighbours decide by, and applies it.
import {
  canFallIn,
  courtesySpeed,
  fitsBeforeFollower,
  fitsBehindLeader,
  gathersSpeed,
  isLetOut,
  isUrgent,
  lanesOff,
  leavesJunctionClear,
  makesWay,
  overlapAllowed,
  speedBehindMerger,
  speedToFallIn,
  speedToOpenGap,
  stepsToMerge,
} from '@cellway/lanes';
import { brakingCells, MOST_WEARINESS } from '@cellway/lattice';
import { Drive, Halt, NO_WAY, OPEN, Seg, SegFlag, Veh, VehFlag } from '../../src/state/records';
import { brakingOf } from '../braking';
import { highestLane, lowestLane } from '../legs';
import { tailOf } from '../lists';
import { isHalted } from '../motion/halts';
import { haltsOn } from '../path';
import { feeders, firstFeeder, habits, halts, physics, routes, segments, vehicles } from '../state';
import { enlistChanger, isOpenTo } from './changers';
import { behind, gapAhead, gapBehind, neighbourAhead } from './neighbours';
import { isSafeChange } from './safe-change';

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

function speedInFile(gap: i32, other: i32, steps: i32): i32 {
  const speed = vehicles.at(other)[Veh.Speed];
  return min(speedToFallIn(habits, gap, speed, steps), speedToOpenGap(gap, speed, steps));
}

/** The nearest from `back` on who can still fall in behind the vehicle. */
function firstToFallIn(v: i32, back: i32, steps: i32): i32 {
  for (; back !== 0; back = vehicles.at(back)[Veh.Behind]) {
    const speed = speedToFallIn(habits, gapBehind(v, back), vehicles.at(v)[Veh.Speed], steps);
    if (canFallIn(habits, vehicles.at(back)[Veh.Speed], speed)) break;
  }
  return back;
}

/** On a fast road, a driver who is to let a merger in moves over to the next lane if that is safe. */
function movesOver(back: i32, side: i32): bool {
  if (
    !makesWay(habits, vehicles.at(back)[Veh.Top], vehicles.at(back)[Veh.Speed]) ||
    !isOpenTo(back, side, true)
  )
    return false;
  const beyond = vehicles.at(back)[Veh.Segment] + side;
  if (!isSafeChange(back, beyond, neighbourAhead(back, beyond), habits.courtesy)) return false;
  enlistChanger(back, false);
  return true;
}

/** `fallIntoFile` under bounded braking. */
function openGap(v: i32, target: i32, front: i32, room: i32, mayMove: bool): void {
  const own = vehicles.at(v);
  const steps = stepsToMerge(room, own[Veh.Speed], brakingOf(v));
  const back = firstToFallIn(v, nextInFile(v, behind(front, target), room), steps);
  if (back !== 0) {
    const speed = speedInFile(gapBehind(v, back), v, steps);
    const isInTheWay = speed < vehicles.at(back)[Veh.Speed];
    if (!(isInTheWay && mayMove && movesOver(back, target - own[Veh.Segment])))
      holdBack(back, v, max(speed, steps > 2 ? vehicles.at(back)[Veh.Speed] - habits.easyBraking : 0));
  }
  const before = back !== 0 ? vehicles.at(back)[Veh.Ahead] : segments.at(target)[Seg.Last];
  if (before === 0) return;
  // For a queue alongside, a driver stops only where the lane ends.
  if (vehicles.at(before)[Veh.Speed] > 0) {
    const isPassing = vehicles.at(before)[Veh.Speed] > own[Veh.Speed] + habits.easyBraking;
    if (!isPassing)
      holdBack(
        v,
        before,
        max(
          speedInFile(gapAhead(v, target, before), before, steps),
          steps > 2 ? own[Veh.Speed] - habits.easyBraking : 0,
        ),
      );
  } else if (room <= 1 && own[Veh.Next] === NO_WAY) holdBack(v, before, 0);
}

/** Nobody stops with a tail in the junction behind, or takes the room of one who is crossing it. */
function keepsJunctionClear(v: i32, target: i32, front: i32, back: i32): bool {
  const isBackClear = back !== 0 && (!physics.brakes || tailOf(back) >= 0);
  if (isBackClear || front === 0 || vehicles.at(front)[Veh.Speed] > habits.crawl) return true;
  let room = tailOf(front) - vehicles.at(v)[Veh.Length] - vehicles.at(back)[Veh.Length];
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
  const urgent = isUrgent(
    habits,
    room - (physics.brakes ? brakingCells(own[Veh.Top], brakingOf(v)) : 0),
    changesLeft(v),
    own[Veh.Top],
  );
  if (!urgent && !mayMove) return false;
  const front = neighbourAhead(v, target);
  const back = behind(front, target);
  const speed = own[Veh.Speed];
  const fits = physics.brakes
    ? isSafeChange(v, target, front, urgent ? habits.easyBraking : habits.courtesy)
    : fitsBehindLeader(habits, gapAhead(v, target, front), speed, urgent) &&
      fitsBeforeFollower(habits, gapBehind(v, back), speed, vehicles.at(back)[Veh.Speed], urgent);
  const staysOn =
    urgent &&
    (!physics.brakes || front === 0 || vehicles.at(front)[Veh.Speed] > 2 * speed + habits.easyBraking) &&
    own[Veh.Next] === NO_WAY &&
    gathersSpeed(habits, speed, own[Veh.Top], room);
  if (fits && mayMove && !staysOn && keepsJunctionClear(v, target, front, back)) return true;
  if (urgent && physics.brakes) openGap(v, target, front, room, mayMove);
  else if (urgent) fallIntoFile(v, target, front, room);
  return false;
}

/** For a driver who would change lanes to go faster, but finds no gap. */
export function askToBeLetOut(v: i32, target: i32): void {
  const own = vehicles.at(v);
  if (
    own[Veh.Top] <= habits.fast ||
    own[Veh.Ahead] === 0 ||
    own[Veh.Drive] >>> Drive.WearinessShift < MOST_WEARINESS
  )
    return;
  const front = neighbourAhead(v, target);
  if (front === 0 || !isLetOut(habits, own[Veh.Top], own[Veh.Speed], vehicles.at(front)[Veh.Speed])) return;
  const back = firstToFallIn(v, behind(front, target), 0);
  if (back !== 0) holdBack(back, v, speedInFile(gapBehind(v, back), v, 0));
}
