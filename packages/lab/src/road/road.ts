import { findLaneRule, listLaneRules } from '@cellway/lanes';
import { InputError, type Scale } from '@cellway/base';
import { resolveParameters, type Settings } from '@cellway/lattice';
import { scaleOf } from '../ring/ring.ts';
import { type Light, MOST_CELLS, requireWhole, type Traffic, type VehicleSight, wrap } from '../traffic.ts';
import { configureFleet, type Kind, type Vehicle, type VehicleKind } from './fleet.ts';
import { chooseSpeeds, leaderOf, measureGaps } from './following.ts';
import { LaneChanger } from './lane-changer.ts';

export interface Stretch {
  fromCell: number;
  /** The first cell past it. */
  toCell: number;
}

export interface RoadOptions {
  model: string;
  settings?: Settings;
  cells: number;
  lanes?: number;
  /** Unless given, the rule published with the model, or else `rickert`. */
  laneRule?: string;
  laneSettings?: Settings;
  fleet?: readonly VehicleKind[];
  /** A speed limit, for vehicles whose rear is in the stretch. */
  zone?: Stretch & { vmax: number };
  seed?: number;
}

const MOST_LANES = 16;

export function requireStretch(
  name: string,
  { fromCell, toCell }: Stretch,
  cells: number,
  shortest = 1,
): void {
  requireWhole(`the start of ${name}`, fromCell, 0, cells - shortest);
  requireWhole(`the end of ${name}`, toCell, fromCell + shortest, cells);
}

export function defaultLaneRule(model: string): string {
  return listLaneRules().find((rule) => rule.model === model)?.id ?? 'rickert';
}

/** What rings of several lanes and open roads share: a fleet, lane changes, a speed limit and a light. */
export abstract class Road implements Traffic {
  readonly cells: number;
  readonly lanes: number;
  readonly vmax: number;
  readonly scale: Scale;
  steps = 0;
  light?: Light;
  /** Since the start, per lane: the sum over steps of its vehicles, and the cells that they covered. */
  readonly vehicleSteps: number[];
  readonly distanceCells: number[];
  protected readonly seed: number;
  protected readonly kinds: Kind[];
  /** Per lane, in the order of their cells. */
  protected readonly vehicles: Vehicle[][];
  private readonly changer: LaneChanger;
  private readonly zone: RoadOptions['zone'];
  private braking: number[] = [];

  constructor(
    options: RoadOptions,
    readonly isRing: boolean,
  ) {
    const { model, settings = {}, fleet = [], zone } = options;
    this.seed = options.seed ?? 1;
    this.lanes = requireWhole('lanes', options.lanes ?? 1, 1, MOST_LANES);
    this.kinds = configureFleet(model, settings, fleet, this.lanes, this.seed);
    this.scale = scaleOf(this.kinds[0].rule);
    if (this.kinds.some(({ rule }) => rule.cellM !== this.scale.cellM)) {
      throw new InputError("a kind's settings change the size of a cell; give it a length in cells instead");
    }
    this.vmax = Math.max(...this.kinds.map(({ rule }) => rule.vmax));
    this.cells = requireWhole(
      'cells',
      options.cells,
      Math.max(...this.kinds.map((kind) => kind.lengthCells)),
      MOST_CELLS,
    );
    if ((this.zone = zone)) {
      requireStretch('the speed-limit zone', zone, this.cells);
      requireWhole('the speed limit', zone.vmax, 1, this.vmax);
    }
    const laneRule = findLaneRule(options.laneRule ?? defaultLaneRule(model));
    const decide = laneRule.configure(
      resolveParameters(laneRule.id, laneRule.parameters, options.laneSettings),
    );
    this.changer = new LaneChanger(decide, isRing ? this.cells : 0, this.seed, this.vmax);
    this.vehicles = Array.from({ length: this.lanes }, () => []);
    this.vehicleSteps = this.vehicles.map(() => 0);
    this.distanceCells = this.vehicles.map(() => 0);
  }

