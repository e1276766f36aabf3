// A vehicle that has crossed into another region lies among records that another thread writes, which slows both.
import { ownerOf, retire, takeFree } from '../state/garage.ts';
import { Count, Loop, Seg, SegFlag, Trip, Veh } from '../state/records.ts';
import type { WorldState } from '../state/world-state.ts';

/** Wholly on one lane and known to no junction, so that nothing but its lane needs to find it. */
function isClear({ vehicles, segments }: WorldState, v: number): boolean {
  if (vehicles[v + Veh.Drive] !== 0 && ((vehicles[v + Veh.HeldUntil] - vehicles[v + Veh.Odometer]) | 0) > 0)
    return false;
  const driven = (vehicles[v + Veh.Odometer] - vehicles[v + Veh.EnterOdometer]) | 0;
  return (
    !(segments[vehicles[v + Veh.Segment] + Seg.Flags] & SegFlag.Connector) &&
    driven >= vehicles[v + Veh.Length]
  );
}

function moveRecord({ vehicles, segments, trips }: WorldState, v: number, to: number): void {
  const shift = vehicles[to + Veh.Odometer] - vehicles[v + Veh.Odometer];
  const [s, ahead, behind] = [vehicles[v + Veh.Segment], vehicles[v + Veh.Ahead], vehicles[v + Veh.Behind]];
  const trip = vehicles[v + Veh.Slot] * Trip.Size;
  vehicles.copyWithin(to, v, v + Veh.Size);
  vehicles[to + Veh.Odometer] += shift;
  vehicles[to + Veh.EnterOdometer] += shift;
  vehicles[to + Veh.HeldUntil] += shift;
  trips[trip + Trip.Distance] += shift;
  trips[trip + Trip.Vehicle] = to;
  if (ahead !== 0) vehicles[ahead + Veh.Behind] = to;
  else segments[s + Seg.First] = to;
  if (behind !== 0) vehicles[behind + Veh.Ahead] = to;
  else segments[s + Seg.Last] = to;
  retire(vehicles, v);
}

/** Moves such vehicles to the region's own pages, while it has room there, and hands over the records that they leave. */
export function rehouse(world: WorldState, region: number): void {
  const own = world.regions[region];
  const { list, handed, counts } = own;
  const onLoops = new Set(world.loops.filter((_, at) => at % Loop.Size === Loop.Vehicle));
  let moved = 0;
  for (let i = 0, count = counts[Count.Vehicles]; i < count; i++) {
    const v = list[i];
    if (ownerOf(world, v) === region || !isClear(world, v) || onLoops.has(v)) continue;
    if (counts[Count.Free] === 0) break;
    moveRecord(world, v, (list[i] = takeFree(own)));
    handed[moved++] = v;
  }
  counts[Count.Handed] = moved;
}
