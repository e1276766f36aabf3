import { hash32 } from '@cellway/base';
import type { Run } from '../run.ts';
import { Seg, Tally, TripState, Veh } from '../state/records.ts';
import { progressOf } from './trips.ts';

const OF_A_VEHICLE = [Veh.Segment, Veh.Position, Veh.Speed, Veh.Wait, Veh.Memory, Veh.FreeTime];

/** A hash of the state, which leaves out where in memory each thing lies. */
export function digestOf(run: Run): string {
  const { vehicles, segments, tally, aspects } = run.world;
  let [high, low] = [tally[Tally.Step], 0];
  const add = (value: number): void => {
    low = hash32(low ^ value) + 1;
    high = hash32(high + low);
  };
  for (let trip = 0; trip < run.book.ledger.count; trip++) {
    const { state, departStep, endStep, freeTime, cells } = progressOf(run, trip);
    const v = run.book.vehicleOf(trip);
    add(state);
    add(Math.max(departStep, 0));
    if (v !== 0) for (const field of OF_A_VEHICLE) add(vehicles[v + field]);
    else [state === TripState.Waiting ? 0 : endStep, freeTime, cells].forEach(add);
  }
  for (let s = 0; s < segments.length; s += Seg.Size) add(segments[s + Seg.Entered]);
  aspects.forEach(add);
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}
