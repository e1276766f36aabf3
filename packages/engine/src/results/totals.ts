// Running totals since the start. The difference of two readings describes the time between them.
import { sum } from '@cellway/base';
import { movementOf } from '../routes/legs.ts';
import type { Run } from '../run.ts';
import { Count, FINE, LAST_LINK, Seg, SegFlag, Tally, Trip, TripState, Veh } from '../state/records.ts';
import { timeHere } from '../state/world-state.ts';
import type { TravelTotals } from './readings.ts';
import { countDue } from './trips.ts';

/** Per link of the compiled network. Departing on a link enters it, and arriving on it leaves it. */
export interface LinkTotals {
  entered: Float64Array;
  left: Float64Array;
  /** With what those still on the link have driven and spent there. */
  vehicleM: Float64Array;
  vehicleS: Float64Array;
}

/** Per movement of the compiled network. */
export interface MovementTotals {
  passed: Float64Array;
  /** The time that those vehicles lost on the link before it and in the junction. */
  delayS: Float64Array;
}

export function linkTotals({ world, roads, totals }: Run): LinkTotals {
  const { segments, vehicles, cellM, stepS } = world;
  const [entered, left, vehicleM, vehicleS] = [0, 1, 2, 3].map(
    () => new Float64Array(roads.compiled.links.length),
  );
  for (let s = 0; s < world.laneCount << Seg.Shift; s += Seg.Size) {
    const link = segments[s + Seg.Owner];
    entered[link] += segments[s + Seg.Entered];
    left[link] += segments[s + Seg.Left];
    vehicleM[link] += totals.cellsOn(s);
    vehicleS[link] += totals.timeOn(s);
  }
  for (const { list, counts } of world.regions) {
    for (const v of list.subarray(0, counts[Count.Vehicles])) {
      const s = vehicles[v + Veh.Segment];
      if (segments[s + Seg.Flags] & SegFlag.Connector) continue;
      vehicleM[segments[s + Seg.Owner]] += (vehicles[v + Veh.Odometer] - vehicles[v + Veh.EnterOdometer]) | 0;
      vehicleS[segments[s + Seg.Owner]] += timeHere(world, v);
    }
  }
  return {
    entered,
    left,
    vehicleM: vehicleM.map((cells) => cells * cellM),
    vehicleS: vehicleS.map((time) => (time / FINE) * stepS),
  };
}

export function movementTotals({ world, totals }: Run): MovementTotals {
  const { segments } = world;
  const [passed, delayS] = [0, 1].map(() => new Float64Array(world.movementTo.length));
  for (let s = world.laneCount << Seg.Shift; s < segments.length; s += Seg.Size) {
    passed[segments[s + Seg.Owner]] += segments[s + Seg.Entered];
    delayS[segments[s + Seg.Owner]] += (totals.delayAt(s) * world.stepS) / FINE;
  }
  return { passed, delayS };
}

/** Per movement, the time lost by those who are on their way to it or on it, and is not yet in its total. */
export function pendingDelaysS({ world }: Run): Float64Array {
  const { segments, vehicles, routes } = world;
  const fineSteps = new Float64Array(world.movementTo.length);
  for (const { list, counts } of world.regions) {
    for (const v of list.subarray(0, counts[Count.Vehicles])) {
      const s = vehicles[v + Veh.Segment];
      const isCrossing = segments[s + Seg.Flags] & SegFlag.Connector;
      const movement = isCrossing ? segments[s + Seg.Owner] : movementOf(routes[vehicles[v + Veh.Route]]);
      if (movement === LAST_LINK) continue;
      const cells = (vehicles[v + Veh.Odometer] - vehicles[v + Veh.EnterOdometer]) | 0;
      fineSteps[movement] += timeHere(world, v) - world.kernel.freeTimeFor(v, cells);
    }
  }
  return fineSteps.map((lost) => (lost * world.stepS) / FINE);
}

export function travelTotals(run: Run): TravelTotals {
  const { world, book } = run;
  const { trips, vehicles, tally } = world;
  let { steps, cells } = book.ended;
  for (const { list, counts } of world.regions) {
    for (const v of list.subarray(0, counts[Count.Vehicles])) {
      const t = vehicles[v + Veh.Slot] * Trip.Size;
      steps += tally[Tally.Step] - trips[t + Trip.DepartStep];
      cells += (vehicles[v + Veh.Odometer] - trips[t + Trip.Distance]) | 0;
    }
  }
  const { byState } = book.ended;
  const waiting = countDue(run) - tally[Tally.Driving] - sum(byState);
  return {
    vehicleM: cells * world.cellM,
    vehicleS: steps * world.stepS,
    arrived: byState[TripState.Arrived],
    waiting,
  };
}
