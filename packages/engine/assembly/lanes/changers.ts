// Who may change lanes in this step, and who will.
import { lanesOff, mayUseLane } from '@cellway/lanes';
import { Count, Seg, SegFlag, Veh, VehFlag } from '../../src/state/records';
import { highestLane, lowestLane } from '../legs';
import { haltsOn } from '../path';
import { region, routes, segments, vehicles } from '../state';

export function isOpenTo(v: i32, side: i32, keepsToRoute: bool): bool {
  const lane = vehicles.at(v)[Veh.Segment];
  const flags = segments.at(lane)[Seg.Flags];
  const index = (flags & SegFlag.LaneMask) + (side >> Seg.Shift);
  if (index < 0 || index > ((flags >> SegFlag.OutermostShift) & SegFlag.LaneMask)) return false;
  const allow = segments.at(lane + side)[Seg.Flags] >> SegFlag.AllowShift;
  if (!mayUseLane(allow, vehicles.at(v)[Veh.Flags] & VehFlag.ClassMask) || haltsOn(v, lane)) return false;
  if (!keepsToRoute) return true;
  const leg = routes[vehicles.at(v)[Veh.Route]];
  return lanesOff(index, lowestLane(leg), highestLane(leg)) === 0;
}

/** Lists a vehicle once, however often it is asked for. Those who go against the step's side are listed below zero. */
export function enlistChanger(v: i32, isAgainstStep: bool): void {
  if (vehicles.at(v)[Veh.Flags] & VehFlag.Changing) return;
  vehicles.at(v)[Veh.Flags] |= VehFlag.Changing;
  region.pending[region.counts[Count.Changers]++] = isAgainstStep ? -v : v;
}
