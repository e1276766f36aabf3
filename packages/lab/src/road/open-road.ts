import { OPEN_ROAD_CELLS } from '@cellway/lanes';
import { drawKey, Purpose, uniform } from '@cellway/base';
import { requireShare } from '../traffic.ts';
import { createVehicle, type Kind, kindAt } from './fleet.ts';
import { requireStretch, Road, type RoadOptions, type Stretch } from './road.ts';

export interface OpenRoadOptions extends RoadOptions {
  /** The chance per step and lane that a vehicle arrives. */
  alpha: number;
  /** The chance per step and lane that the far end is open; 1 unless given. */
  beta?: number;
  /** An on-ramp, whose vehicles merge into the kerb lane along the stretch. */
  ramp?: Stretch & { alpha: number };
}

/** Where vehicles arrive. Those that find no room wait outside, so `arrived - entered` are waiting. */
export interface Entrance {
  alpha: number;
  arrived: number;
  entered: number;
  /** The sum over steps of those waiting. */
  waitedSteps: number;
}

/** A road with a source at one end, a sink at the other, and perhaps an on-ramp. */
export class OpenRoad extends Road {
  /** One per lane, and then the ramp's. Their `alpha` may be changed between steps. */
  readonly entrances: Entrance[];
  left = 0;
  private readonly beta: number;
  private readonly ramp?: Stretch;
  private nextId = 0;

  constructor(options: OpenRoadOptions) {
    super(options, false);
    const { alpha, beta = 1, ramp } = options;
    this.beta = requireShare('beta', beta);
    const alphas = this.vehicles.map(() => requireShare('alpha', alpha));
    if ((this.ramp = ramp)) {
      requireStretch('the ramp', ramp, this.cells, Math.max(...this.kinds.map((kind) => kind.lengthCells)));
      alphas.push(requireShare("the ramp's alpha", ramp.alpha));
    }
    this.entrances = alphas.map((chance) => ({ alpha: chance, arrived: 0, entered: 0, waitedSteps: 0 }));
  }

  /** Those that wait at an entrance which both roads have go on waiting. */
  override takeOver(earlier: Road): boolean {
    if (!(earlier instanceof OpenRoad && super.takeOver(earlier))) return false;
    this.entrances.forEach((entrance, n) =>
      Object.assign(entrance, earlier.entrances[n], { alpha: entrance.alpha }),
    );
    [this.left, this.nextId] = [earlier.left, earlier.nextId];
    return true;
  }

  protected isClosedAtEnd(lane: number): boolean {
    return uniform(drawKey(this.seed, this.steps, Purpose.Exit), lane) >= this.beta;
  }

  protected passEnds(): void {
    for (const lane of this.vehicles) {
      for (; lane.length > 0 && lane[lane.length - 1].cell >= this.cells; this.left++) lane.pop();
    }
    const key = drawKey(this.seed, this.steps, Purpose.Entry);
    this.entrances.forEach((entrance, n) => {
      if (uniform(key, n) < entrance.alpha) entrance.arrived++;
      if (entrance.arrived > entrance.entered && this.admit(n, entrance.entered)) entrance.entered++;
      entrance.waitedSteps += entrance.arrived - entrance.entered;
    });
  }

  /** A kind that must keep out of a lane is replaced there by the ordinary one. */
  private admit(entrance: number, place: number): boolean {
    const kind = kindAt(this.kinds, uniform(drawKey(this.seed, entrance, Purpose.Driver), place));
    if (this.ramp && entrance === this.lanes) return this.merge(kind, this.ramp);
    return this.enter(entrance < kind.lanes ? kind : this.kinds[0], entrance);
  }

  /**
   * A vehicle waits until it can keep its leader's pace, and drives in as far as a step allows. One that
   * crept in at once would start a jam, and the entrance would carry less than the road can.
   */
  private enter(kind: Kind, index: number): boolean {
    const lane = this.vehicles[index];
    const room = lane.length > 0 ? lane[0].cell - kind.lengthCells : OPEN_ROAD_CELLS;
    const limit = this.limitAt(kind, 0);
    if (room < Math.min(limit, (lane[0]?.speed ?? 0) + 1)) return false;
    const speed = Math.min(limit, room);
    const lastCell = this.light?.red ? this.light.cell : this.cells;
    const cell = Math.max(0, Math.min(limit - 1, room - speed, lastCell - kind.lengthCells));
    lane.unshift(createVehicle(this.nextId++, kind, cell, speed, room - cell));
    return true;
  }

  /**
   * Takes the middle of the longest opening beside the ramp, at its leader's speed, if the vehicle
   * behind is left a gap of half its speed.
   */
  private merge(kind: Kind, { fromCell, toCell }: Stretch): boolean {
    const lane = this.vehicles[0];
    let best = { index: -1, cell: 0, spareCells: -1 };
    for (let index = 0; index <= lane.length; index++) {
      const back = index > 0 ? lane[index - 1] : undefined;
      const first = Math.max(fromCell, back ? back.cell + back.kind.lengthCells + (back.speed >> 1) : 0);
      if (first >= toCell) break;
      const spareCells =
        Math.min(toCell, index < lane.length ? lane[index].cell : toCell) - kind.lengthCells - first;
      if (spareCells > best.spareCells) best = { index, cell: first + (spareCells >> 1), spareCells };
    }
    if (best.index < 0) return false;
    const front = lane.at(best.index);
    const gap = front ? front.cell - best.cell - kind.lengthCells : OPEN_ROAD_CELLS;
    const speed = Math.min(this.limitAt(kind, best.cell), front?.speed ?? Infinity);
    lane.splice(best.index, 0, createVehicle(this.nextId++, kind, best.cell, speed, gap));
    return true;
  }
}
