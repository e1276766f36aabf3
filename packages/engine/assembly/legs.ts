import { Leg } from '../src/state/records';

export function movementOf(leg: i32): i32 {
  return leg >> Leg.MovementShift;
}

export function lowestLane(leg: i32): i32 {
  return (leg >> Leg.LowestShift) & Leg.LaneMask;
}

export function highestLane(leg: i32): i32 {
  return leg & Leg.LaneMask;
}
