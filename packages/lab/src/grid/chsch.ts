import { InputError, Purpose, threshold, uniformStream } from '@cellway/base';
import {
  configureRule,
  createVehicleRun,
  resolveParameters,
  type Rule,
  type Settings,
  type VehicleRun,
} from '@cellway/lattice';
import { distinctDraws } from '../starts.ts';
import { requireShare } from '../traffic.ts';
import { type Grid, Way } from './grid.ts';
import { CHSCH_PARAMETERS, type ChschValues, GridLights } from './grid-lights.ts';

/**
 * One-way `stca` streets that cross at lights.
 * Streets 0 to n − 1 run east and the rest north; a crossing is at every D-th cell of a street.
 */
export class Chsch implements Grid {
  readonly side: number;
  readonly cells: number;
  readonly count: number;
  steps = 0;
  readonly totals = { distanceCells: 0, attempts: 0 };
  private readonly values: ChschValues;
  private readonly lights: GridLights;
  private readonly rule: Rule;
  private readonly run: VehicleRun;
  private readonly street: Int32Array;
  private readonly cell: Int32Array;
  /** Per street and cell. A vehicle in a crossing takes it on both streets. */
  private readonly taken: Uint8Array;

  constructor(density: number, settings: Settings = {}, seed = 1) {
    const { n, D, vmax, p } = (this.values = resolveParameters('chsch', CHSCH_PARAMETERS, settings));
    if (D <= vmax)
      throw new InputError(
        `chsch: D is ${D}, but must be from ${vmax + 1} to ${CHSCH_PARAMETERS.D.max}, above vmax`,
      );
    this.side = n * D;
    this.cells = n * n * (2 * D - 1);
    this.count = Math.round(requireShare('density', density) * this.cells);
    this.lights = new GridLights(this.values, seed);
    this.rule = configureRule('stca', { vmax, p });
    this.run = { ...createVehicleRun(this.count, seed), count: this.count };
    this.run.limit.fill(vmax);
    this.run.slowdown.fill(threshold(p));
    this.street = new Int32Array(this.count);
    this.cell = new Int32Array(this.count);
    this.taken = new Uint8Array(2 * n * this.side);
    distinctDraws(this.count, this.cells, uniformStream(seed, Purpose.Start)).forEach((place, id) => {
      const [block, offset] = [Math.floor(place / (2 * D - 1)), place % (2 * D - 1)];
      const [i, j] = [block % n, Math.floor(block / n)];
      const isEastbound = offset === 0 ? (i + j) % 2 === 0 : offset < D;
      this.run.id[id] = id;
      this.street[id] = isEastbound ? j : n + i;
      this.cell[id] = (isEastbound ? i : j) * D + (offset < D ? offset : offset - D + 1);
      this.mark(id, 1);
    });
  }

  /** Which way is green at the crossing i-th from the west and j-th from the south. */
  greenAt(i: number, j: number): Way {
    return this.lights.green[j * this.values.n + i];
  }

  step(): void {
    const { run, count, cell, side } = this;
    const { D } = this.values;
    this.lights.update(this.steps, (crossing, way) => this.queueAt(crossing, way));
    for (let id = 0; id < count; id++) run.gap[id] = this.gapOf(id);
    run.step = this.steps;
    this.rule.chooseSpeeds(run);
    for (let id = 0; id < count; id++) {
      const speed = (run.speed[id] = run.nextSpeed[id]);
      if (speed === 0) continue;
      if ((cell[id] % D) + speed >= D) this.lights.usedAtStep[this.crossingAhead(id)] = this.steps;
      this.mark(id, 0);
      cell[id] = (cell[id] + speed) % side;
      this.mark(id, 1);
      this.totals.distanceCells += speed;
    }
    this.totals.attempts += count;
    this.steps++;
  }

  isStreet(x: number, y: number): boolean {
    return x % this.values.D === 0 || y % this.values.D === 0;
  }

  forEachVehicle(visit: (x: number, y: number, way: Way) => void): void {
    const { n, D } = this.values;
    this.street.forEach((street, id) => {
      if (street < n) visit(this.cell[id], street * D, Way.East);
      else visit((street - n) * D, this.cell[id], Way.North);
    });
  }

  private mark(id: number, value: number): void {
    const { n, D } = this.values;
    const street = this.street[id];
    const cell = this.cell[id];
    this.taken[street * this.side + cell] = value;
    if (cell % D === 0) this.taken[((street < n ? n : 0) + cell / D) * this.side + (street % n) * D] = value;
  }

  /** `cell` may be up to one lap ahead. */
  private isTaken(street: number, cell: number): boolean {
    return this.taken[street * this.side + (cell < this.side ? cell : cell - this.side)] === 1;
  }

  private crossingAhead(id: number): number {
    const { n, D } = this.values;
    const along = (Math.floor(this.cell[id] / D) + 1) % n;
    return this.street[id] < n ? this.street[id] * n + along : along * n + this.street[id] - n;
  }

  private gapOf(id: number): number {
    const { n, D, vmax, keepclear } = this.values;
    const street = this.street[id];
    const cell = this.cell[id];
    const beforeCrossing = D - 1 - (cell % D);
    let sight = Math.min(vmax, this.run.speed[id] + 1);
    if (beforeCrossing < sight) {
      const past = cell + beforeCrossing + 2;
      const isFull = keepclear === 'true' && this.isTaken(street, past) && this.isTaken(street, past + 1);
      if (isFull || this.lights.green[this.crossingAhead(id)] !== (street < n ? Way.East : Way.North))
        sight = beforeCrossing;
    }
    let gap = 0;
    while (gap < sight && !this.isTaken(street, cell + gap + 1)) gap++;
    return gap;
  }

  /** The vehicles that stand bumper to bumper before a crossing. */
  private queueAt(crossing: number, way: Way): number {
    const { n, D } = this.values;
    const [i, j] = [crossing % n, Math.floor(crossing / n)];
    const street = way === Way.East ? j : n + i;
    const line = (way === Way.East ? i : j) * D + this.side;
    let queue = 0;
    while (queue < D - 1 && this.isTaken(street, line - queue - 1)) queue++;
    return queue;
  }
}
