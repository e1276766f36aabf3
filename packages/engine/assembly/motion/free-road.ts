// Under a rule set that stops at once: the free road beyond a segment's end, as far as one step reaches.
import { peeringSpeed } from '@cellway/lanes';
import { ARRIVES, Halt, LAST_LINK, NO_WAY, OPEN, Seg, SegFlag, Veh } from '../../src/state/records';
import { ask, mustStop, standAtLine } from '../junctions/lines';
import { movementOf } from '../legs';
import { overhang, tailOf } from '../lists';
import { chooseConnector, haltsOn, topSpeed } from '../path';
import { habits, halts, physics, routes, run, segments, vehicles } from '../state';
import { HELD } from './follow';
import { otherBounds } from './held';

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

export function findFreeRoad(v: i32, row: i32): void {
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
