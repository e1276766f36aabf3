import { LAST_LINK, Leg } from '../state/records.ts';

export function routeLeg(movement: number, lowest: number, highest: number): number {
  return (movement << Leg.MovementShift) | (lowest << Leg.LowestShift) | highest;
}

export function movementOf(leg: number): number {
  return leg >> Leg.MovementShift;
}

/** The movements from this leg on. */
export function movementsLeft(routes: Int32Array, route: number): number {
  let count = 0;
  while (movementOf(routes[route + count]) !== LAST_LINK) count++;
  return count;
}

/** In place of a route's first leg. */
export const ROUTE_LATER = -1;
export const NO_ROUTE = -2;

export function lowestLane(leg: number): number {
  return (leg >> Leg.LowestShift) & Leg.LaneMask;
}

export function highestLane(leg: number): number {
  return leg & Leg.LaneMask;
}
