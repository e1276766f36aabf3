// Which lane a driver wants. Lanes count from the kerb, and those from `lowest` to `highest` suit the route.
import { type i32, max } from '@cellway/base';
import type { Habits } from './habits.ts';

/** The changes that it takes to reach a lane that suits. */
export function lanesOff(lane: i32, lowest: i32, highest: i32): i32 {
  return max(max(lowest - lane, lane - highest), 0);
}

/** 1 for a driver who must move outward, -1 toward the kerb, and else 0. */
export function neededSide(lane: i32, lowest: i32, highest: i32, leadsOn: boolean): i32 {
  // A lane between two good ones may itself lead elsewhere.
  if (!leadsOn && lane < highest) highest = lowest;
  return lane < lowest ? 1 : lane > highest ? -1 : 0;
}

/** A driver takes the cheapest connector. `whim`, from 0 to 3, spreads drivers over equally good lanes. */
export function connectorCost(onto: i32, lowest: i32, highest: i32, whim: i32): i32 {
  return 4 * lanesOff(onto, lowest, highest) + whim;
}

/** From here on a driver keeps to the lanes that suit the route. */
export function isSorting(habits: Habits, toEnd: i32, top: i32): boolean {
  return toEnd < habits.sortingCells + habits.sortingSteps * top;
}

/** Both are sets of vehicle classes. */
export function mayUseLane(allowed: i32, own: i32): boolean {
  return (allowed & own) !== 0;
}
