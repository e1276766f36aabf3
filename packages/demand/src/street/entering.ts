// Whether a vehicle that is due may enter, where, and how fast.
import { f64, type i32, max, min } from '@cellway/base';

/** The headway left to whoever comes from behind, beyond what they need to match the newcomer's speed. */
const COURTESY_S: f64 = 1.5;
/** More than any gap, so that a lane that suits the route beats all that do not. */
const UNSUITED: i32 = 1 << 24;

/** A driver who may choose enters on the lane with the highest score. */
export function entryLaneScore(gap: i32, suitsRoute: boolean): i32 {
  return suitsRoute ? gap : gap - UNSUITED;
}

/** Entering slower than the traffic ahead would start a jam of its own. */
export function hasRoomAhead(gap: i32, wish: i32, leaderSpeed: i32): boolean {
  return gap >= min(wish, leaderSpeed);
}

export function hasRoomBehind(gap: i32, speed: i32, followerSpeed: i32, stepS: f64): boolean {
  return f64(gap) >= f64(followerSpeed) + (f64(max(followerSpeed - speed, 0)) * COURTESY_S) / stepS;
}

/** A real car starts more briskly than a coarse lattice's, so out of a backlog it is already creeping. */
export function speedFromBacklog(speed: i32, gap: i32): i32 {
  return speed === 0 ? min(1, gap) : speed;
}

/** From a backlog, vehicles roll in between steps; else a fast lane could take only one every other step. */
export function rollInCells(spareGap: i32, speed: i32, toEnd: i32): i32 {
  return max(min(min(spareGap, speed - 1), toEnd - 1), 0);
}
