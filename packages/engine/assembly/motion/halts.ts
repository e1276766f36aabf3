// Halts on a route, such as a bus makes.
import { haltEndStep, isAtHalt } from '@cellway/demand';
import { FINE, Halt, LAST_LINK, OPEN, Seg, SegFlag, Tally, Veh, VehFlag } from '../../src/state/records';
import { movementOf } from '../legs';
import { haltsOn, settle } from '../path';
import { halts, movementTo, routes, segments, tally, vehicles } from '../state';

/** The link that a vehicle is on, or is crossing a junction toward. */
export function currentLink(v: i32): i32 {
  const s = vehicles.at(v)[Veh.Segment];
  return segments.at(segments.at(s)[Seg.Flags] & SegFlag.Connector ? segments.at(s)[Seg.Onto] : s)[Seg.Owner];
}

function passes(v: i32, link: i32): bool {
  for (let route = vehicles.at(v)[Veh.Route]; movementOf(routes[route]) !== LAST_LINK; route++) {
    if (movementTo[movementOf(routes[route])] === link) return true;
  }
  return currentLink(v) === link;
}

/** Makes the first halt from this one on that the route still passes the vehicle's next. Gives the number passed over. */
export function aimAtHalt(v: i32, from: i32): i32 {
  let halt = from;
  while (halts[halt + Halt.Link] >= 0 && !passes(v, halts[halt + Halt.Link])) halt += Halt.Size;
  vehicles.at(v)[Veh.Halt] = halt;
  if (halts[halt + Halt.Link] >= 0) vehicles.at(v)[Veh.Flags] |= VehFlag.HasHalt;
  else vehicles.at(v)[Veh.Flags] &= ~VehFlag.HasHalt;
  return (halt - from) / Halt.Size;
}

/** The cells up to a halt on this lane. Once there it counts the dwell down, which is no lost time. */
export function cellsToHalt(v: i32): i32 {
  const lane = vehicles.at(v)[Veh.Segment];
  if (segments.at(lane)[Seg.Flags] & SegFlag.Connector || !haltsOn(v, lane)) return OPEN;
  const halt = vehicles.at(v)[Veh.Halt];
  const ahead = halts[halt + Halt.Cell] - vehicles.at(v)[Veh.Position];
  if (!isAtHalt(ahead, vehicles.at(v)[Veh.Wait])) return ahead;
  const step = tally[Tally.Step];
  if (vehicles.at(v)[Veh.HaltUntil] === 0)
    vehicles.at(v)[Veh.HaltUntil] = haltEndStep(step, halts[halt + Halt.Steps], halts[halt + Halt.UntilStep]);
  if (step < vehicles.at(v)[Veh.HaltUntil]) {
    vehicles.at(v)[Veh.FreeTime] += FINE;
    vehicles.at(v)[Veh.Wait] = 1;
    return 0;
  }
  vehicles.at(v)[Veh.HaltUntil] = 0;
  aimAtHalt(v, halt + Halt.Size);
  settle(v);
  return cellsToHalt(v);
}
