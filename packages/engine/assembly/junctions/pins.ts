// A driver who can no longer stop before a junction keeps to the connectors that it was let onto, whatever changes.
import { MOST_PINNED, Seg, SegFlag, Trip, Veh, VehFlag } from '../../src/state/records';
import { committedCells } from '../braking';
import { chooseConnector } from '../path';
import { segments, tripOf, vehicles } from '../state';

/** As `Trip.Pinned` has them. */
function committedLanes(v: i32): i32 {
  const own = vehicles.at(v);
  const committed = committedCells(v);
  let distance = own[Veh.End] - own[Veh.Position];
  let lanes = 0;
  let count = 0;
  for (let next = own[Veh.Next]; next >= 0 && distance < committed && count < MOST_PINNED;) {
    const segment = segments.at(next);
    distance += segment[Seg.Cells];
    if (segment[Seg.Flags] & SegFlag.Connector) {
      next = segment[Seg.Onto];
      lanes |= (segments.at(next)[Seg.Flags] & SegFlag.LaneMask) << (4 * count++);
    } else next = chooseConnector(v, next, own[Veh.Route] + count);
  }
  return lanes | (1 << (4 * count));
}

/** The turns that a vehicle is too near to give up. */
export function committedTurns(v: i32): i32 {
  return (31 - clz(committedLanes(v))) >> 2;
}

/** Before its route or the closures change. */
export function pin(v: i32): void {
  const lanes = committedLanes(v);
  if (lanes === 1) return;
  tripOf(v)[Trip.Pinned] = lanes;
  vehicles.at(v)[Veh.Flags] |= VehFlag.Pinned;
}

/** As a pinned vehicle enters a connector. */
export function dropPin(v: i32): void {
  tripOf(v)[Trip.Pinned] >>= 4;
  if (tripOf(v)[Trip.Pinned] === 1) vehicles.at(v)[Veh.Flags] &= ~VehFlag.Pinned;
}
