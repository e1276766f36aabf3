// Main-road drivers make room at a ramp that has traffic.
import { isNoSlower, makesWay } from '@cellway/lanes';
import { Ramp, Seg, SegFlag, Veh } from '../../src/state/records';
import { habits, ramps, segments, vehicles } from '../state';
import { gapAhead, neighbourAhead } from './neighbours';
import { isSafeChange } from './safe-change';

/** Whether this lane, where the vehicle is, is one that a ramp's traffic is about to want. */
export function isWantedByRamp(v: i32, lane: i32): bool {
  if (!(segments.at(lane)[Seg.Flags] & SegFlag.BesideRamp)) return false;
  const ramp = ramps.at((lane >> Seg.Shift) * Ramp.Size);
  const isNear = vehicles.at(v)[Veh.End] - vehicles.at(v)[Veh.Position] < ramp[Ramp.Cells];
  return isNear && segments.at(ramp[Ramp.Lane])[Seg.First] !== 0;
}

export function leavesForRamp(v: i32, target: i32): bool {
  const own = vehicles.at(v);
  const front = neighbourAhead(v, target);
  if (!makesWay(habits, own[Veh.Top], own[Veh.Speed])) return false;
  if (
    front !== 0 &&
    !isNoSlower(gapAhead(v, target, front), vehicles.at(front)[Veh.Speed], own[Veh.Speed], habits.unnoticed)
  )
    return false;
  return isSafeChange(v, target, front, habits.courtesy);
}
