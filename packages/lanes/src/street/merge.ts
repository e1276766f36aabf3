// A change of lane that the route needs. Near the last place for it, the two lanes fall into one file
// by degrees, so that they merge at speed: merging from rest carries little more than half as much.
import { f64, i32, max, sqrt } from '@cellway/base';
import type { Habits } from './habits.ts';

/** While overlap is allowed, a driver stays in lane until up to one part in this many of the top speed. */
const MERGING_PARTS: i32 = 3;
/** The file is in order this many steps of free driving before the end. */
const IN_FILE_STEPS: i32 = 1;
/** A driver who still has a way on stands this long before offering to trade places. */
const TRADING_STEPS: i32 = 2;

/** Whether a driver with so many changes to make in this much room pushes in, and neighbours make way. */
export function isUrgent(habits: Habits, room: i32, changes: i32, top: i32): boolean {
  return room < max(changes, 1) * (habits.urgentCells + habits.urgentSteps * top);
}

export function fitsBehindLeader(habits: Habits, gap: i32, speed: i32, urgent: boolean): boolean {
  return gap >= max(speed - (urgent ? 2 * habits.easyBraking : 1), 0);
}

export function fitsBeforeFollower(
  habits: Habits,
  gap: i32,
  speed: i32,
  backSpeed: i32,
  urgent: boolean,
): boolean {
  return gap >= max(urgent ? backSpeed - habits.easyBraking : backSpeed - 1 + max(backSpeed - speed, 0), 0);
}

/** The cells by which two who fall into file may still be abreast: one for each step of driving that is left. */
export function overlapAllowed(top: i32, room: i32): i32 {
  return max(i32((room - IN_FILE_STEPS * top) / top), 0);
}

/** On a fast road, a slow driver whose lane ends uses what is left of it. */
export function gathersSpeed(habits: Habits, speed: i32, top: i32, room: i32): boolean {
  return top > habits.fast && MERGING_PARTS * speed < top && overlapAllowed(top, room) > 0;
}

/** The most that a driver drives to leave a neighbour room, who would have to keep to `cells` at once. */
export function courtesySpeed(habits: Habits, speed: i32, cells: i32): i32 {
  return max(max(cells, speed - habits.easyBraking), 0);
}

/** The speed from which a driver this far behind a slow merger can still come down to that one's. */
export function speedBehindMerger(habits: Habits, mergerSpeed: i32, gap: i32): i32 {
  return mergerSpeed + i32(sqrt(f64(2 * habits.easyBraking * max(gap, 0))));
}

/** Whether a driver who stands at the head of the wrong lane would trade places with the one alongside. */
export function offersTrade(leadsOn: boolean, wait: i32): boolean {
  return !leadsOn || wait > TRADING_STEPS;
}
