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
