// The route flows that are nearest to a prior, by relative entropy, among those that meet the counts and
// fit on the roads. Each count and each full lane group scales the routes through it, in turn, until all agree.
import { clamp, portableExp, portableLog } from '@cellway/base';
import { type LaneGroup, loadOf } from './capacity.ts';
import type { Routes } from './routes.ts';

/** A flow that these routes should add up to. */
export interface Target {
  routes: Int32Array;
  flowPerH: number;
  /** Meeting it may scale its routes by e to the power of this times the log of what it is still off. */
  stiffness: number;
}

/** No count scales a route by more than e to this power, so counts that clash still give finite flows. */
const MOST_PULL = 10;
const MOST_STEP = 2;
const MOST_WEIGHT = 4;
/** Groups further below their limit are not looked at until the next estimate. */
const WATCHED_LOAD = 0.5;
/** Drivers shun a junction before it is full: from a load of e^-logLoad its price rises, to this at a load of 1. */
const SHUNNED = { logLoad: 0.4, price: 1 };
const TINY_PER_H = 0.5;

export function flowOn(routes: Int32Array, flows: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < routes.length; i++) sum += flows[routes[i]];
  return sum;
}

export function scale(routes: Int32Array, flows: Float64Array, factor: number): void {
  for (let i = 0; i < routes.length; i++) flows[routes[i]] *= factor;
}

/** Moves the routes towards a target, and gives its new pull. */
export function meet({ routes, flowPerH, stiffness }: Target, flows: Float64Array, pull: number): number {
  if (routes.length === 0) return 0;
  const off = portableLog(Math.max(flowPerH, TINY_PER_H) / (flowOn(routes, flows) + 1e-9));
  const next = clamp(((pull + off) * stiffness) / (stiffness + 1), -MOST_PULL, MOST_PULL);
  scale(routes, flows, portableExp(next - pull));
  return next;
}

/** What a full lane group does to the routes through it. */
interface Toll {
  price: number;
  movements: readonly number[];
  /** Per movement, how many times the price it pays: a turn that blocks its lane for long pays more. */
  weights: number[];
}

function weightsOf({ capacitiesPerH }: LaneGroup): number[] {
  const easiestPerH = Math.max(...capacitiesPerH);
  return capacitiesPerH.map((perH) => Math.min(easiestPerH / perH, MOST_WEIGHT));
}

export class Balance {
  /** Per route, in vehicles an hour. */
  readonly flows: Float64Array;
  /** Per target, the log of the factor on its routes. */
  private readonly pulls: number[] = [];
  private readonly tolls = new Map<string, Toll>();
  private readonly turning: Float64Array;

  constructor(
    private readonly routes: Routes,
    priorPerH: Float64Array,
  ) {
    this.flows = priorPerH.slice();
    this.turning = new Float64Array(routes.compiled.movementTo.length);
  }

  /** The log of the divisor on the routes through a lane group; 0 where it has room. */
  priceOf({ id }: LaneGroup): number {
    return this.tolls.get(id)?.price ?? 0;
  }

  /** Goes on from where it was, so targets must keep their order. Groups are held to a load of 1. */
  settle(targets: readonly Target[], groups: readonly LaneGroup[], sweeps: number): void {
    const { flows, pulls, tolls } = this;
    const standing = new Set(groups.map(({ id }) => id));
    // A repair regroups a link's lanes.
    for (const [id, toll] of tolls) if (!standing.has(id)) this.charge(id, { ...toll, price: 0 });
    const turning = this.routes.movementFlows(flows);
    const watched = groups.filter((group) => tolls.has(group.id) || loadOf(group, turning) > WATCHED_LOAD);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      targets.forEach((target, i) => (pulls[i] = meet(target, flows, pulls[i] ?? 0)));
      for (const group of watched) this.relieve(group);
    }
  }

  private charge(id: string, toll: Toll): void {
    const earlier = this.tolls.get(id);
    if (!earlier && toll.price === 0) return;
    toll.movements.forEach((m, i) => {
      const paid = earlier ? earlier.price * earlier.weights[i] : 0;
      scale(this.routes.using(m), this.flows, portableExp(paid - toll.price * toll.weights[i]));
    });
    if (toll.price > 0) this.tolls.set(id, toll);
    else this.tolls.delete(id);
  }

  /** One Newton step on the log of the load. */
  private relieve(group: LaneGroup): void {
    const { routes, flows, turning } = this;
    const { id, movements, capacitiesPerH, isInterrupted } = group;
    for (const m of movements) turning[m] = flowOn(routes.using(m), flows) + 1e-9;
    const [load, weights] = [loadOf(group, turning), weightsOf(group)];
    const slope =
      movements.reduce((sum, m, i) => sum + (weights[i] * turning[m]) / capacitiesPerH[i], 0) / load;
    const excess = this.priceOf(group) * slope + portableLog(load);
    const isShunned = isInterrupted && excess < SHUNNED.price * slope;
    const price = isShunned
      ? (excess + SHUNNED.logLoad) / (slope + SHUNNED.logLoad / SHUNNED.price)
      : excess / slope;
    this.charge(id, { price: clamp(price, 0, this.priceOf(group) + MOST_STEP), movements, weights });
  }
}
