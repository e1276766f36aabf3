import { highestLane, lowestLane, movementOf, movementsLeft } from '../routes/legs.ts';
import { LAST_LINK } from '../state/records.ts';
import { type Table, tableOf } from './run-state.ts';

/** Gathers routes into a checkpoint's table of legs, each once. */
export class RouteCopier {
  private readonly legs: number[] = [];
  private readonly rows = new Map<number, number>();

  constructor(private readonly routes: Int32Array) {}

  rowOf(route: number): number {
    if (route < 0) return route;
    if (!this.rows.has(route)) {
      this.rows.set(route, this.legs.length);
      for (let i = 0, last = movementsLeft(this.routes, route); i <= last; i++)
        this.legs.push(this.routes[route + i]);
    }
    return this.rows.get(route)!;
  }

  table(): Table<'legs'> {
    return tableOf('legs', this.legs, (leg) => ({
      movement: movementOf(leg) === LAST_LINK ? -1 : movementOf(leg),
      lowestLane: lowestLane(leg),
      highestLane: highestLane(leg),
    }));
  }
}
