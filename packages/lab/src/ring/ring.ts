import { Purpose, type Scale, uniformStream } from '@cellway/base';
import {
  configureRule,
  findRuleSet,
  RingKernel,
  type RingView,
  type Rule,
  type Settings,
} from '@cellway/lattice';
import { type Start, startCells, startSpeed } from '../starts.ts';
import {
  type Light,
  MOST_CELLS,
  MOST_VEHICLES,
  requireWhole,
  type Traffic,
  type VehicleSight,
  wrap,
} from '../traffic.ts';
import { type Queue, withCount } from './carry-over.ts';
import { type Hold, type Mover, OwnOrderMover, ParallelMover } from './movers.ts';

export interface RingOptions {
  model: string;
  settings?: Settings;
  cells: number;
  vehicles: number;
  start?: Start;
  seed?: number;
}

/** Below this, copying the ring into the kernel costs more than it saves. */
const FEWEST_KERNEL_STEPS = 4;

export function scaleOf(rule: Rule): Scale {
  return { cellM: rule.cellM, stepS: rule.stepS ?? 1 };
}

/** The most vehicles that one lane of this many cells holds. */
export function laneCapacity(rule: Rule, cells: number): number {
  return Math.floor(cells / rule.lengthCells) * (rule.vehiclesPerCell ?? 1);
}

/** A one-lane ring under any rule set. Vehicle i + 1 leads vehicle i. */
export class Ring implements Traffic, RingView {
  readonly lanes = 1;
  readonly isRing = true;
  readonly rule: Rule;
  readonly cells: number;
  readonly count: number;
  readonly vmax: number;
  readonly scale: Scale;
  readonly speed: ArrayLike<number>;
  steps = 0;
  light?: Light;
  /** The rear cell of vehicle 0, not wrapped round. */
  private firstCell: number;
  private holds: Hold[] = [];
  private readonly mover: Mover;
  private readonly kernel?: RingKernel;

  /** With `earlier`, it goes on from that ring's places and speeds, if they suit its cells and vehicles. */
  constructor(
    { model, settings, cells, vehicles, start = 'homogeneous', seed = 1 }: RingOptions,
    earlier?: Ring,
  ) {
    const rule = (this.rule = configureRule(model, settings));
    this.cells = requireWhole('cells', cells, rule.lengthCells, MOST_CELLS);
    const most = Math.min(laneCapacity(rule, cells), MOST_VEHICLES);
    this.count = requireWhole(`the number of vehicles on ${cells} cells`, vehicles, 0, most);
    this.vmax = rule.vmax;
    this.scale = scaleOf(rule);

    const perCell = rule.vehiclesPerCell ?? 1;
    const lengths = new Int32Array(vehicles).fill(rule.lengthCells);
    const places = startCells(start, cells * perCell, lengths, uniformStream(seed, Purpose.Start));
    const rears = places.map((place) => Math.floor(place / perCell));
    const gap = Float64Array.from(rears, (rear, i) => (rears[i + 1] ?? rears[0] + cells) - rear - lengths[i]);
    const layout = { cells, seed, gap, speed: gap.map((room) => startSpeed(start, room, rule.vmax)) };
    this.firstCell = rears[0] ?? 0;
    const carried = earlier?.queueFor(this);
    if (earlier && carried) {
      layout.gap.set(carried.gap);
      layout.speed.set(carried.speed);
      [this.firstCell, this.steps] = [earlier.firstCell, earlier.steps];
    }
    this.mover = rule.moveRing
      ? new OwnOrderMover(rule.moveRing, layout)
      : new ParallelMover(rule, findRuleSet(model).reads?.leader ?? false, layout);
    this.speed = this.mover.speed;
    this.kernel = RingKernel.create(rule, vehicles);
  }

  /** Whether `advance` runs in the SIMD kernel. */
  get hasKernel(): boolean {
    return this.kernel !== undefined;
  }

  gapOf(vehicle: number): number {
    return this.mover.gap[vehicle];
  }

  /** Stops a vehicle for the next step. */
  brake(vehicle: number): void {
    this.holds.push({ vehicle: requireWhole('the vehicle', vehicle, 0, this.count - 1), cells: 0 });
  }

  step(): void {
    if (this.light?.red) this.holdAt(this.light.cell);
    this.mover.move(this.steps++, wrap(this.firstCell, this.cells), this.holds);
    if (this.count > 0) this.firstCell += this.speed[0];
    if (this.holds.length > 0) this.holds = [];
  }

  /** The same as so many calls of `step`, with `watch` after each, but in the kernel where it can be. */
  advance(steps: number, watch?: (ring: RingView) => void): void {
    const { kernel, mover } = this;
    for (let left = steps; left > 0; left--) {
      const isUndisturbed = this.holds.length === 0 && !this.light?.red;
      if (kernel && mover instanceof ParallelMover && isUndisturbed && left >= FEWEST_KERNEL_STEPS) {
        mover.run.step = this.steps;
        this.firstCell += kernel.advance(mover.run, left, watch);
        this.steps += left;
        return;
      }
      this.step();
      watch?.(this);
    }
  }

  /** Each vehicle's rear cell, not wrapped round: two readings differ by the distance covered. */
  odometers(): Float64Array {
    let cell = this.firstCell;
    return Float64Array.from(this.mover.gap, (gap) => {
      const own = cell;
      cell += gap + this.rule.lengthCells;
      return own;
    });
  }

  forEachVehicle(visit: (vehicle: VehicleSight) => void): void {
    const { cells, count, speed } = this;
    const { gap } = this.mover;
    const { lengthCells } = this.rule;
    const sight = { id: 0, lane: 0, cell: 0, lengthCells, speed: 0 };
    for (let i = 0, cell = wrap(this.firstCell, cells); i < count; i++) {
      sight.id = i;
      sight.cell = cell;
      sight.speed = speed[i];
      visit(sight);
      cell += gap[i] + lengthCells;
      if (cell >= cells) cell -= cells;
    }
  }

  private queueFor({ rule, cells, count }: Ring): Queue | undefined {
    const { lengthCells, vehiclesPerCell, continuous } = this.rule;
    const isAlike =
      rule.lengthCells === lengthCells &&
      rule.vehiclesPerCell === vehiclesPerCell &&
      rule.continuous === continuous;
    if (!isAlike || cells !== this.cells) return undefined;
    const speed = Array.from(this.speed, (own) => Math.min(Math.max(own, 0), rule.vmax));
    return withCount({ gap: [...this.mover.gap], speed }, count, lengthCells);
  }

  /** Only the vehicle nearest the line needs holding, since nobody can pass it. */
  private holdAt(lineCell: number): void {
    let nearest: Hold | undefined;
    this.forEachVehicle(({ id, cell, lengthCells }) => {
      // The slack keeps a real-valued vehicle that stands at the line from rounding past it.
      const cells = Math.max(0, wrap(lineCell - cell - lengthCells + 1e-6, this.cells) - 1e-6);
      const isAhead = !nearest || cells < nearest.cells || (cells === nearest.cells && this.gapOf(id) >= 0);
      if (isAhead) nearest = { vehicle: id, cells };
    });
    if (nearest)
      this.holds.push({
        ...nearest,
        cells: this.rule.continuous ? nearest.cells : Math.round(nearest.cells),
      });
  }
}
