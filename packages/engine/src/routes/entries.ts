import { Entry, LAST_LINK } from '../records.ts';

export function routeEntry(movement: number, lowest: number, highest: number): number {
  return (movement << Entry.MovementShift) | (lowest << Entry.LowestShift) | highest;
}

export function movementOf(entry: number): number {
  return entry >> Entry.MovementShift;
}

/** The movements from this entry on. */
export function movementsLeft(routes: Int32Array, route: number): number {
  let count = 0;
  while (movementOf(routes[route + count]) !== LAST_LINK) count++;
  return count;
}
