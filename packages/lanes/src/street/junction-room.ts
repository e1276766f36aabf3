// Nobody enters a junction or a roundabout without room to leave it.
import { f64, type i32 } from '@cellway/base';
import type { Habits } from './habits.ts';

/** The share of a roundabout that may be full while its traffic stands, and while it moves. */
const STANDING_RING_SHARE: f64 = 0.5;
const MOVING_RING_SHARE: f64 = 0.7;

/** Standing on a mere merge blocks nobody but the queue itself, and lets a jam zip. */
export function needsExitRoom(habits: Habits, wait: i32, yields: boolean, blocksOthers: boolean): boolean {
  return blocksOthers || (yields && wait <= habits.patienceSteps);
}

/** Whether a driver also minds the links after one that is too short to hold the vehicle. */
export function mindsLinksBeyond(habits: Habits, wait: i32): boolean {
  return wait <= 2 * habits.patienceSteps;
}

/** A full ring would lock. `takenCells` includes the driver who would enter. */
export function isRingFull(takenCells: i32, ringCells: i32, isStanding: boolean): boolean {
  return f64(takenCells) > (isStanding ? STANDING_RING_SHARE : MOVING_RING_SHARE) * f64(ringCells);
}

/** Drivers at several entries, who would not all fit if they went at once, go one by one. */
export function takeTurnsToEnter(takenCells: i32, wantedCells: i32, ringCells: i32): boolean {
  return takenCells + wantedCells > ringCells;
}

/** Whether a change of lane behind crawling traffic leaves the junction behind clear, and the room of those in it. */
export function leavesJunctionClear(spareCells: i32, roomToChange: i32): boolean {
  // At the end of a short link there is no other place to wait.
  return spareCells >= 0 || roomToChange <= 1;
}
