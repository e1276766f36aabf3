import { simonGutowitz, type TwoWayDecisions, type TwoWayView } from '@cellway/lanes';
import { draw, drawKey, Purpose, type Scale, threshold, uniformStream } from '@cellway/base';
import { configureRule, resolveParameters, type Settings } from '@cellway/lattice';
import { type Start, startCells, startSpeed } from '../starts.ts';
import { MOST_VEHICLES, requireWhole, type Traffic, type VehicleSight, wrap } from '../traffic.ts';
import { scaleOf } from './ring.ts';

export interface TwoWayOptions {
  /** Of `stca`. */
  settings?: Settings;
  laneSettings?: Settings;
  cells: number;
  /** Those at home in lane 0, which drive up the cells, and those that come the other way. */
  vehicles: number;
  oncoming: number;
  start?: Start;
  /** A stretch where nobody pulls out. */
  noPassing?: { fromCell: number; toCell: number };
  seed?: number;
}

interface Driver {
  id: number;
  home: number;
  heading: number;
  lane: number;
  cell: number;
  speed: number;
  stoodSteps: number;
}

/** A passer that has stood this long is put back into its own lane, which rules out deadlock. */
const MOST_STOOD_STEPS = 30;

/** A two-way ring with one `stca` lane each way, where drivers pass in the opposing lane. */
export class TwoWayRing implements Traffic {
  readonly lanes = 2;
  readonly isRing = true;
  readonly cells: number;
  readonly vmax: number;
  readonly scale: Scale;
  steps = 0;
  /** Since the start: cells covered per direction, pull-outs, and stuck passers that were put back. */
  readonly totals = { distanceCells: [0, 0], passes: 0, putBack: 0 };
  private readonly drivers: Driver[] = [];
  private readonly occupant: (Driver | undefined)[][];
  private readonly decisions: TwoWayDecisions;
  private readonly slowdown: number;
  private readonly seed: number;
  private readonly view: TwoWayView;

  constructor(private readonly options: TwoWayOptions) {
    const rule = configureRule(simonGutowitz.model, options.settings);
    const values = resolveParameters(simonGutowitz.id, simonGutowitz.parameters, options.laneSettings);
    this.decisions = simonGutowitz.configure(values, rule.vmax);
    const cells = (this.cells = requireWhole(
      'cells',
      options.cells,
      this.decisions.sightCells + 2,
      MOST_VEHICLES,
    ));
    this.vmax = rule.vmax;
    this.scale = scaleOf(rule);
    this.slowdown = threshold(rule.slowdownProbability);
    this.seed = options.seed ?? 1;
    this.occupant = [0, 1].map(() => new Array<Driver | undefined>(cells).fill(undefined));
    this.view = {
      passing: false,
      speed: 0,
      vmax: rule.vmax,
      gap: 0,
      leaderIsOncoming: false,
      frontGap: 0,
      backGap: 0,
      vehiclesAhead: 0,
      passingIsPermitted: true,
      draw: 0,
    };
    this.layOut(0, requireWhole(`the number of vehicles on ${cells} cells`, options.vehicles, 0, cells));
    this.layOut(1, requireWhole(`the number oncoming on ${cells} cells`, options.oncoming, 0, cells));
  }

  step(): void {
    const changeKey = drawKey(this.seed, this.steps, Purpose.LaneChange);
    for (const driver of this.drivers.filter((one) => this.changesLane(one, changeKey))) {
      if (driver.lane === driver.home) this.totals.passes++;
      this.place(driver, 1 - driver.lane, driver.cell);
    }
    const key = drawKey(this.seed, this.steps++, Purpose.Slowdown);
    for (const driver of this.drivers)
      driver.speed = this.decisions.nextSpeed(this.look(driver, key), this.slowdown);
    for (const driver of this.drivers) {
      this.place(driver, driver.lane, wrap(driver.cell + driver.heading * driver.speed, this.cells));
      this.totals.distanceCells[driver.home] += driver.speed;
      driver.stoodSteps = driver.speed === 0 && driver.lane !== driver.home ? driver.stoodSteps + 1 : 0;
    }
    for (const driver of this.drivers) if (driver.stoodSteps >= MOST_STOOD_STEPS) this.putBack(driver);
  }

  forEachVehicle(visit: (vehicle: VehicleSight) => void): void {
    for (const { id, lane, cell, speed, heading } of this.drivers) {
      visit({ id, lane, cell, lengthCells: 1, speed: speed * heading + 0 });
    }
  }

  private layOut(home: number, count: number): void {
    const random = uniformStream(this.seed, Purpose.Start, home);
    const start = this.options.start ?? 'homogeneous';
    const cells = startCells(start, this.cells, new Int32Array(count).fill(1), random);
    const speed = startSpeed(start, Math.floor(this.cells / count) - 1, this.vmax);
    for (const cell of cells) {
      const driver = {
        id: this.drivers.length,
        home,
        heading: 1 - 2 * home,
        lane: home,
        cell,
        speed,
        stoodSteps: 0,
      };
      this.drivers.push((this.occupant[home][cell] = driver));
    }
  }

  private place(driver: Driver, lane: number, cell: number): void {
    this.occupant[driver.lane][driver.cell] = undefined;
    this.occupant[lane][cell] = driver;
    driver.lane = lane;
    driver.cell = cell;
  }

  private at(lane: number, cell: number): Driver | undefined {
    return this.occupant[lane][cell < 0 || cell >= this.cells ? wrap(cell, this.cells) : cell];
  }

  /** Counted to one beyond the rule's sight. */
  private emptyCells(lane: number, cell: number, heading: number): number {
    let empty = 0;
    while (empty <= this.decisions.sightCells && !this.at(lane, cell + heading * (empty + 1))) empty++;
    return empty;
  }

  private look({ id, home, heading, lane, cell, speed }: Driver, key: number): TwoWayView {
    const { view } = this;
    view.passing = lane !== home;
    view.speed = speed;
    view.gap = this.emptyCells(lane, cell, heading);
    view.leaderIsOncoming = this.at(lane, cell + heading * (view.gap + 1))?.heading === -heading;
    view.draw = draw(key, id);
    return view;
  }

  private changesLane(driver: Driver, key: number): boolean {
    const { home, heading, lane, cell } = driver;
    if (this.occupant[1 - lane][cell]) return false;
    const view = this.look(driver, key);
    const { noPassing } = this.options;
    view.frontGap = this.emptyCells(1 - lane, cell, heading);
    view.backGap = this.emptyCells(1 - lane, cell, -heading);
    view.passingIsPermitted = !noPassing || cell < noPassing.fromCell || cell >= noPassing.toCell;
    view.vehiclesAhead = 0;
    for (let ahead = 1; ahead <= this.decisions.sightCells; ahead++) {
      if (this.at(home, cell + heading * ahead)) view.vehiclesAhead++;
    }
    return this.decisions.changesLane(view);
  }

  private putBack(driver: Driver): void {
    for (let tried = 0; tried < this.cells; tried++) {
      const offset = tried % 2 === 0 ? tried / 2 : -(tried + 1) / 2;
      const cell = wrap(driver.cell + driver.heading * offset, this.cells);
      if (this.occupant[driver.home][cell]) continue;
      this.place(driver, driver.home, cell);
      driver.stoodSteps = 0;
      this.totals.putBack++;
      return;
    }
  }
}
