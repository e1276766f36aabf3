// How far it takes to stop, and how fast one may go to stop in time. `braking` is the speed lost in each step.
import { f64, i32, max, min, sqrt } from '@cellway/base';

/** Time gaps are counted in these parts of a step. */
export const STEP_PARTS: i32 = 32;
/** More room than any speed needs. It keeps the sums exact in the kernel's short floats. */
export const MOST_ROOM: i32 = 4096;

/** The cells that a driver who has just driven at this speed covers from the next step on, braking to a stop. */
export function brakingCells(speed: i32, braking: i32): i32 {
  const steps = i32(speed / braking);
  return steps * speed - ((braking * steps * (steps + 1)) >> 1);
}

/** The highest speed that a driver can keep for the time gap, of a step at least, and then stop within the room. */
export function safeSpeed(room: i32, braking: i32, timeGap: i32): i32 {
  const cells = min(max(room, 0), MOST_ROOM);
  const lead = f64(timeGap) / f64(STEP_PARTS) - 0.5;
  const steps = i32(sqrt(lead * lead + f64(2 * cells) / f64(braking)) - lead);
  return i32(
    (STEP_PARTS * (cells + ((braking * steps * (steps + 1)) >> 1))) / (timeGap + STEP_PARTS * steps),
  );
}

/** The room before the place where a leader would stop. It is taken to brake as hard as the better of the two can. */
export function roomBehindLeader(gap: i32, leaderSpeed: i32, braking: i32, leaderBraking: i32): i32 {
  return gap + brakingCells(leaderSpeed, max(braking, leaderBraking));
}

/** The highest speed from which a driver is down to `target` on passing a place so far ahead. */
export function slowingSpeed(distance: i32, target: i32, braking: i32): i32 {
  let steps: i32 = 1;
  let most = distance;
  // `most` is the speed that covers the distance in so many steps above the target.
  while (most > target + braking * steps) {
    steps++;
    most = i32((distance + ((braking * steps * (steps - 1)) >> 1)) / steps);
  }
  return max(most, target + braking * (steps - 1));
}

/** For what is seen coming, such as a light or a turn, drivers take three quarters of their braking. */
export function easyBrakingOf(braking: i32): i32 {
  return max((3 * braking + 2) >> 2, 1);
}

/** Whether a driver at this speed keeps a safe distance to a leader by giving up no more than `loss` now. */
export function canFollow(gap: i32, room: i32, speed: i32, braking: i32, loss: i32): boolean {
  const slowed = max(speed - loss, 0);
  return slowed <= gap && slowed + brakingCells(slowed, braking) <= room;
}
