// A vehicle's way on from where it is: its next connector, the lanes that it needs and its top speed.
import { connectorCost, mayUseLane, neededSide } from '@cellway/lanes';
import {
  ARRIVES,
  Choice,
  Halt,
  Kind,
  LAST_LINK,
  MOST_PINNED,
  NO_WAY,
  OPEN,
  Seg,
  SegFlag,
  Tally,
  Trip,
  Turn,
  Veh,
  VehFlag,
} from '../src/state/records';
import { highestLane, lowestLane, movementOf } from './legs';
import {
  choices,
  Column,
  firstConnector,
  halts,
  kinds,
  laneCount,
  overlaps,
  physics,
  routes,
  segments,
  tally,
  tripOf,
  vehicles,
  vmax,
} from './state';

export function turnOf(connector: i32): i32 {
  return ((connector >> Seg.Shift) - laneCount) * Turn.Size;
}

export function overlapOf(conflict: i32): Column<i32> {
  return overlaps.at(2 * conflict);
}

export function regionOf(s: i32): i32 {
  return segments.at(s)[Seg.Flags] >>> SegFlag.RegionShift;
}

/** The lane that a pinned vehicle drives onto from the link of this leg, or -1. */
function pinnedLane(v: i32, route: i32): i32 {
  const turnsBefore = route - vehicles.at(v)[Veh.Route];
  const lanes = turnsBefore < MOST_PINNED ? tripOf(v)[Trip.Pinned] >> (4 * turnsBefore) : 0;
  return lanes > SegFlag.LaneMask ? lanes & SegFlag.LaneMask : -1;
}

/**
 * The connector that a vehicle takes from a lane, where `route` is that link's leg: the one that
 * ends nearest the lanes it needs next. It depends on no traffic, so looking ahead and moving agree.
 */
export function chooseConnector(v: i32, lane: i32, route: i32): i32 {
  const movement = movementOf(routes[route]);
  if (movement === LAST_LINK) return ARRIVES;
  const index = segments.at(lane)[Seg.Flags] & SegFlag.LaneMask;
  const own = vehicles.at(v)[Veh.Flags] & VehFlag.ClassMask;
  const pinned = vehicles.at(v)[Veh.Flags] & VehFlag.Pinned ? pinnedLane(v, route) : -1;
  let best = -1;
  let bestCost = OPEN;
  for (let c = firstConnector[movement]; c < firstConnector[movement + 1]; c++) {
    const choice = choices[c];
    if ((choice & SegFlag.LaneMask) !== index) continue;
    const onto = (choice >> Choice.ToShift) & SegFlag.LaneMask;
    if (pinned >= 0 ? onto !== pinned : !mayUseLane(choice >> Choice.AllowShift, own)) continue;
    const whim = (vehicles.at(v)[Veh.Id] >> (8 + onto)) & 3;
    const cost = connectorCost(onto, lowestLane(routes[route + 1]), highestLane(routes[route + 1]), whim);
    if (cost >= bestCost) continue;
    best = c;
    bestCost = cost;
  }
  return best < 0 ? NO_WAY : (laneCount + best) << Seg.Shift;
}

/** The fine speed that free drivers lose on average. Under the street rule set they keep their speed. */
function dawdling(s: i32): i32 {
  return physics.brakes ? 0 : segments.at(s)[Seg.Slowdown] >> 8;
}

/** Rounded up or down by the driver's own draw, so that the mean speed, dawdling included, is the limit. */
export function topSpeedFor(s: i32, kind: i32, factor: i32, id: i32): i32 {
  const wish = min((segments.at(s)[Seg.Limit] * factor) >> 8, kinds[kind + Kind.MaxSpeed]);
  return max(
    1,
    min((wish - min(kinds[kind + Kind.SpeedLoss], wish >> 2) + dawdling(s) + (id & 255)) >> 8, vmax),
  );
}

export function topSpeed(v: i32, s: i32): i32 {
  return topSpeedFor(s, vehicles.at(v)[Veh.Type], vehicles.at(v)[Veh.SpeedFactor], vehicles.at(v)[Veh.Id]);
}

/** The most that any driver so far may want to drive on a lane. */
export function roadTopSpeed(lane: i32): i32 {
  const wish = (segments.at(lane)[Seg.Limit] * tally[Tally.HighestFactor]) >> 8;
  return max(1, min((wish + dawdling(lane) + 255) >> 8, vmax));
}

export function haltsOn(v: i32, lane: i32): bool {
  return (
    (vehicles.at(v)[Veh.Flags] & VehFlag.HasHalt) !== 0 &&
    halts[vehicles.at(v)[Veh.Halt] + Halt.Link] === segments.at(lane)[Seg.Owner]
  );
}

function laneNeed(v: i32, lane: i32, next: i32): i32 {
  const index = segments.at(lane)[Seg.Flags] & SegFlag.LaneMask;
  const leg = routes[vehicles.at(v)[Veh.Route]];
  const haltLane = haltsOn(v, lane) ? halts[vehicles.at(v)[Veh.Halt] + Halt.Lane] : -1;
  const side =
    haltLane >= 0 ? haltLane - index : neededSide(index, lowestLane(leg), highestLane(leg), next !== NO_WAY);
  return side > 0 ? VehFlag.NeedsOutward : side < 0 ? VehFlag.NeedsKerbward : 0;
}

const MARK = VehFlag.FarthestMark << VehFlag.MarkShift;
const OF_THE_SEGMENT =
  VehFlag.SeveralLanes |
  VehFlag.NeedsOutward |
  VehFlag.NeedsKerbward |
  VehFlag.Watched |
  VehFlag.BesideRamp |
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
    if (segFlags & SegFlag.BesideRamp) flags |= VehFlag.BesideRamp;
    if ((segFlags >> SegFlag.OutermostShift) & SegFlag.LaneMask)
      flags |= VehFlag.SeveralLanes | laneNeed(v, s, next);
  }
  vehicles.at(v)[Veh.End] = segments.at(s)[Seg.Cells];
  vehicles.at(v)[Veh.Top] = topSpeed(v, s);
  vehicles.at(v)[Veh.Slowdown] = segments.at(s)[Seg.Slowdown];
  vehicles.at(v)[Veh.Next] = next;
  vehicles.at(v)[Veh.Flags] = flags;
}
