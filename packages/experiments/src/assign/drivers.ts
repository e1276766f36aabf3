import type { Journey, Trip } from '@cellway/demand';
import { planTrips, type Roads, type Setup } from '@cellway/engine';
import { type ClassMask, classMask, findMovement, groupBy, type Metric } from '@cellway/network';
import type { Experience } from './experience.ts';

export interface Driver {
  trip: Trip;
  key: number;
  vehicleClass: ClassMask;
  /** Of the route. Absent where it is not theirs to choose: they have stops to make, or no way at all. */
  movements?: Int32Array;
}

/** A driver's time on the present route, and the quickest way that was found. */
export interface Choice {
  driver: Driver;
  timeS: number;
  bestS: number;
  best?: Int32Array;
}

function movementsAlong({ compiled }: Roads, route: readonly string[]): Int32Array {
  const links = route.map((id) => compiled.linkIndex.get(id)!);
  return Int32Array.from(links.slice(1), (link, i) => findMovement(compiled, links[i], link));
}

/** The trips of a run, on the routes that it would start from. */
export function driversOf(setup: Setup, roads: Roads, seed: number): Driver[] {
  const { types, trips } = planTrips(setup, { seed, roads });
  return trips.map(({ id, key, departS, type, journey, route = [] }) => {
    const trip = {
      id,
      departS,
      type: types[type].id,
      journey: route.length > 0 ? { ...journey, route } : journey,
    };
    const isFree = route.length > 0 && !journey.stops?.length;
    const movements = isFree ? movementsAlong(roads, route) : undefined;
    return { trip, key, vehicleClass: classMask(types[type].vehicleClass), movements };
  });
}

export function takeRoute(driver: Driver, movements: Int32Array, { compiled }: Roads): void {
  const { journey } = driver.trip;
  const route = [journey.from, ...Array.from(movements, (m) => compiled.links[compiled.movementTo[m]].id)];
  driver.movements = movements;
  driver.trip = { ...driver.trip, journey: { ...journey, route } };
}

function quickest(
  { router, compiled }: Roads,
  metric: Metric,
  { from, via = [], to }: Journey,
): Int32Array | undefined {
  const links = [from, ...via, to].map((id) => compiled.linkIndex.get(id)!);
  const movements: number[] = [];
  for (let i = 1; i < links.length; i++) {
    const count = router.route(metric, links[i - 1], links[i]);
    if (count < 0) return undefined;
    for (const m of router.movements.subarray(0, count)) movements.push(m);
  }
  return Int32Array.from(movements);
}

/** Looks for each driver's quickest route, on the times that hold halfway through the trip. */
export function choicesOf(drivers: readonly Driver[], experience: Experience, roads: Roads): Choice[] {
  const choices = drivers.flatMap((driver): Choice | [] => {
    const timeS = driver.movements && experience.routeTimeS(driver.movements, driver.trip.departS);
    return timeS ? { driver, timeS, bestS: timeS } : [];
  });
  const periodOf = ({ driver, timeS }: Choice): number =>
    experience.periodAt(driver.trip.departS + (timeS < Infinity ? timeS / 2 : 0));
  let metric: Metric | undefined;
  for (const group of groupBy(choices, (one) => [`${periodOf(one)} ${one.driver.vehicleClass}`]).values()) {
    const [timesS, { vehicleClass }] = [experience.timesS[periodOf(group[0])], group[0].driver];
    metric = metric?.load(timesS, vehicleClass) ?? roads.router.createMetric(timesS, vehicleClass);
    for (const choice of group) {
      const { journey, departS } = choice.driver.trip;
      const best = quickest(roads, metric, journey);
      const bestS = best ? experience.routeTimeS(best, departS) : Infinity;
      if (bestS < choice.timeS) Object.assign(choice, { best, bestS });
    }
  }
  return choices;
}
