import { createSurroundings, type LaneDecision, OPEN_ROAD_CELLS } from '@cellway/lanes';
import { draw, drawKey, Purpose } from '@cellway/base';
import { byCell, type Vehicle } from './fleet.ts';
import { leaderOf, measureGaps } from './following.ts';

interface Change {
  vehicle: Vehicle;
  from: number;
  by: number;
}

/** The sideways half of a step. All changes are decided from the old state. */
export class LaneChanger {
  changes = 0;
  /** Changes that undo the vehicle's last one at the first opportunity. */
  pingPongs = 0;
  private readonly around = createSurroundings();

  /** @param ringCells 0 on an open road. */
  constructor(
    private readonly decide: LaneDecision,
    private readonly ringCells: number,
    private readonly seed: number,
    roadVmax: number,
  ) {
    this.around.roadVmax = roadVmax;
  }

  /** With three lanes or more, two vehicles could take one place, so the sides take turns. */
  changeLanes(lanes: Vehicle[][], step: number): void {
    const sides = lanes.length === 2 ? [-1, 1] : [step % 2 === 0 ? -1 : 1];
    const key = drawKey(this.seed, step, Purpose.LaneChange);
    const changes: Change[] = [];
    for (const lane of lanes) measureGaps(lane, this.ringCells);
    for (let from = 0; from < lanes.length; from++) {
      for (const by of sides) if (lanes[from + by]) this.collect(lanes, from, by, key, changes);
    }
    if (changes.length === 0) return;
    for (const { vehicle, by } of changes) {
      if (vehicle.changedBy === -by && vehicle.changedAtStep === step - 1) this.pingPongs++;
      vehicle.changedAtStep = step;
      vehicle.changedBy = by;
    }
    this.changes += changes.length;
    lanes.forEach((lane, index) => {
      const staying = lane.filter((vehicle) => vehicle.changedBy === 0 || vehicle.changedAtStep !== step);
      for (const { vehicle, from, by } of changes) if (from + by === index) staying.push(vehicle);
      lanes[index] = staying.sort(byCell);
    });
  }

  private collect(lanes: Vehicle[][], from: number, by: number, key: number, changes: Change[]): void {
    const { around } = this;
    const [lane, target] = [lanes[from], lanes[from + by]];
    around.outward = by > 0;
    for (let i = 0, next = 0; i < lane.length; i++) {
      const vehicle = lane[i];
      while (next < target.length && target[next].cell < vehicle.cell) next++;
      if (from + by >= vehicle.kind.lanes || !this.lookAcross(vehicle, target, next)) continue;
      around.speed = vehicle.speed;
      around.vmax = vehicle.limit;
      around.brakeLight = vehicle.kind.rule.hasBrakeLight === true && vehicle.memory !== 0;
      around.gap = vehicle.gap;
      around.leaderSpeed = leaderOf(lane, i, this.ringCells > 0)?.speed ?? around.roadVmax;
      around.draw = draw(key, vehicle.id);
      if (this.decide(around)) changes.push({ vehicle, from, by });
    }
  }

  /** Whether the place alongside is empty. `next` is the first vehicle there that is not behind. */
  private lookAcross({ cell, kind }: Vehicle, target: readonly Vehicle[], next: number): boolean {
    const { around, ringCells } = this;
    const wraps = ringCells > 0 && target.length > 0;
    const front = next < target.length ? target[next] : wraps ? target[0] : undefined;
    const back = next > 0 ? target[next - 1] : wraps ? target[target.length - 1] : undefined;
    around.frontGap = front
      ? front.cell + (next < target.length ? 0 : ringCells) - cell - kind.lengthCells
      : OPEN_ROAD_CELLS;
    around.backGap = back
      ? cell + (next > 0 ? 0 : ringCells) - back.cell - back.kind.lengthCells
      : OPEN_ROAD_CELLS;
    around.frontSpeed = front ? front.speed : around.roadVmax;
    around.frontOwnGap = front ? front.gap : OPEN_ROAD_CELLS;
    around.backSpeed = back ? back.speed : 0;
    return around.frontGap >= 0 && around.backGap >= 0;
  }
}
