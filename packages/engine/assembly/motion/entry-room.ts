// Whether a vehicle can be set down at a place without forcing anyone to brake hard.
import { hasRoomAhead, hasRoomBehind } from '@cellway/demand';
import { OPEN, Refusal, Seg, Veh } from '../../src/state/records';
import { behind } from '../lanes/neighbours';
import { overhang, tailOf } from '../lists';
import { feeders, firstFeeder, segments, stepS, vehicles } from '../state';

function refusal(v: i32): i32 {
  return vehicles.at(v)[Veh.Wait] > 1 ? Refusal.Jammed : Refusal.NoRoom;
}

function leavesRoom(follower: i32, gap: i32, speed: i32): bool {
  return hasRoomBehind(gap, speed, vehicles.at(follower)[Veh.Speed], stepS);
}

function isClearBeforeLane(lane: i32, tail: i32, speed: i32): bool {
  for (let i = firstFeeder[lane >> Seg.Shift]; i < firstFeeder[(lane >> Seg.Shift) + 1]; i++) {
    const connector = segments.at(feeders[i]);
    const isInside = connector[Seg.First] !== 0;
    const w = isInside ? connector[Seg.First] : segments.at(connector[Seg.From])[Seg.First];
    const coming = vehicles.at(w);
    if (w === 0 || (!isInside && coming[Veh.Next] !== feeders[i])) continue;
    const toLane = coming[Veh.End] - coming[Veh.Position] + (isInside ? 0 : connector[Seg.Cells]);
    // Whoever is in the junction has been promised room to leave it.
    const gap = isInside && coming[Veh.Speed] === 0 ? tail - coming[Veh.Length] : toLane + tail;
    if (!leavesRoom(w, gap, speed)) return false;
  }
  return true;
}

/** `front` is the nearest vehicle beyond the position, or none. */
export function gapAt(lane: i32, position: i32, front: i32): i32 {
  if (front !== 0) return tailOf(front) - position;
  const covered = overhang(lane);
  return covered > 0 ? segments.at(lane)[Seg.Cells] - covered - position : OPEN;
}

/** The speed at which a vehicle can enter with its front here, at most `wish`; or a refusal. */
export function entrySpeed(lane: i32, position: i32, front: i32, length: i32, wish: i32): i32 {
  const gap = gapAt(lane, position, front);
  if (!hasRoomAhead(gap, wish, vehicles.at(front)[Veh.Speed])) return refusal(front);
  const speed = min(wish, gap);
  const back = behind(front, lane);
  const tail = position - length;
  const isClear =
    back !== 0
      ? leavesRoom(back, tail - vehicles.at(back)[Veh.Position], speed)
      : isClearBeforeLane(lane, tail, speed);
  return isClear ? speed : refusal(back);
}
