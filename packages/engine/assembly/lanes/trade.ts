// Two drivers who stand at the heads of their lanes, each needing the other's, trade places. Where one is
// the longer, those who stand beside it go over too.
import { offersTrade } from '@cellway/lanes';
import { Drive, NO_WAY, Seg, Veh, VehFlag } from '../../src/state/records';
import { frontOf, linkBehind, tailOf, unlink } from '../lists';
import { isHalted } from '../motion/halts';
import { settle } from '../path';
import { leavesRoomToBrake } from '../room-behind';
import { physics, segments, vehicles } from '../state';
import { behind, gapAhead } from './neighbours';

const MOST_TRADED = 6;

function isIdle(v: i32): bool {
  return vehicles.at(v)[Veh.Speed] === 0 && !isHalted(v);
}

export function mayTrade(v: i32): bool {
  const isStuck = offersTrade(vehicles.at(v)[Veh.Next] !== NO_WAY, vehicles.at(v)[Veh.Wait]);
  return (
    isStuck && vehicles.at(v)[Veh.Ahead] === 0 && isIdle(v) && (!physics.brakes || leavesRoomForTrade(v))
  );
}

/** The highest cell, behind both heads, at which neither lane has a vehicle across it; -1 if that is too far back. */
function cleanCut(inner: i32, outer: i32): i32 {
  let cut = min(tailOf(inner), tailOf(outer));
  inner = vehicles.at(inner)[Veh.Behind];
  outer = vehicles.at(outer)[Veh.Behind];
  for (let traded = 2; traded <= MOST_TRADED; traded++) {
    const isInner = vehicles.at(inner)[Veh.Position] > vehicles.at(outer)[Veh.Position];
    const next = isInner ? inner : outer;
    if (vehicles.at(next)[Veh.Position] <= max(cut, 0)) return max(cut, 0);
    if (!isIdle(next)) return -1;
    cut = min(cut, tailOf(next));
    if (isInner) inner = vehicles.at(inner)[Veh.Behind];
    else outer = vehicles.at(outer)[Veh.Behind];
  }
  return -1;
}

/** Whether those who come from behind on a lane can stop at the cut. */
function canStopAt(lane: i32, cut: i32): bool {
  return leavesRoomToBrake(lane, behind(frontOf(lane, cut, 0), lane), cut, 0, 0, Drive.Mask);
}

function leavesRoomForTrade(v: i32): bool {
  const lane = vehicles.at(v)[Veh.Segment];
  const other = segments.at(lane + Seg.Size)[Seg.First];
  const cut = other !== 0 ? cleanCut(v, other) : -1;
  return cut >= 0 && canStopAt(lane, cut) && canStopAt(lane + Seg.Size, cut);
}

/** Takes the vehicles beyond the cut off a lane, and gives the last of them; each points to the one ahead. */
function lift(lane: i32, cut: i32): i32 {
  let last = 0;
  for (
    let v = segments.at(lane)[Seg.First];
    vehicles.at(v)[Veh.Position] > cut;
    v = segments.at(lane)[Seg.First]
  ) {
    unlink(v);
    vehicles.at(v)[Veh.Ahead] = last;
    last = v;
  }
  return last;
}

function setDown(last: i32, lane: i32): void {
  while (last !== 0) {
    const ahead = vehicles.at(last)[Veh.Ahead];
    linkBehind(last, lane, 0);
    settle(last);
    last = ahead;
  }
}

/** `v` needs the lane outward of its own. */
export function trade(v: i32): void {
  const lane = vehicles.at(v)[Veh.Segment];
  const outerLane = lane + Seg.Size;
  const other = segments.at(outerLane)[Seg.First];
  if (other === 0 || vehicles.at(v)[Veh.Ahead] !== 0 || !isIdle(other)) return;
  if (!(vehicles.at(other)[Veh.Flags] & VehFlag.NeedsKerbward)) return;
  if (gapAhead(v, outerLane, 0) < 0 || gapAhead(other, lane, 0) < 0) return;
  const cut = cleanCut(v, other);
  if (cut < 0) return;
  const inner = lift(lane, cut);
  setDown(lift(outerLane, cut), lane);
  setDown(inner, outerLane);
}
