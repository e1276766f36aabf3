// Finds the drivers whose simulated diagram is nearest to a measured one.
import type { Model } from '@cellway/engine';
import type { Runner } from '@cellway/experiments';
import { clamp, KMH_PER_MS, round } from '@cellway/base';
import { configureRule, findRuleSet, type NumberParameter } from '@cellway/lattice';
import { median, sumOf } from '../counts/series.ts';
import { capacityPerH, congested, type DiagramPoint, freeSpeedKmh } from './diagram.ts';
import { type Drivers, pointsOfRun, type TestRoad, testRun } from './test-road.ts';

const SEARCH = { steps: 7, closeEnough: 0.012, mostProbability: 0.9 };
/** How the capacity falls with the probability, as a first guess: by this share of itself per unit. */
const FIRST_SLOPE = -1.2;
const SPEED_MS = { least: 2, most: 70 };
/** A congested interval is compared with the measured ones of the nearest speeds, this share of them. */
const NEIGHBOUR_SHARE = 0.1;
const QUEUE_WEIGHT = 0.1;
const PROBE_VALUE = 0.123;

interface Trial {
  drivers: Drivers;
  speedRatio: number;
  capacityRatio: number;
  loss: number;
}

function numberParameters({ id }: Model): [string, NumberParameter][] {
  return Object.entries(findRuleSet(id).parameters).flatMap(([name, parameter]) =>
    'choices' in parameter ? [] : [[name, parameter]],
  );
}

/** The rule set's parameter that a link's slow-down probability stands in for, if it has one. */
export function slowdownParameter(model: Model): string | undefined {
  return numberParameters(model).find(
    ([name, { min, max, integer }]) =>
      !integer &&
      min === 0 &&
      max === 1 &&
      configureRule(model.id, { ...model.settings, [name]: PROBE_VALUE }).slowdownProbability === PROBE_VALUE,
  )?.[0];
}

/** The mean relative error in flow, at equal speeds, of the congested branch. */
function queueError(simulated: readonly DiagramPoint[], observed: readonly DiagramPoint[]): number {
  const [own, measured] = [congested(simulated), congested(observed)];
  if (own.length === 0 || measured.length === 0) return 0;
  const error = ({ flowPerH, speedKmh }: DiagramPoint): number => {
    const near = measured.toSorted(
      (a, b) => Math.abs(a.speedKmh - speedKmh) - Math.abs(b.speedKmh - speedKmh),
    );
    return Math.abs(
      flowPerH / median(near.slice(0, 1 + NEIGHBOUR_SHARE * near.length).map((one) => one.flowPerH)) - 1,
    );
  };
  return sumOf(own, error) / own.length;
}

export class DriverSearch {
  constructor(
    private readonly road: TestRoad,
    private readonly observed: readonly DiagramPoint[],
    private readonly runner: Runner,
    private readonly seed: number,
  ) {}

  async simulate(drivers: Drivers, seed: number, withQueue: boolean): Promise<DiagramPoint[]> {
    return pointsOfRun(await this.runner.run(testRun(this.road, drivers, seed, withQueue)));
  }

  /** Parameters that the model's settings name are kept. */
  async fit(model: Model): Promise<Drivers> {
    const own = slowdownParameter(model);
    const isFree = (name?: string): boolean => name !== undefined && model.settings?.[name] === undefined;
    const rule = configureRule(model.id, model.settings);
    const freeSpeedMs = freeSpeedKmh(this.observed) / KMH_PER_MS;
    // The default rule set has no top speed of its own; any other needs room for its fastest drivers.
    const isDefault = model.id === 'stca';
    const top = numberParameters(model).find(([name]) => name === 'vmax' && isFree(name) && !isDefault)?.[1];
    const neededCells = Math.ceil((1.2 * freeSpeedMs * (rule.stepS ?? 1)) / rule.cellM);
    const settings = top ? { ...model.settings, vmax: clamp(neededCells, top.min, top.max) } : model.settings;
    const first = {
      model: { ...model, settings },
      freeSpeedMs,
      slowdownProbability: isFree(own) ? 0.2 : undefined,
    };
    let best = await this.meetFigures(first);
    const others = numberParameters(model).filter(
      ([name]) => isFree(name) && name !== own && name !== 'vmax',
    );
    if (others.length === 0) return best.drivers;
    best = await this.trial(best.drivers, true);
    for (const [name, parameter] of others) best = await this.vary(best, name, parameter);
    return (await this.meetFigures(best.drivers)).drivers;
  }

  private async trial(drivers: Drivers, withQueue = false): Promise<Trial> {
    const points = await this.simulate(drivers, this.seed, withQueue);
    if (points.length === 0) return { drivers, speedRatio: 1, capacityRatio: 0, loss: Infinity };
    const speedRatio = freeSpeedKmh(points) / freeSpeedKmh(this.observed);
    const capacityRatio = capacityPerH(points) / capacityPerH(this.observed);
    const queue = withQueue ? QUEUE_WEIGHT * queueError(points, this.observed) : 0;
    return {
      drivers,
      speedRatio,
      capacityRatio,
      loss: Math.abs(speedRatio - 1) + Math.abs(capacityRatio - 1) + queue,
    };
  }

  /** The free speed follows its ratio, and the probability the secant through the last two capacities. */
  private async meetFigures(first: Drivers): Promise<Trial> {
    const trials = [await this.trial(first)];
    while (trials.length < SEARCH.steps && trials.at(-1)!.loss > 2 * SEARCH.closeEnough) {
      const [{ drivers, speedRatio, capacityRatio }, before] = [trials.at(-1)!, trials.at(-2)];
      const p = drivers.slowdownProbability;
      const secant =
        (capacityRatio - (before?.capacityRatio ?? NaN)) /
        (p! - (before?.drivers.slowdownProbability ?? NaN));
      const slope = Number.isFinite(secant) ? clamp(secant, 3 * FIRST_SLOPE, FIRST_SLOPE / 2) : FIRST_SLOPE;
      const slowdownProbability =
        p === undefined ? p : round(clamp(p + (1 - capacityRatio) / slope, 0, SEARCH.mostProbability), 3);
      const freeSpeedMs = round(clamp(drivers.freeSpeedMs / speedRatio, SPEED_MS.least, SPEED_MS.most), 2);
      trials.push(await this.trial({ ...drivers, freeSpeedMs, slowdownProbability }));
    }
    return trials.reduce((a, b) => (b.loss < a.loss ? b : a));
  }

  /** Tries one parameter a half lower and a half higher. */
  private async vary(
    best: Trial,
    name: string,
    { default: usual, min, max, integer }: NumberParameter,
  ): Promise<Trial> {
    const step = integer ? Math.max(Math.round(usual / 2), 1) : Math.abs(usual) / 2 || (max - min) / 10;
    const values = [usual - step, usual + step]
      .map((value) => round(clamp(value, min, max), 3))
      .filter((value) => value !== usual);
    const { model } = best.drivers;
    const trials = values.map((value) =>
      this.trial(
        { ...best.drivers, model: { ...model, settings: { ...model.settings, [name]: value } } },
        true,
      ),
    );
    return [best, ...(await Promise.all(trials))].reduce((a, b) => (b.loss < a.loss ? b : a));
  }
}
