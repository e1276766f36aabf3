// What a driver sees on the lane alongside.
import { OPEN, Seg, Veh } from '../../src/state/records';
import { frontOf, overhang, tailOf } from '../lists';
import { segments, vehicles } from '../state';

export function neighbourAhead(v: i32, target: i32): i32 {
  const hint = v + (target > vehicles.at(v)[Veh.Segment] ? Veh.OuterHint : Veh.KerbHint);
  const front = frontOf(target, vehicles.at(v)[Veh.Position], vehicles[hint]);
  vehicles[hint] = front !== 0 ? front : segments.at(target)[Seg.First];
  return front;
}

export function behind(front: i32, lane: i32): i32 {
  return front !== 0 ? vehicles.at(front)[Veh.Behind] : segments.at(lane)[Seg.First];
}

export function gapAhead(v: i32, lane: i32, front: i32): i32 {
  if (front !== 0) return tailOf(front) - vehicles.at(v)[Veh.Position];
  const covered = overhang(lane);
  return covered > 0 ? vehicles.at(v)[Veh.End] - covered - vehicles.at(v)[Veh.Position] : OPEN;
}

export function gapBehind(v: i32, back: i32): i32 {
  return back !== 0 ? tailOf(v) - vehicles.at(back)[Veh.Position] : OPEN;
}
