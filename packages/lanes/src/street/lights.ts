// Lights and signs: who stops at the line.
import { f64, type i32, max } from '@cellway/base';
import type { Habits } from './habits.ts';

/** The numbers of the signals' `Aspect`. */
export const enum Light {
  Red,
  Amber,
  Stop,
  Permitted,
  Protected,
}

const REACTION_S: f64 = 0.7;
const COMFORTABLE_MS2: f64 = 3.4;

/** The first driver of a queue takes this long to act on green. */
const STARTING_S: f64 = 1;

export function hasYetToStart(speed: i32, greenAgeS: f64): boolean {
  return speed === 0 && greenAgeS < STARTING_S;
}

/** A moving driver goes on who could not have stopped in comfort when the amber came on. */
export function goesOnAmber(speedMs: f64, distanceM: f64, amberAgeS: f64): boolean {
  return amberAgeS + distanceM / speedMs < REACTION_S + speedMs / (f64(2) * COMFORTABLE_MS2);
}

/** Drivers count on no more amber than this. */
const EXPECTED_AMBER_S: f64 = 3;

/** One who would not reach the line in the amber that there may be stops if the brakes allow, in comfort or not. */
export function beatsRed(speedMs: f64, distanceM: f64, amberAgeS: f64): boolean {
  return amberAgeS + distanceM / speedMs < EXPECTED_AMBER_S;
}

/** A turn that stands at the line, as it has no waiting place inside the junction, goes at amber. */
export function clearsAfterGreen(distance: i32, yields: boolean, waitsInside: boolean): boolean {
  return distance === 0 && yields && !waitsInside;
}

/** A driver who drives faster than creeping is taken to have stood so many steps ago. */
export const LONG_AGO: i32 = 256;

/** At a stop sign or a turn on red. `wait` counts steps stood, or below zero steps since then. */
export function owesStop(habits: Habits, wait: i32): boolean {
  if (wait > 0) return wait < habits.lookingSteps;
  return wait < -habits.stoodSteps && !hasCreptInQueue(habits, wait);
}

/** It then rolls over the line at a walk, as the manual's follow-up times require. */
export function hasCreptInQueue(habits: Habits, wait: i32): boolean {
  return -wait - (-wait >= LONG_AGO ? LONG_AGO : 0) >= habits.creptSteps;
}

/** The most that a driver drives in a step that may take it out of a side road. */
export function peeringSpeed(habits: Habits, distance: i32): i32 {
  return max(distance, habits.peering);
}
