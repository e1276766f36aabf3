// Each vehicle's free road. Only the head of a segment looks beyond it, and asks the junctions it may reach.
import { clearsAfterGreen, goesOnAmber, Light, owesStop, peeringSpeed } from '@cellway/lanes';
import {
  ARRIVES,
  Ask,
  BATCH,
  Count,
  Fault,
  Halt,
  LAST_LINK,
  NO_WAY,
  OPEN,
  Seg,
  SegFlag,
  Trip,
  Turn,
  Veh,
  VehFlag,
} from '../../src/state/records';
import { padList } from '../fours';
import { aspectOf } from '../junctions/give-way';
import { movementOf } from '../legs';
import { overhang, tailOf } from '../lists';
import { chooseConnector, haltsOn, regionOf, topSpeed, turnOf } from '../path';
import {
  asks,
  cellM,
  fail,
  habits,
  halts,
  physics,
  region,
  routes,
  run,
  segments,
  sinceS,
  stepS,
  timeNowS,
  tripOf,
  turns,
  vehicles,
} from '../state';
import { warmWaysOn } from '../warm';
import { findHeeding, HELD } from './follow';
import { cellsToHalt } from './halts';

function passesAmber(v: i32, connector: i32, distance: i32): bool {
  const speed = vehicles.at(v)[Veh.Speed];
  const turn = turns.at(turnOf(connector));
  if (speed === 0) return clearsAfterGreen(distance, turn[Turn.Yields] > 0, turn[Turn.WaitAt] > 0);
  const ageS = timeNowS() - sinceS[segments.at(connector)[Seg.Group]];
  return goesOnAmber((<f64>speed * cellM) / stepS, <f64>distance * cellM, ageS);
}

/** Whether a light or a sign holds the vehicle at this connector's line. */
function mustStop(v: i32, connector: i32, distance: i32): bool {
  const aspect = aspectOf(connector);
  if (aspect === Light.Red) return true;
  if (aspect === Light.Amber) return !passesAmber(v, connector, distance);
  if (aspect !== Light.Stop && !(segments.at(connector)[Seg.Flags] & SegFlag.StopSign)) return false;
  return owesStop(habits, vehicles.at(v)[Veh.Wait]);
}

function ask(v: i32, row: i32, connector: i32, distance: i32, reach: i32): void {
  const counts = region.counts;
  if (counts[Count.AsksEnd] === counts[Count.ForeignAsksStart]) fail(Fault.TooManyRequests);
  const isOwn = regionOf(connector) === region.index;
  const at = isOwn ? counts[Count.AsksEnd] : counts[Count.ForeignAsksStart] - Ask.Size;
  if (isOwn) counts[Count.AsksEnd] = at + Ask.Size;
  else counts[Count.ForeignAsksStart] = at;
  asks.at(at)[Ask.Vehicle] = v;
  asks.at(at)[Ask.Connector] = connector;
  asks.at(at)[Ask.Distance] = distance;
  asks.at(at)[Ask.Reach] = reach;
  asks.at(at)[Ask.Row] = row;
}

/** Notes the vehicle that ends the free road, and gives that road's length. */
function endedBy(v: i32, row: i32, leader: i32, cells: i32): i32 {
  if (physics.readsLeader) {
    run.leaderSpeed[row] = vehicles.at(leader)[Veh.Speed];
    run.leaderMemory[row] = vehicles.at(leader)[Veh.Memory];
  }
  if (cells > 0) return cells;
  vehicles.at(v)[Veh.Blocker] = vehicles.at(leader)[Veh.Trip];
  return 0;
}

/** At a red light, nothing else matters until it changes. */
export function fallAsleep(v: i32): void {
  vehicles.at(v)[Veh.Flags] |= VehFlag.Asleep;
  vehicles.at(v)[Veh.Cap] = segments.at(vehicles.at(v)[Veh.Next])[Seg.Group];
}

/** Gives the free road. */
function standAtLine(v: i32, connector: i32): i32 {
  if (!physics.readsLeader && aspectOf(connector) === Light.Red) fallAsleep(v);
  return 0;
}

