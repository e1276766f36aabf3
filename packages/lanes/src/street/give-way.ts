// Gap acceptance: who comes first at a junction, and which gap a driver takes.
import { f64, i32, max, min } from '@cellway/base';
import type { Habits } from './habits.ts';
import { Light } from './lights.ts';

/** Drivers go somewhat over the limit. */
const SPEEDING: f64 = 1.25;
/** After this much amber, oncoming drivers are taken to stop. */
const AMBER_RUN_S: f64 = 2;
/** Part of a gap has gone by before a driver can start: the last vehicle has to pass. */
const PASSING_S: f64 = 1;
const PATIENT_S: f64 = 30;
const DESPERATE_S: f64 = 120;
const SHORTEST_LAG_S: f64 = 1;

/** Whether a connector's drivers give way to anyone. `yields` is the junction's own rule, which green overrules. */
export function givesWayAt(isSignalled: boolean, aspect: i32, yields: boolean): boolean {
  return isSignalled && aspect >= Light.Stop ? aspect !== Light.Protected : yields;
}

/** Whether a foe with a light comes first. Lights decide where they differ; else the junction's own rule does. */
export function comesFirst(foe: i32, foeAgeS: f64, own: i32, isSignalled: boolean, yields: boolean): boolean {
  if (foe === Light.Red) return false;
  if (foe === Light.Amber) return yields && foeAgeS < AMBER_RUN_S;
  // Whoever is still in the junction at red clears it before the others come.
  if (own === Light.Red) return false;
  return isSignalled && own !== Light.Amber && foe !== own ? foe > own : yields;
}

/** From 0 for a driver who has just come, to 1 for one who takes any gap. */
export function impatience(waitedS: f64): f64 {
  return min(max((waitedS - PATIENT_S) / (DESPERATE_S - PATIENT_S), 0), 1);
}

/** How far off the next vehicle must be for a driver to go. */
export function acceptedLagS(criticalS: f64, waitedS: f64): f64 {
  const lagS = criticalS - PASSING_S;
  return lagS - impatience(waitedS) * (lagS - SHORTEST_LAG_S);
}

/** A driver who has waited long pushes into traffic that is slower than this. */
export function slowestHeeded(habits: Habits, wait: i32): i32 {
  return wait > habits.patienceSteps ? habits.crawl + 1 : 0;
}

/** How far up a road of this limit a driver looks. */
export function lookingCells(lagSteps: f64, limit: f64): i32 {
  return i32(lagSteps * SPEEDING * limit);
}

/** Whether a vehicle that speeds up as it can gets this far within the lag. */
export function arrivesInTime(habits: Habits, distance: i32, speed: i32, top: i32, lagSteps: f64): boolean {
  const meanSpeed = f64(speed) + (f64(habits.gain) * (lagSteps + 1)) / 2;
  return f64(distance) < lagSteps * min(f64(top), meanSpeed);
}

/** A queue is not coming whose head stands at the line, or behind something that stands. */
export function isQueueHeld(toLine: i32, gap: i32, isLeaderMoving: boolean): boolean {
  return toLine === 0 || (gap === 0 && !isLeaderMoving);
}

/** Drivers who take one gap follow each other at the follow-up time, on average. All three are in parts of a step. */
export function followsTooSoon(since: i32, dither: i32, followUp: i32): boolean {
  return since + dither < followUp;
}

/** At an all-way stop drivers go one by one: each lets the last get this far, more or less by a whim. */
export function awaitsTurn(habits: Habits, othersCells: i32, whim: i32): boolean {
  return othersCells < (habits.turnCells * (whim & 15)) >> 3;
}

/** Of those at the line, lower goes first: who has waited long at a sign, then who gives way to the fewest. */
export function servingRank(
  habits: Habits,
  wait: i32,
  isSignalled: boolean,
  givesWay: boolean,
  foes: i32,
): i32 {
  if (wait > habits.patienceSteps && !isSignalled) return -1;
  return givesWay ? 1 + foes : 0;
}

/** The steps after this one that a driver takes to pass a place, at the present speed. */
export function stepsBeforePassing(cells: i32, speed: i32): f64 {
  return cells <= speed ? 0 : f64(cells - speed) / f64(max(speed, 1));
}
