import { Count, NO_WAY, Veh } from '../src/state/records';
import { region, vehicles } from './state';

/** Hands over the heads that have stood this long, for another vehicle or in a lane that does not lead on. */
export function findStuck(steps: i32): void {
  let found = 0;
  let kept = 0;
  for (let i = 0, count = region.counts[Count.Vehicles]; i < count; i++) {
    const v = region.list[i];
    region.handed[found] = v;
    found += i32(vehicles.at(v)[Veh.Ahead] === 0) & i32(vehicles.at(v)[Veh.Wait] >= steps);
  }
  for (let i = 0; i < found; i++) {
    const v = region.handed[i];
    region.handed[kept] = v;
    kept += i32(vehicles.at(v)[Veh.Blocker] >= 0) | i32(vehicles.at(v)[Veh.Next] === NO_WAY);
  }
  region.counts[Count.Handed] = kept;
}
