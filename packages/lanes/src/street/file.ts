// Falling into one file under bounded braking: a merger and the neighbours open a gap over the steps that are left.
import { i32, max, min } from '@cellway/base';
import { brakingCells, safeSpeed, STEP_PARTS } from '@cellway/lattice';
import type { Habits } from './habits.ts';

/** A gap is opened within this many steps, however long the lane. */
const MOST_STEPS: i32 = 12;
/** For each step that is left, two may still be abreast by this many cells. */
const OVERLAP_PER_STEP: i32 = 4;

/** The steps that a merger drives before having to brake for the last place to change. */
export function stepsToMerge(room: i32, speed: i32, braking: i32): i32 {
  return min(
    max(i32((room - brakingCells(speed, braking)) / max(speed, 1)) - 1, 0),
    min(MOST_STEPS, speed >> 2),
  );
}

/** The speed from which a driver still comes down to one ahead on the other lane with easy braking. */
export function speedToFallIn(habits: Habits, gap: i32, otherSpeed: i32, steps: i32): i32 {
  const room = gap + steps * OVERLAP_PER_STEP + brakingCells(otherSpeed, habits.easyBraking);
  return safeSpeed(room, habits.easyBraking, STEP_PARTS);
}

/** The speed at which a gap grows to a step's drive within these steps. */
export function speedToOpenGap(gap: i32, otherSpeed: i32, steps: i32): i32 {
  const lacking = otherSpeed - gap;
  return lacking > 0 ? otherSpeed - i32((lacking + steps) / (steps + 1)) : gap;
}

/** A neighbour who is too fast to fall in behind a merger passes, and the next one makes room. */
export function canFallIn(habits: Habits, speed: i32, speedToFall: i32): boolean {
  return speedToFall >= speed - habits.easyBraking;
}

/** Whether a driver who is in a merger's way would rather move over than slow down. */
export function makesWay(habits: Habits, top: i32, speed: i32): boolean {
  return top > habits.fast && speed > habits.crawl;
}

/** Whether a driver can keep this speed for some steps behind a vehicle on the next lane. */
export function isNoSlower(gap: i32, leaderSpeed: i32, speed: i32, slack: i32): boolean {
  return leaderSpeed + i32((gap - leaderSpeed) / MOST_STEPS) >= speed - slack;
}

/** On a fast road, those on a lane that still flows slow for a driver who wants out of a jam. So all lanes break down together. */
export function isLetOut(habits: Habits, top: i32, speed: i32, otherSpeed: i32): boolean {
  return top > habits.fast && 2 * speed < top && otherSpeed > speed + 2 * habits.easyBraking;
}