/** Follows the route from the end of the vehicle's segment. It lowers the run's limit for slower segments. */
function gapBeyond(v: i32, row: i32, reach: i32, sight: i32): i32 {
  let s = vehicles.at(v)[Veh.Segment];
  let next = vehicles.at(v)[Veh.Next];
  let route = vehicles.at(v)[Veh.Route];
  let distance = vehicles.at(v)[Veh.End] - vehicles.at(v)[Veh.Position];
  while (true) {
    const covered = overhang(s);
    if (covered > 0) return endedBy(v, row, segments.at(s)[Seg.Leaver], distance - covered);
    // Forgetting a leaver that is clear spares fetching it again. Whoever reads this meanwhile finds no tail either way.
    if (segments.at(s)[Seg.Leaver] !== 0) segments.at(s)[Seg.Leaver] = 0;
    if (next === ARRIVES) return OPEN;
    if (distance >= sight || next === NO_WAY) return distance;
    const last = segments.at(next)[Seg.Last];
    const free = last !== 0 ? distance + tailOf(last) : OPEN;
    if (free <= distance) return endedBy(v, row, last, free);
    const flags = segments.at(next)[Seg.Flags];
    if (flags & SegFlag.Connector) {
      if (mustStop(v, next, distance)) return distance > 0 ? distance : standAtLine(v, next);
      if (flags & SegFlag.Contested && distance < reach) ask(v, row, next, distance, reach);
      if (flags & SegFlag.GivesWay && distance < reach)
        run.limit[row] = min(run.limit[row], peeringSpeed(habits, distance));
      route++;
    }
    if (distance < reach) run.limit[row] = min(run.limit[row], max(distance, topSpeed(v, next)));
    if (!(flags & SegFlag.Connector) && haltsOn(v, next))
      return min(free, distance + halts[vehicles.at(v)[Veh.Halt] + Halt.Cell]);
    if (last !== 0) return endedBy(v, row, last, free);
    distance += segments.at(next)[Seg.Cells];
    s = next;
    if (flags & SegFlag.Connector) next = segments.at(s)[Seg.Onto];
    else if (distance < sight) next = chooseConnector(v, s, route);
    else next = movementOf(routes[route]) === LAST_LINK ? ARRIVES : NO_WAY;
  }
}

/** What else holds a vehicle back: a neighbour that it lets in, a halt, the junction that it is in. */
function otherBounds(v: i32, row: i32, reach: i32): i32 {
  const flags = vehicles.at(v)[Veh.Flags];
  const s = vehicles.at(v)[Veh.Segment];
  vehicles.at(v)[Veh.Flags] = flags & ~(VehFlag.Capped | VehFlag.Bound | VehFlag.Asleep);
  if (flags & VehFlag.Bound && segments.at(s)[Seg.Flags] & SegFlag.Contested)
    ask(v, row, s, -vehicles.at(v)[Veh.Position], reach);
  if (flags & VehFlag.Slowed) run.limit[row] = min(run.limit[row], tripOf(v)[Trip.SpeedCap]);
  const cap = flags & VehFlag.Capped ? vehicles.at(v)[Veh.Cap] : OPEN;
  return flags & VehFlag.HasHalt ? min(cap, cellsToHalt(v, row)) : cap;
}

function heed(v: i32, row: i32): void {
  const reach = min(vehicles.at(v)[Veh.Speed] + physics.maxGain, run.limit[row]);
  const sight = max(reach + 1, physics.sightCells);
  const follows = vehicles.at(v)[Veh.Ahead] !== 0;
  if (physics.readsLeader) run.leaderSpeed[row] = run.leaderMemory[row] = 0;
  const bound = vehicles.at(v)[Veh.Flags] & HELD ? otherBounds(v, row, reach) : OPEN;
  const free = follows || run.gap[row] >= sight ? run.gap[row] : gapBeyond(v, row, reach, sight);
  run.gap[row] = vehicles.at(v)[Veh.Gap] = min(free, bound);
  if (!physics.readsLeader) return;
  // A rule that counts on its leader's move must not count on more than that.
  const toEnd = vehicles.at(v)[Veh.End] - vehicles.at(v)[Veh.Position];
  run.limit[row] = min(min(run.limit[row], bound), follows ? toEnd : free);
}

/** Fills the region's run of vehicles. */
export function lookAhead(): void {
  region.counts[Count.AsksEnd] = region.counts[Count.AsksStart];
  region.counts[Count.ForeignAsksStart] = region.counts[Count.AsksLimit];
  for (let start = 0, count = padList(); start < count; start += BATCH) {
    const heeding = findHeeding(start, min(start + BATCH, count));
    if (region.warms) warmWaysOn(heeding);
    for (let i = 0; i < heeding; i++) heed(region.list[region.pending[i]], region.pending[i]);
  }
}
