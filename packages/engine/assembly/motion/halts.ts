// Halts on a route, such as a bus makes.
import { haltEndStep, isAtHalt } from '@cellway/demand';
import {
  FINE,
  Halt,
  LAST_LINK,
  OPEN,
  Seg,
  SegFlag,
  Tally,
  Trip,
  Veh,
  VehFlag,
} from '../../src/state/records';
import { slowTo } from '../braking';
import { movementOf } from '../legs';
import { haltsOn, settle } from '../path';
import { Column, halts, movementTo, physics, routes, run, segments, tally, tripOf, vehicles } from '../state';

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

export function isHalted(v: i32): bool {
  return (vehicles.at(v)[Veh.Flags] & VehFlag.HasHalt) !== 0 && tripOf(v)[Trip.HaltUntil] !== 0;
}

function leaveHalt(v: i32): void {
  tripOf(v)[Trip.HaltUntil] = 0;
  aimAtHalt(v, vehicles.at(v)[Veh.Halt] + Halt.Size);
  settle(v);
}

/** Counts the dwell down, which is no lost time. Says whether the vehicle still stands. */
function dwells(v: i32, halt: Column<i32>): bool {
  const step = tally[Tally.Step];
  const trip = tripOf(v);
  if (trip[Trip.HaltUntil] === 0)
    trip[Trip.HaltUntil] = haltEndStep(step, halt[Halt.Steps], halt[Halt.UntilStep]);
  if (step >= trip[Trip.HaltUntil]) return false;
  vehicles.at(v)[Veh.FreeTime] += FINE;
  vehicles.at(v)[Veh.Wait] = 1;
  return true;
}

/** The cells up to a halt on this lane. A waypoint lowers the vehicle's limit instead. */
export function cellsToHalt(v: i32, row: i32): i32 {
  const lane = vehicles.at(v)[Veh.Segment];
  if (segments.at(lane)[Seg.Flags] & SegFlag.Connector || !haltsOn(v, lane)) return OPEN;
  const halt = halts.at(vehicles.at(v)[Veh.Halt]);
  const position = vehicles.at(v)[Veh.Position];
  const ahead = halt[Halt.Cell] - position;
  if (halt[Halt.Speed] > 0) {
    slowTo(v, row, max(halt[Halt.FromCell] - position, 0), halt[Halt.Speed]);
    if (ahead > max(run.limit[row], vehicles.at(v)[Veh.Speed])) return OPEN;
  } else if (!isAtHalt(ahead, vehicles.at(v)[Veh.Wait])) {
    if (physics.brakes) slowTo(v, row, ahead, 0);
    return ahead;
  } else if (dwells(v, halt)) return 0;
  leaveHalt(v);
  return cellsToHalt(v, row);
}
