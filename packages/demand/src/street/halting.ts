// Where a trip pauses, and where it ends.
import { type i32, max } from '@cellway/base';

/** A driver who has stood a cell short of the halt for a while is there. */
export function isAtHalt(cellsToGo: i32, wait: i32): boolean {
  return cellsToGo <= (wait > 1 ? 1 : 0);
}

/** The step at which a vehicle that halts now goes on; never 0. */
export function haltEndStep(step: i32, dwellSteps: i32, notBeforeStep: i32): i32 {
  return max(max(step + dwellSteps, notBeforeStep), 1);
}

/** On a trip's last link. */
export function hasArrived(position: i32, goal: i32, hasHaltLeft: boolean): boolean {
  return position >= goal && !hasHaltLeft;
}
