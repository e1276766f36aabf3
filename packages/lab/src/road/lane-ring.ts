import { InputError, Purpose, uniformStream } from '@cellway/base';
import { type Start, startCells, startSpeed } from '../starts.ts';
import { MOST_VEHICLES, requireWhole } from '../traffic.ts';
import { createVehicle, type Kind, kindAt } from './fleet.ts';
import { Road, type RoadOptions } from './road.ts';

export interface LaneRingOptions extends RoadOptions {
  /** Over all lanes. */
  vehicles: number;
  start?: Start;
}

/** A ring with several lanes, a mixed fleet or a speed limit. */
export class LaneRing extends Road {
  constructor(options: LaneRingOptions) {
    super(options, true);
    const { vehicles, start = 'homogeneous' } = options;
    const shortestCells = Math.min(...this.kinds.map((kind) => kind.lengthCells));
    const most = Math.min(this.lanes * Math.floor(this.cells / shortestCells), MOST_VEHICLES);
    requireWhole(`the number of vehicles on ${this.lanes} × ${this.cells} cells`, vehicles, 0, most);
    const random = uniformStream(this.seed, Purpose.Start);
    let id = 0;
    this.shareOut(vehicles).forEach((kinds, lane) => {
      const lengths = Int32Array.from(kinds, (kind) => kind.lengthCells);
      const rears = startCells(start, this.cells, lengths, random);
      this.vehicles[lane] = kinds.map((kind, i) => {
        const gap = (rears[i + 1] ?? rears[0] + this.cells) - rears[i] - lengths[i];
        return createVehicle(id++, kind, rears[i], startSpeed(start, gap, kind.rule.vmax), gap);
      });
    });
  }

  protected passEnds(): void {
    for (const lane of this.vehicles) {
      while (lane.length > 0 && lane[lane.length - 1].cell >= this.cells) {
        lane[lane.length - 1].cell -= this.cells;
        lane.unshift(...lane.splice(-1));
      }
    }
  }

  protected isClosedAtEnd(): boolean {
    return false;
  }

  /** Each kind gets its exact share, in random order; each vehicle takes the emptiest lane open to it. */
  private shareOut(count: number): Kind[][] {
    const random = uniformStream(this.seed, Purpose.Driver);
    const fleet = Array.from({ length: count }, (_, n) => kindAt(this.kinds, (n + 0.5) / count));
    fleet.sort((a, b) => a.lanes - b.lanes || b.lengthCells - a.lengthCells);
    const lanes = this.vehicles.map(() => ({ takenCells: 0, drawn: [] as { kind: Kind; order: number }[] }));
    for (const kind of fleet) {
      const lane = lanes.slice(0, kind.lanes).reduce((a, b) => (b.takenCells < a.takenCells ? b : a));
      lane.drawn.push({ kind, order: random() });
      if ((lane.takenCells += kind.lengthCells) > this.cells) {
        throw new InputError(
          `${count} vehicles of this fleet do not fit in their lanes; give fewer, or more cells`,
        );
      }
    }
    return lanes.map(({ drawn }) => drawn.sort((a, b) => a.order - b.order).map(({ kind }) => kind));
  }
}