  get count(): number {
    return this.vehicles.reduce((sum, lane) => sum + lane.length, 0);
  }

  get laneChanges(): number {
    return this.changer.changes;
  }

  /** Lane changes that undo one of the step before. */
  get pingPongs(): number {
    return this.changer.pingPongs;
  }

  /** Stops the vehicle of this id for the next step. */
  brake(id: number): void {
    this.braking.push(id);
  }

  /** Goes on with another road's vehicles in place of its own, if they suit it. Says whether they do. */
  takeOver(earlier: Road): boolean {
    const shape = ({ isRing, cells, lanes, count, kinds }: Road): string =>
      [isRing && count, cells, lanes, ...kinds.map((kind) => kind.lengthCells)].join();
    if (shape(earlier) !== shape(this)) return false;
    earlier.vehicles.forEach((vehicles, lane) => {
      this.vehicles[lane] = vehicles.map((vehicle) => {
        const kind = this.kinds[earlier.kinds.indexOf(vehicle.kind)];
        const { vmax, startMemory } = kind.rule;
        const memory = startMemory?.(vehicle.gap) ?? 0;
        return { ...vehicle, kind, memory, limit: vmax, speed: Math.min(vehicle.speed, vmax) };
      });
    });
    this.steps = earlier.steps;
    return true;
  }

  step(): void {
    if (this.lanes > 1) this.changer.changeLanes(this.vehicles, this.steps);
    this.vehicles.forEach((lane, index) => {
      measureGaps(lane, this.isRing ? this.cells : 0);
      if (this.zone) for (const vehicle of lane) vehicle.limit = this.limitAt(vehicle.kind, vehicle.cell);
      chooseSpeeds(lane, this.kinds, this.isRing, this.hold(lane, this.stopLines(index)), this.steps);
      let distanceCells = 0;
      for (const vehicle of lane) {
        vehicle.cell += vehicle.speed;
        distanceCells += vehicle.speed;
      }
      this.vehicleSteps[index] += lane.length;
      this.distanceCells[index] += distanceCells;
    });
    this.passEnds();
    this.braking = [];
    this.steps++;
  }

  forEachVehicle(visit: (vehicle: VehicleSight) => void): void {
    this.vehicles.forEach((vehicles, lane) => {
      for (const { id, cell, kind, speed } of vehicles)
        visit({ id, lane, cell, lengthCells: kind.lengthCells, speed });
    });
  }

  /** Deals with those that have driven past the last cell, and with those that enter. */
  protected abstract passEnds(): void;

  /** Whether nobody may drive past the last cell of this lane in this step. */
  protected abstract isClosedAtEnd(lane: number): boolean;

  protected limitAt({ rule }: Kind, cell: number): number {
    const { zone } = this;
    return zone && cell >= zone.fromCell && cell < zone.toCell ? Math.min(zone.vmax, rule.vmax) : rule.vmax;
  }

  private stopLines(lane: number): number[] {
    return [...(this.light?.red ? [this.light.cell] : []), ...(this.isClosedAtEnd(lane) ? [this.cells] : [])];
  }

  /** Cuts the gaps that a stop line or forced braking ends, and returns those vehicles. */
  private hold(lane: readonly Vehicle[], stopLines: readonly number[]): Vehicle[] {
    if (stopLines.length + this.braking.length === 0) return [];
    return lane.filter((vehicle, i) => {
      let room = this.braking.includes(vehicle.id) ? 0 : Infinity;
      for (const line of stopLines) {
        const toLine = line - vehicle.cell - vehicle.kind.lengthCells;
        if (this.isRing || toLine >= 0)
          room = Math.min(room, this.isRing ? wrap(toLine, this.cells) : toLine);
      }
      // A leader that reaches over the line is free to go, and its follower must not count on that.
      if (room >= vehicle.gap + (leaderOf(lane, i, this.isRing)?.kind.lengthCells ?? 0)) return false;
      vehicle.gap = Math.min(vehicle.gap, room);
      return true;
    });
  }
}
