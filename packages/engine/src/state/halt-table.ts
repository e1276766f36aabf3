import { InputError, wholeCells } from '@cellway/base';
import type { Halt as PlannedHalt, Journey } from '@cellway/demand';
import type { Roads } from '../roads/roads.ts';
import { linkNumber } from '../routes/journeys.ts';
import { Halt } from './records.ts';
import type { WorldState } from './world-state.ts';

/** Writes journeys' halts into `world.halts`. Journeys with the same halts share them. */
export class HaltTable {
  private used = 0;
  private readonly known = new Map<string, number>();

  constructor(
    private readonly roads: Roads,
    private readonly world: WorldState,
  ) {}

  /** Gives the first of them, or -1 if there are none. `user` names the trip in messages. */
  firstOf({ stops }: Journey, classBit: number, user: string): number {
    if (!stops?.length) return -1;
    const numbers = stops.flatMap((halt) => this.recordOf(halt, classBit, user));
    const key = numbers.join();
    if (this.known.has(key)) return this.known.get(key)!;
    const { halts } = this.world;
    const first = this.used;
    if (first + numbers.length + Halt.Size > halts.length)
      throw new InputError(
        `${user}: the added vehicles have too many different stops; put them in the scenario's demand`,
      );
    halts.set(numbers, first);
    halts[first + numbers.length + Halt.Link] = -1;
    this.used += numbers.length + Halt.Size;
    this.known.set(key, first);
    return first;
  }

  private recordOf(halt: PlannedHalt, classBit: number, user: string): number[] {
    const { compiled, physics } = this.roads;
    const { startS } = this.world;
    const link = linkNumber(compiled, halt.link, user);
    const { lanes, lengthM } = compiled.links[link];
    const kerbLane = Math.max(
      lanes.findIndex(({ allow }) => allow & classBit),
      0,
    );
    const record: number[] = [];
    record[Halt.Link] = link;
    record[Halt.Cell] = wholeCells(Math.min(halt.positionM, lengthM), physics);
    record[Halt.Lane] = Math.min(halt.lane ?? kerbLane, lanes.length - 1);
    record[Halt.Steps] = Math.round(halt.durationS / physics.stepS);
    record[Halt.UntilStep] = Math.ceil(((halt.untilS ?? startS) - startS) / physics.stepS);
    record[Halt.Speed] = halt.speedMs === undefined ? 0 : wholeCells(halt.speedMs * physics.stepS, physics);
    record[Halt.FromCell] = Math.round((halt.fromM ?? halt.positionM) / physics.cellM);
    return record;
  }
}
