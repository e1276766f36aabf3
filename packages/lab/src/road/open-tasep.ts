import { draw, drawKey, InputError, Purpose, type Scale, threshold, uniform } from '@cellway/base';
import { configureRule, findRuleSet, resolveParameters, type Settings } from '@cellway/lattice';
import { scaleOf } from '../ring/ring.ts';
import { MOST_VEHICLES, requireShare, requireWhole, type Traffic, type VehicleSight } from '../traffic.ts';

export interface OpenTasepOptions {
  /** Of `tasep`. */
  settings?: Settings;
  cells: number;
  /** The chances that an empty first cell is filled, and that a vehicle in the last cell leaves. */
  alpha: number;
  beta: number;
  seed?: number;
}

/** The settings of `tasep` that an open road and its theory can use. */
export function openTasepValues(settings: Settings = {}): { p: number; order: string } {
  const { parameters, id } = findRuleSet('tasep');
  const { vmax, gamma, p, order } = resolveParameters(id, parameters, settings);
  if (vmax !== 1 || gamma !== 0) throw new InputError('tasep on an open road needs vmax 1 and gamma 0');
  return { p: Number(p), order: String(order) };
}

/** The exclusion process between two reservoirs. Boundary 0 is the entry, and boundary `cells` the exit. */
export class OpenTasep implements Traffic {
  readonly lanes = 1;
  readonly isRing = false;
  readonly vmax = 1;
  readonly cells: number;
  readonly scale: Scale = scaleOf(configureRule('tasep'));
  steps = 0;
  /** Since the start. `hops` counts crossings of every boundary, the two ends included. */
  readonly totals = { entered: 0, left: 0, hops: 0 };
  /** Per cell: 0, or one more than the vehicle's id. */
  readonly occupant: Int32Array;
  private readonly movedAtStep: Int32Array;
  /** Per boundary, as a `threshold`. */
  private readonly chance: Int32Array;
  private readonly order: string;
  private readonly seed: number;

  constructor({ settings, cells, alpha, beta, seed = 1 }: OpenTasepOptions) {
    const { p, order } = openTasepValues(settings);
    this.cells = requireWhole('cells', cells, 1, MOST_VEHICLES);
    this.order = order;
    this.seed = seed;
    this.occupant = new Int32Array(cells);
    this.movedAtStep = new Int32Array(cells);
    this.chance = new Int32Array(cells + 1).fill(threshold(1 - p));
    this.chance[0] = threshold(requireShare('alpha', alpha));
    this.chance[cells] = threshold(requireShare('beta', beta));
  }

  step(): void {
    const { cells, order } = this;
    const key = drawKey(this.seed, this.steps, Purpose.Slowdown);
    const pickKey = drawKey(this.seed, this.steps++, Purpose.Order);
    if (order === 'random') {
      for (let pick = 0; pick <= cells; pick++)
        this.hop((uniform(pickKey, pick) * (cells + 1)) | 0, key, pick);
    } else if (order === 'right-to-left') {
      for (let boundary = cells; boundary >= 0; boundary--) this.hop(boundary, key, boundary);
    } else {
      // Skipping the boundary after a hop is the same as deciding everything from the old state.
      for (let boundary = 0; boundary <= cells; boundary++) if (this.hop(boundary, key, boundary)) boundary++;
    }
  }

  forEachVehicle(visit: (vehicle: VehicleSight) => void): void {
    this.occupant.forEach((occupant, cell) => {
      if (occupant === 0) return;
      visit({
        id: occupant - 1,
        lane: 0,
        cell,
        lengthCells: 1,
        speed: this.movedAtStep[cell] === this.steps ? 1 : 0,
      });
    });
  }

  private hop(boundary: number, key: number, turn: number): boolean {
    const { cells, occupant, totals } = this;
    if ((boundary > 0 && occupant[boundary - 1] === 0) || (boundary < cells && occupant[boundary] !== 0))
      return false;
    if (draw(key, turn) >= this.chance[boundary]) return false;
    if (boundary === cells) totals.left++;
    else {
      occupant[boundary] = boundary === 0 ? ++totals.entered : occupant[boundary - 1];
      this.movedAtStep[boundary] = this.steps;
    }
    if (boundary > 0) occupant[boundary - 1] = 0;
    totals.hops++;
    return true;
  }
}
