// Running totals since the start. The difference of two readings describes the time between them.
import { movementOf } from '../routes/legs.ts';
import type { Run } from '../run.ts';
import { Count, DELAY_UNITS, FINE, LAST_LINK, Seg, SegFlag, Tally, Veh } from '../state/records.ts';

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

export function linkTotals({ world, roads }: Run): LinkTotals {
  const { segments, vehicles, cellM, stepS } = world;
  const [entered, left, vehicleM, vehicleS] = [0, 1, 2, 3].map(
    () => new Float64Array(roads.compiled.links.length),
  );
  for (let s = 0; s < world.laneCount << Seg.Shift; s += Seg.Size) {
    const link = segments[s + Seg.Owner];
    entered[link] += segments[s + Seg.Entered];
    left[link] += segments[s + Seg.Left];
    vehicleM[link] += segments[s + Seg.Distance];
    vehicleS[link] += segments[s + Seg.Steps];
  }
  for (const { list, counts } of world.regions) {
    for (const v of list.subarray(0, counts[Count.Vehicles])) {
      const s = vehicles[v + Veh.Segment];
      if (segments[s + Seg.Flags] & SegFlag.Connector) continue;
      vehicleM[segments[s + Seg.Owner]] += (vehicles[v + Veh.Odometer] - vehicles[v + Veh.EnterOdometer]) | 0;
      vehicleS[segments[s + Seg.Owner]] += world.tally[Tally.Step] - vehicles[v + Veh.EnterStep];
    }
  }
  return {
    entered,
    left,
    vehicleM: vehicleM.map((cells) => cells * cellM),
    vehicleS: vehicleS.map((steps) => steps * stepS),
  };
}

export function movementTotals({ world }: Run): MovementTotals {
  const { segments } = world;
  const [passed, delayS] = [0, 1].map(() => new Float64Array(world.movementTo.length));
  for (let s = world.laneCount << Seg.Shift; s < segments.length; s += Seg.Size) {
    passed[segments[s + Seg.Owner]] += segments[s + Seg.Entered];
    delayS[segments[s + Seg.Owner]] += (segments[s + Seg.Delay] * world.stepS) / DELAY_UNITS;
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
      const steps = world.tally[Tally.Step] - vehicles[v + Veh.EnterStep];
      fineSteps[movement] += FINE * steps - world.kernel.freeTimeFor(v, cells);
    }
  }
  return fineSteps.map((lost) => (lost * world.stepS) / FINE);
}
