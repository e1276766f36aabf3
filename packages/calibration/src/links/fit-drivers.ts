// Finds the drivers whose simulated diagram is nearest to a measured one.
import type { Model } from '@cellway/engine';
import type { Runner } from '@cellway/experiments';
import { clamp, KMH_PER_MS, round, SECONDS_PER_HOUR } from '@cellway/base';
import { configureRule, findRuleSet, type NumberParameter } from '@cellway/lattice';
import { median, sumOf } from '../counts/series.ts';
import { capacityPerH, congested, type DiagramPoint, freeSpeedKmh } from './diagram.ts';
import { keepsSafeDistance, withLongerHeadway, withSetting } from './hanging-back.ts';
import { type Drivers, pointsOfRun, type TestRoad, testRun } from './test-road.ts';

const SEARCH = { steps: 7, closeEnough: 0.024, mostProbability: 0.9 };
/** How the capacity falls with the probability, as a first guess: by this share of itself per unit. */
const FIRST_SLOPE = -1.2;
const SPEED_MS = { least: 2, most: 70 };
/** A congested interval is compared with the measured ones of the nearest speeds, this share of them. */
const NEIGHBOUR_SHARE = 0.1;
/** It is left out if no measured speed is within this share of its own. */
const LIKE_SPEED_SHARE = 0.25;
const QUEUE_WEIGHT = 0.1;
/** A parameter is changed only if that lowers the error in a queue's flow by more than this. */
const QUEUE_NOISE = 0.02;
const PROBE_VALUE = 0.123;

interface Trial {
  drivers: Drivers;
  speedRatio: number;
  capacityRatio: number;
  /** The two figures' relative errors, added. */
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
  const measured = congested(observed);
  const own = congested(simulated).filter(({ speedKmh }) =>
    measured.some((one) => Math.abs(one.speedKmh / speedKmh - 1) <= LIKE_SPEED_SHARE),
  );
  if (own.length === 0) return 0;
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

/** The next probability, by the secant through the last two capacities. */
function bySecant({ drivers, capacityRatio }: Trial, before?: Trial): Drivers {
  const p = drivers.slowdownProbability!;
  const secant =
    (capacityRatio - (before?.capacityRatio ?? NaN)) / (p - (before?.drivers.slowdownProbability ?? NaN));
  const slope = Number.isFinite(secant) ? clamp(secant, 3 * FIRST_SLOPE, FIRST_SLOPE / 2) : FIRST_SLOPE;
  const next = clamp(p + (1 - capacityRatio) / slope, 0, SEARCH.mostProbability);
  return { ...drivers, slowdownProbability: round(next, 3) };
}

function leastBy<Item>(items: readonly Item[], cost: (item: Item) => number): Item {
  return items.reduce((a, b) => (cost(b) < cost(a) ? b : a));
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
    // On streets these two have no top speed of their own; any other needs room for its fastest drivers.
    const isUnbounded = model.id === 'stca' || keepsSafeDistance(model);
    const free = numberParameters(model).filter(([name]) => isFree(name));
    const top = isUnbounded ? undefined : free.find(([name]) => name === 'vmax')?.[1];
    const neededCells = Math.ceil((1.2 * freeSpeedMs * (rule.stepS ?? 1)) / rule.cellM);
    const settings = top ? { ...model.settings, vmax: clamp(neededCells, top.min, top.max) } : model.settings;
    const first = {
      model: { ...model, settings },
      freeSpeedMs,
      slowdownProbability: isFree(own) ? 0.2 : undefined,
    };
    let best = await this.meetFigures(first, isFree('lazy'));
    for (const [name, parameter] of free)
      if (name !== own && name !== 'vmax') best = await this.vary(best, name, parameter);
    return best.drivers;
  }

  private async trial(drivers: Drivers): Promise<Trial> {
    const points = await this.simulate(drivers, this.seed, false);
    if (points.length === 0) return { drivers, speedRatio: 1, capacityRatio: 0, loss: Infinity };
    const speedRatio = freeSpeedKmh(points) / freeSpeedKmh(this.observed);
    const capacityRatio = capacityPerH(points) / capacityPerH(this.observed);
    return {
      drivers,
      speedRatio,
      capacityRatio,
      loss: Math.abs(speedRatio - 1) + Math.abs(capacityRatio - 1),
    };
  }

  private nearerCapacity(last: Trial, before: Trial | undefined, isLazyFree: boolean): Drivers {
    const { drivers, capacityRatio } = last;
    if (drivers.slowdownProbability === undefined) return drivers;
    if (!keepsSafeDistance(drivers.model)) return bySecant(last, before);
    const headwayS = (SECONDS_PER_HOUR * this.road.lanes) / capacityPerH(this.observed);
    const { mostProbability } = SEARCH;
    return withLongerHeadway(drivers, headwayS * (1 - 1 / capacityRatio), { mostProbability, isLazyFree });
  }

  /** The free speed follows its ratio, and the probability the capacity, for as long as that helps. */
  private async meetFigures(first: Drivers, isLazyFree = false): Promise<Trial> {
    const trials = [await this.trial(first)];
    while (trials.length < SEARCH.steps && trials.at(-1)!.loss > SEARCH.closeEnough) {
      const last = trials.at(-1)!;
      const next = this.nearerCapacity(last, trials.at(-2), isLazyFree);
      const isStuck =
        next.slowdownProbability === last.drivers.slowdownProbability &&
        next.model.settings?.lazy === last.drivers.model.settings?.lazy;
      if (isStuck && Math.abs(last.speedRatio - 1) < SEARCH.closeEnough / 2) break;
      const freeSpeedMs = round(clamp(next.freeSpeedMs / last.speedRatio, SPEED_MS.least, SPEED_MS.most), 2);
      trials.push(await this.trial({ ...next, freeSpeedMs }));
    }
    return leastBy(trials, ({ loss }) => loss);
  }

  /** Tries one parameter a half lower and a half higher. Among those that meet the figures, the queue decides. */
  private async vary(best: Trial, name: string, parameter: NumberParameter): Promise<Trial> {
    const { min, max, integer } = parameter;
    const now = Number(best.drivers.model.settings?.[name] ?? parameter.default);
    const step = integer ? Math.max(Math.round(now / 2), 1) : Math.abs(now) / 2 || (max - min) / 10;
    const values = [now - step, now + step]
      .map((value) => round(clamp(value, min, max), 3))
      .filter((value) => value !== now);
    const varied = values.map((value) => this.meetFigures(withSetting(best.drivers, name, value)));
    const trials = [
      { ...best, drivers: withSetting(best.drivers, name, now) },
      ...(await Promise.all(varied)),
    ];
    const judged = trials.map(async (trial, i) => {
      const queue = queueError(await this.simulate(trial.drivers, this.seed, true), this.observed);
      return {
        trial,
        cost: Math.max(trial.loss, SEARCH.closeEnough) + QUEUE_WEIGHT * (queue + (i > 0 ? QUEUE_NOISE : 0)),
      };
    });
    return leastBy(await Promise.all(judged), ({ cost }) => cost).trial;
  }
}
