import { createGrid, type Grid, LiveRoad, measureGrid, type Reading } from '@cellway/lab';
import { InputError } from '@cellway/base';
import { batch, signal } from '@preact/signals';
import { Pacer } from '../ui/pacer.ts';
import { Batch } from './batch.ts';
import { History, KEPT_STEPS } from './history.ts';
import { isGrid, readSetup, roadOptions, type Setup } from './setup.ts';

/** The steps of one frame may take this long. */
const BUDGET_MS = 20;
const PLOT_EVERY_MS = 250;
const MOST_POINTS = 2500;

/** Changes to these leave the traffic alone. */
const OF_THE_VIEW: (keyof Setup)[] = ['shade', 'pace', 'folded'];
/** Changes to these lay the vehicles out anew. */
const OF_THE_START: (keyof Setup)[] = ['road', 'start', 'seed'];
/** Points measured under other values of these would belong to another diagram. */
const OF_THE_DIAGRAM: (keyof Setup)[] = [
  'road',
  'model',
  'settings',
  'cells',
  'lanes',
  'laneRule',
  'laneSettings',
];

/** What runs in the lab, and what has been measured of it. */
export class Lab {
  readonly setup = signal(readSetup(''));
  readonly problem = signal<string>();
  /** Each is set anew when the pictures, or the slower plots, are due to be redrawn. */
  readonly frame = signal({ atMs: 0, glideMs: 0 });
  readonly plotted = signal({ atMs: 0 });
  readonly pacer = new Pacer(1, this.setup.value.pace, (steps, glideMs) => this.advance(steps, glideMs));
  readonly batch = new Batch(this.problem);
  road = new LiveRoad(roadOptions(this.setup.value));
  history = new History(this.setup.value.cells, 1);
  /** It takes the road's place while it is there. */
  grid?: Grid;
  /** The grid's readings since its start, by the step at their end. */
  gridReadings: (Reading & { step: number })[] = [];
  /** Of the diagrams, kept from one density to the next. */
  points: Record<'local' | 'global', Reading[]> = { local: [], global: [] };

  /** It opens with a full diagram. */
  constructor() {
    for (let step = 0; step < KEPT_STEPS; step++) this.stepRoad();
  }

  readonly toggle = (): void => (this.pacer.isPlaying.value ? this.pacer.pause() : this.pacer.play());

  readonly step = (): void => {
    this.pacer.pause();
    this.advance(1, 150);
  };

  readonly restart = (): void => this.apply(this.setup.value, true);

  readonly switchLight = (): void => {
    const { light } = this.road.traffic;
    if (light) light.red = !light.red;
    this.redraw();
  };

  change(part: Partial<Setup>): void {
    this.unlessRefused(() => this.apply({ ...this.setup.value, ...part }, false));
  }

  /** Takes the set-up from an address. */
  open(query: string): void {
    this.unlessRefused(() => this.apply(readSetup(query), true));
  }

  /** The plots too, so that nothing on the page is left with a road that has been replaced. */
  redraw(glideMs = 0): void {
    const frame = { atMs: performance.now(), glideMs };
    batch(() => (this.frame.value = this.plotted.value = frame));
  }

  /** A set-up that is refused leaves the earlier one running. */
  private unlessRefused(act: () => void): void {
    try {
      act();
      this.problem.value = undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      batch(() => ([this.problem.value, this.setup.value] = [error.message, { ...this.setup.value }]));
    }
  }

  private apply(setup: Setup, restarts: boolean): void {
    const keys = Object.keys(setup) as (keyof Setup)[];
    const changed = keys.filter(
      (key) => JSON.stringify(setup[key]) !== JSON.stringify(this.setup.value[key]),
    );
    if (restarts || changed.some((key) => !OF_THE_VIEW.includes(key)))
      this.layOut(setup, restarts || changed.some((key) => OF_THE_START.includes(key)));
    batch(() => {
      if (changed.some((key) => OF_THE_DIAGRAM.includes(key))) {
        this.points = { local: [], global: [] };
        this.batch.clear();
      }
      [this.setup.value, this.pacer.speed.value] = [setup, setup.pace];
      this.redraw();
    });
  }

  private layOut(setup: Setup, isFresh: boolean): void {
    const { cells, lanes } = setup;
    if (isGrid(setup)) {
      this.grid = createGrid({ ...setup, model: setup.road });
      this.gridReadings = [];
      return;
    }
    this.road = new LiveRoad(roadOptions(setup), isFresh ? undefined : this.road);
    this.grid = undefined;
    if (isFresh || cells !== this.history.cells || lanes !== this.history.lanes)
      this.history = new History(cells, lanes);
  }

  private advance(steps: number, glideMs: number): void {
    const untilMs = performance.now() + BUDGET_MS;
    for (let made = 0; made < steps && performance.now() < untilMs; made++) {
      if (this.grid) this.stepGrid(this.grid);
      else this.stepRoad();
    }
    for (const kept of [this.points.local, this.points.global, this.gridReadings])
      kept.splice(0, kept.length - MOST_POINTS);
    this.showSteps(steps === 1 ? glideMs : 0);
  }

  private showSteps(glideMs: number): void {
    const atMs = performance.now();
    if (!this.pacer.isPlaying.value || atMs > this.plotted.value.atMs + PLOT_EVERY_MS) this.redraw(glideMs);
    else this.frame.value = { atMs, glideMs };
  }

  private stepRoad(): void {
    const { road, points } = this;
    const { readings } = road.globalDetector;
    const periods = readings.length;
    road.step();
    this.history.record(road.traffic);
    if (readings.length === periods) return;
    points.global.push(readings[periods]);
    points.local.push(...road.detectors.map((detector) => detector.readings[periods]));
  }

  private stepGrid(grid: Grid): void {
    const { density, road: model } = this.setup.value;
    const reading = measureGrid({ model, density, warmup: 0, steps: 1 }, grid);
    this.gridReadings.push({ ...reading, step: grid.steps });
  }
}
