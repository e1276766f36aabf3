import { OPEN, Seg, SegFlag, Trip, Veh, VehFlag } from '../../src/state/records';
import { brakingOf, lowerLimit } from '../braking';
import { ask } from '../junctions/lines';
import { physics, segments, tripOf, vehicles } from '../state';
import { cellsToHalt } from './halts';

/** What else holds a vehicle back: a neighbour that it lets in, a command, a halt, the junction that it is in. Gives the cells. */
export function otherBounds(v: i32, row: i32, reach: i32): i32 {
  const own = vehicles.at(v);
  const flags = own[Veh.Flags];
  const s = own[Veh.Segment];
  own[Veh.Flags] = flags & ~(VehFlag.Capped | VehFlag.Bound | VehFlag.Asleep);
  if (flags & VehFlag.Bound && segments.at(s)[Seg.Flags] & SegFlag.Contested)
    ask(v, row, s, -own[Veh.Position], reach);
  if (flags & VehFlag.Slowed) lowerLimit(row, tripOf(v)[Trip.SpeedCap]);
  let cap = flags & VehFlag.Capped ? own[Veh.Cap] : OPEN;
  if (physics.brakes) cap = max(cap, own[Veh.Speed] - brakingOf(v));
  return flags & VehFlag.HasHalt ? min(cap, cellsToHalt(v, row)) : cap;
}
