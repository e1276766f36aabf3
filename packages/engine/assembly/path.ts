// A vehicle's way on from where it is: its next connector, the lanes that it needs and its top speed.
import {
  ARRIVES,
  Choice,
  Halt,
  Kind,
  LAST_LINK,
  NO_WAY,
  OPEN,
  Seg,
  SegFlag,
  Turn,
  Veh,
  VehFlag,
} from '../src/records';
import { highestLane, lowestLane, movementOf } from './entries';
import {
  choices,
  Column,
  firstConnector,
  halts,
  kinds,
  laneCount,
  routes,
  segments,
  vehicles,
  vmax,
  zones,
} from './state';

export function turnOf(connector: i32): i32 {
  return ((connector >> Seg.Shift) - laneCount) * Turn.Size;
}

export function zoneOf(clash: i32): Column<i32> {
  return zones.at(2 * clash);
}

export function regionOf(s: i32): i32 {
  return segments.at(s)[Seg.Flags] >>> SegFlag.RegionShift;
}

/**
 * The connector that a vehicle takes from a lane, where `route` is that link's entry: the one that
 * ends nearest the lanes it needs next. It depends on no traffic, so looking ahead and moving agree.
 */
export function chooseConnector(v: i32, lane: i32, route: i32): i32 {
  const movement = movementOf(routes[route]);
  if (movement === LAST_LINK) return ARRIVES;
  const index = segments.at(lane)[Seg.Flags] & SegFlag.LaneMask;
  const open = (vehicles.at(v)[Veh.Flags] & VehFlag.ClassMask) << Choice.AllowShift;
  let best = -1;
  let bestCost = OPEN;
  for (let c = firstConnector[movement]; c < firstConnector[movement + 1]; c++) {
    const choice = choices[c];
    if ((choice & SegFlag.LaneMask) !== index || (choice & open) === 0) continue;
    const onto = (choice >> Choice.ToShift) & SegFlag.LaneMask;
    const off = max(max(lowestLane(routes[route + 1]) - onto, onto - highestLane(routes[route + 1])), 0);
    // Drivers spread over equally good lanes.
    const cost = 4 * off + ((vehicles.at(v)[Veh.Id] >> (8 + onto)) & 3);
    if (cost >= bestCost) continue;
    best = c;
    bestCost = cost;
  }
  return best < 0 ? NO_WAY : (laneCount + best) << Seg.Shift;
}

/** Rounded up or down by the driver's own draw, so that the mean speed, dawdling included, is the limit. */
export function topSpeedFor(s: i32, kind: i32, factor: i32, id: i32): i32 {
  const wish = min((segments.at(s)[Seg.Limit] * factor) >> 8, kinds[kind + Kind.MaxSpeed]);
  return max(1, min((wish + (segments.at(s)[Seg.Slowdown] >> 8) + (id & 255)) >> 8, vmax));
}

export function topSpeed(v: i32, s: i32): i32 {
  return topSpeedFor(s, vehicles.at(v)[Veh.Type], vehicles.at(v)[Veh.SpeedFactor], vehicles.at(v)[Veh.Id]);
}

export function stopsOn(v: i32, lane: i32): bool {
  return (
    (vehicles.at(v)[Veh.Flags] & VehFlag.Stopping) !== 0 &&
    halts[vehicles.at(v)[Veh.Stop] + Halt.Link] === segments.at(lane)[Seg.Owner]
  );
}

function laneNeed(v: i32, lane: i32, next: i32): i32 {
  const index = segments.at(lane)[Seg.Flags] & SegFlag.LaneMask;
  const entry = routes[vehicles.at(v)[Veh.Route]];
  let lowest = lowestLane(entry);
  let highest = highestLane(entry);
  if (stopsOn(v, lane)) lowest = highest = halts[vehicles.at(v)[Veh.Stop] + Halt.Lane];
  // A lane between two good ones may itself lead elsewhere.
  else if (next === NO_WAY && index < highest) highest = lowest;
  return index < lowest ? VehFlag.NeedsOutward : index > highest ? VehFlag.NeedsKerbward : 0;
}

const MARK = VehFlag.FarthestMark << VehFlag.MarkShift;
const OF_THE_SEGMENT =
  VehFlag.SeveralLanes |
  VehFlag.NeedsOutward |
  VehFlag.NeedsKerbward |
  VehFlag.Watched |
  VehFlag.Asleep |
  MARK;

/** Works out all that a vehicle keeps about its segment, after that or its route has changed. */
export function settle(v: i32): void {
  const s = vehicles.at(v)[Veh.Segment];
  const segFlags = segments.at(s)[Seg.Flags];
  let flags = vehicles.at(v)[Veh.Flags] & ~OF_THE_SEGMENT;
  let next: i32;
  if (segFlags & SegFlag.Connector) next = segments.at(s)[Seg.Onto];
  else {
    next = chooseConnector(v, s, vehicles.at(v)[Veh.Route]);
    if (next === ARRIVES || segFlags & SegFlag.HasLoop) flags |= VehFlag.Watched;
    if ((segFlags >> SegFlag.OutermostShift) & SegFlag.LaneMask)
      flags |= VehFlag.SeveralLanes | laneNeed(v, s, next);
  }
  vehicles.at(v)[Veh.End] = segments.at(s)[Seg.Cells];
  vehicles.at(v)[Veh.Top] = topSpeed(v, s);
  vehicles.at(v)[Veh.Slowdown] = segments.at(s)[Seg.Slowdown];
  vehicles.at(v)[Veh.Next] = next;
  vehicles.at(v)[Veh.Flags] = flags;
}
