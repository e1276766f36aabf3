import { InputError, KMH_PER_MS, metresPerSecond, type Scale, SECONDS_PER_HOUR } from '@cellway/base';
import type { RingView } from '@cellway/lattice';
import type { Ring } from '../ring/ring.ts';
import { requireWhole, type Traffic, wrap } from '../traffic.ts';
import { LineTracker } from './line-tracker.ts';

/** Per lane, in cells and steps. What cannot be known, as the speed of nobody, is NaN. */
export interface Reading {
  density: number;
  flow: number;
  meanSpeed: number;
}

export function inRealUnits(
  { density, flow, meanSpeed }: Reading,
  scale: Scale,
): { densityPerKm: number; flowPerH: number; speedKmh: number } {
  return {
    densityPerKm: (density * 1000) / scale.cellM,
    flowPerH: (flow * SECONDS_PER_HOUR) / scale.stepS,
    speedKmh: metresPerSecond(meanSpeed, scale) * KMH_PER_MS,
  };
}

export const REGIMES = ['free', 'congested', 'jammed'] as const;
const FREE_SHARE_OF_VMAX = 0.8;

export function regimeOf({ meanSpeed }: Reading, vmax: number): (typeof REGIMES)[number] {
  return meanSpeed >= FREE_SHARE_OF_VMAX * vmax ? 'free' : meanSpeed < 1 ? 'jammed' : 'congested';
}

export function periodSteps(periodS: number, scale: Scale): number {
  if (periodS >= scale.stepS) return Math.round(periodS / scale.stepS);
  throw new InputError(`a detector's period is ${periodS} s, but must be at least a step, ${scale.stepS} s`);
}

/** Sums what it sees, and adds a reading at the end of each period. */
abstract class Detector {
  readonly readings: Reading[] = [];
  /** The sums over the period of vehicles per cell, and of their speeds per cell. */
  protected densitySum = 0;
  protected flowSum = 0;
  private steps = 0;

  constructor(readonly period: number) {
    requireWhole("a detector's period", period, 1, Number.MAX_SAFE_INTEGER);
  }

  protected abstract readonly densityOfNobody: number;

  protected endStep(lanes: number): void {
    if (++this.steps < this.period) return;
    const { densitySum, flowSum } = this;
    const samples = this.period * lanes;
    const density = densitySum > 0 ? densitySum / samples : this.densityOfNobody;
    this.readings.push({ density, flow: flowSum / samples, meanSpeed: flowSum / densitySum });
    this.densitySum = this.flowSum = this.steps = 0;
  }
}

/** Averages over a stretch of all lanes. Over the whole road it is the global detector. */
export class LoopDetector extends Detector {
  protected readonly densityOfNobody = 0;

  /** With `cells` at least `vmax`, nobody skips it. */
  constructor(
    readonly firstCell: number,
    readonly cells: number,
    period: number,
  ) {
    super(period);
  }

  /** Call it after each step. */
  observe(traffic: Traffic): void {
    traffic.forEachVehicle(({ cell, speed }) => {
      const offset = traffic.isRing ? wrap(cell - this.firstCell, traffic.cells) : cell - this.firstCell;
      if (offset >= 0 && offset < this.cells) this.count(speed);
    });
    this.endStep(traffic.lanes);
  }

  /** A watcher for `ring.advance`, whose cost does not grow with the ring. */
  watch(ring: Ring): (view: RingView) => void {
    const line = new LineTracker(ring, this.firstCell);
    const count = (speed: number): void => this.count(speed);
    return (view) => {
      line.follow(view);
      line.forEachPast(view, this.cells, count);
      this.endStep(1);
    };
  }

  private count(speed: number): void {
    this.densitySum += 1 / this.cells;
    this.flowSum += Math.abs(speed) / this.cells;
  }
}

/** Counts those that drive into a cell from before it. Its mean speed is the harmonic one. */
export class PointDetector extends Detector {
  protected readonly densityOfNobody = NaN;

  constructor(
    readonly cell: number,
    period: number,
  ) {
    super(period);
  }

  /** Call it after each step. */
  observe(traffic: Traffic): void {
    traffic.forEachVehicle(({ cell, speed }) => {
      const past = traffic.isRing ? wrap(cell - this.cell, traffic.cells) : cell - this.cell;
      if (past >= 0 && past < speed) this.count(speed);
    });
    this.endStep(traffic.lanes);
  }

  /** A watcher for `ring.advance`, whose cost does not grow with the ring. */
  watch(ring: Ring): (view: RingView) => void {
    const line = new LineTracker(ring, this.cell, (speed) => this.count(speed));
    return (view) => {
      line.follow(view);
      this.endStep(1);
    };
  }

  private count(speed: number): void {
    this.flowSum++;
    this.densitySum += 1 / speed;
  }
}
