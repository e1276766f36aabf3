// Under bounded braking: whether all who come from behind have room to brake for a vehicle that is to be put on a lane.
import { brakingCells, canFollow, roomBehindLeader } from '@cellway/lattice';
import { FINE, Seg, SegFlag, Tally, Veh } from '../src/state/records';
import { brakingOf } from './braking';
import { roadTopSpeed } from './path';
import { feeders, firstFeeder, segments, tally, vehicles } from './state';

/** How many junctions up the road it is asked, where links are short. */
const MOST_HOPS = 6;

/** The one that is to be put there. */
namespace newcomer {
  export let speed = 0;
  export let braking = 0;
  /** The most speed that anyone should give up for it in one step. */
  export let loss = 0;
  /** From the lane's start; below zero where it reaches back into the junction. */
  export let tail = 0;
}

function hasRoom(w: i32, toLane: i32): bool {
  const braking = brakingOf(w);
  const room = max(
    roomBehindLeader(toLane + newcomer.tail, newcomer.speed, braking, newcomer.braking),
    toLane,
  );
  return canFollow(
    toLane + max(newcomer.tail, 0),
    room,
    vehicles.at(w)[Veh.Speed],
    braking,
    min(newcomer.loss, braking),
  );
}

/** One that has entered in this step can stop on its own link, and another thread may only now be setting it down. */
function isFresh(w: i32): bool {
  const own = vehicles.at(w);
  return own[Veh.EnterTime] === tally[Tally.Step] * FINE && own[Veh.Odometer] === own[Veh.EnterOdometer];
}

/** For those on a segment and before it who are bound for `next`, whose start is `offset` cells before the lane. */
function haveRoomOn(s: i32, next: i32, offset: i32, hops: i32): bool {
  const top = roadTopSpeed(s);
  const horizon = top + brakingCells(top, tally[Tally.WeakestBraking]) - max(newcomer.tail, 0);
  if (offset >= horizon) return true;
  const start = offset + segments.at(s)[Seg.Cells];
  for (let w = segments.at(s)[Seg.First]; w !== 0; w = vehicles.at(w)[Veh.Behind]) {
    if (isFresh(w)) continue;
    const toLane = start - vehicles.at(w)[Veh.Position];
    if (toLane >= horizon) return true;
    if (vehicles.at(w)[Veh.Next] === next && !hasRoom(w, toLane)) return false;
  }
  if (segments.at(s)[Seg.Flags] & SegFlag.Connector)
    return haveRoomOn(segments.at(s)[Seg.From], s, start, hops + 1);
  return hops === MOST_HOPS || haveRoomBefore(s, start, hops);
}

function haveRoomBefore(lane: i32, offset: i32, hops: i32): bool {
  for (let i = firstFeeder[lane >> Seg.Shift]; i < firstFeeder[(lane >> Seg.Shift) + 1]; i++) {
    if (!haveRoomOn(feeders[i], lane, offset, hops)) return false;
  }
  return true;
}

/** `back` is the nearest vehicle behind the tail on the lane, or none. */
export function leavesRoomToBrake(
  lane: i32,
  back: i32,
  tail: i32,
  speed: i32,
  braking: i32,
  loss: i32,
): bool {
  if (back !== 0) {
    const gap = tail - vehicles.at(back)[Veh.Position];
    const own = brakingOf(back);
    return canFollow(
      gap,
      roomBehindLeader(gap, speed, own, braking),
      vehicles.at(back)[Veh.Speed],
      own,
      min(loss, own),
    );
  }
  newcomer.speed = speed;
  newcomer.braking = braking;
  newcomer.loss = loss;
  newcomer.tail = tail;
  return haveRoomBefore(lane, 0, 0);
}
