// Each junction answers this step's requests, in an order that depends only on the traffic.
import { needsExitRoom, servingRank, stepsBeforePassing } from '@cellway/lanes';
import {
  Ask,
  BATCH,
  ConflictFlag,
  Count,
  Fault,
  Hold,
  Jct,
  LAST_LINK,
  OPEN,
  Seg,
  SegFlag,
  Turn,
  UNCOMMITTED,
  Veh,
} from '../../src/state/records';
import { committedCells, speedBehind } from '../braking';
import { movementOf } from '../legs';
import { regionOf, turnOf } from '../path';
import { asks, fail, habits, junctions, physics, region, routes, segments, turns, vehicles } from '../state';
import { warmAsked, warmJunctions } from '../warm';
import { chainBlocker } from './chains';
import { exitBlocker } from './exit-room';
import { findsGap, givesWay, isTooSoon } from './give-way';
import {
  addHold,
  bounding,
  cellsAmongHolders,
  findHold,
  isOthersTurn,
  promisedCells,
  releaseHolds,
  standingBlocker,
} from './holds';
import { ringBlocker } from './ring-room';

/** It is in the junction, or can no longer stop before it. */
function isUnderWay(a: i32): bool {
  return asks.at(a)[Ask.Distance] < committedCells(asks.at(a)[Ask.Vehicle]);
}

/** Under bounded braking a driver decides before the line, and takes these steps more to reach it. */
function stepsToGo(v: i32, cells: i32): f64 {
  return physics.brakes ? stepsBeforePassing(cells, vehicles.at(v)[Veh.Speed]) : 0;
}

/** Lower goes first, and those inside before all. */
function rankOf(a: i32): i32 {
  if (isUnderWay(a)) return -2;
  const connector = asks.at(a)[Ask.Connector];
  const wait = vehicles.at(asks.at(a)[Ask.Vehicle])[Veh.Wait];
  const foes = turns.at(turnOf(connector))[Turn.Yields];
  return servingRank(habits, wait, segments.at(connector)[Seg.Group] >= 0, givesWay(connector), foes);
}

function isServedBefore(a: i32, b: i32): bool {
  const v = asks.at(a)[Ask.Vehicle];
  const w = asks.at(b)[Ask.Vehicle];
  const order =
    rankOf(a) - rankOf(b) ||
    max(vehicles.at(w)[Veh.Wait], 0) - max(vehicles.at(v)[Veh.Wait], 0) ||
    asks.at(a)[Ask.Distance] - asks.at(b)[Ask.Distance] ||
    vehicles.at(v)[Veh.Trip] - vehicles.at(w)[Veh.Trip];
  return order < 0;
}

function enqueue(j: i32, a: i32): void {
  let before = 0;
  let after = junctions.at(j)[Jct.FirstRequest];
  while (after !== 0 && isServedBefore(after, a)) {
    before = after;
    after = asks.at(after)[Ask.Next];
  }
  asks.at(a)[Ask.Next] = after;
  if (before === 0) junctions.at(j)[Jct.FirstRequest] = a;
  else asks.at(before)[Ask.Next] = a;
}

/** The leg of the link that this connector, on the vehicle's way, leads onto. */
function legAfter(v: i32, connector: i32): i32 {
  let route = vehicles.at(v)[Veh.Route];
  if (vehicles.at(v)[Veh.Segment] === connector) return route;
  if (vehicles.at(v)[Veh.Next] === connector) return route + 1;
  const movement = segments.at(connector)[Seg.Owner];
  while (movementOf(routes[route]) !== movement && movementOf(routes[route + 1]) !== LAST_LINK) route++;
  return route + 1;
}

/** Who would leave the vehicle standing in the junction, or none. */
function blockerOf(j: i32, v: i32, connector: i32, deferred: i32): i32 {
  const turn = turnOf(connector);
  const isShared = junctions.at(j)[Jct.Holds] > 0;
  const standing = isShared ? standingBlocker(j, v, turn, deferred) : 0;
  // Room on a ring is judged at its entries, for the whole of it. Whoever is on it only follows.
  if (standing !== 0 || segments.at(connector)[Seg.Flags] & SegFlag.OnRing) return standing;
  const crowding = turns.at(turn)[Turn.Ring] >= 0 ? ringBlocker(v, connector, turns.at(turn)[Turn.Ring]) : 0;
  if (crowding !== 0) return crowding;
  const route = legAfter(v, connector);
  const chained = deferred ? 0 : chainBlocker(v, connector, route);
  if (chained !== 0) return chained;
  const blocksOthers = turns.at(turn)[Turn.Crosses] === 1 || segments.at(connector)[Seg.Group] >= 0;
  if (!needsExitRoom(habits, vehicles.at(v)[Veh.Wait], turns.at(turn)[Turn.Yields] > 0, blocksOthers))
    return 0;
  const needed = vehicles.at(v)[Veh.Length] + (isShared ? promisedCells(j, v, connector) : 0);
  return exitBlocker(v, connector, route, needed);
}

/** Gives a vehicle at the line a hold, or none. */
function admit(j: i32, a: i32): i32 {
  const v = asks.at(a)[Ask.Vehicle];
  const connector = asks.at(a)[Ask.Connector];
  if (junctions.at(j)[Jct.Holds] === junctions.at(j)[Jct.MostHolds]) return 0;
  asks.at(a)[Ask.Blocker] = blockerOf(j, v, connector, 0);
  if (asks.at(a)[Ask.Blocker] !== 0) return 0;
  const lead = stepsToGo(v, asks.at(a)[Ask.Distance]);
  if (
    physics.brakes &&
    segments.at(connector)[Seg.Flags] & SegFlag.AllWayStop &&
    isOthersTurn(j, v, connector)
  )
    return 0;
  if (givesWay(connector)) {
    const waitsAtLine = turns.at(turnOf(connector))[Turn.WaitAt] === 0;
    if ((waitsAtLine && isTooSoon(v, connector, lead)) || !findsGap(v, connector, 0, lead)) return 0;
  } else if (segments.at(connector)[Seg.Flags] & SegFlag.StopSign && isTooSoon(v, connector, lead)) return 0;
  return addHold(j, v, connector, asks.at(a)[Ask.Distance]);
}

/** A turn that waits inside the junction decides a second time, when it could pass its waiting place. */
function cellsToWaitingPlace(j: i32, a: i32, hold: i32): i32 {
  const v = asks.at(a)[Ask.Vehicle];
  const connector = asks.at(a)[Ask.Connector];
  const cells = asks.at(a)[Ask.Distance] + turns.at(turnOf(connector))[Turn.WaitAt];
  const reach = physics.brakes ? asks.at(a)[Ask.Reach] : min(asks.at(a)[Ask.Reach], vehicles.at(v)[Veh.Gap]);
  if (reach <= cells) return cells;
  asks.at(a)[Ask.Blocker] = blockerOf(j, v, connector, ConflictFlag.Deferred);
  if (asks.at(a)[Ask.Blocker] !== 0) return cells;
  if (givesWay(connector) && !findsGap(v, connector, ConflictFlag.Deferred, stepsToGo(v, cells)))
    return cells;
  junctions.at(hold)[Hold.Commit] = ++junctions.at(j)[Jct.LastTicket];
  return OPEN;
}

/** Bounds a vehicle by something that stands. */
function boundAt(a: i32, cells: i32): i32 {
  asks.at(a)[Ask.Speed] = speedBehind(asks.at(a)[Ask.Vehicle], 0, cells);
  return cells;
}

function holdOf(j: i32, a: i32): i32 {
  const hold = isUnderWay(a) ? findHold(j, asks.at(a)[Ask.Vehicle], asks.at(a)[Ask.Connector]) : 0;
  if (hold === 0 && asks.at(a)[Ask.Distance] < 0) fail(Fault.NoHold);
  return hold !== 0 ? hold : admit(j, a);
}

function answer(j: i32, a: i32): i32 {
  const distance = asks.at(a)[Ask.Distance];
  asks.at(a)[Ask.Blocker] = asks.at(a)[Ask.IsAdmitted] = 0;
  if (!physics.brakes && vehicles.at(asks.at(a)[Ask.Vehicle])[Veh.Gap] <= distance) return distance;
  const hold = holdOf(j, a);
  if (hold === 0) return boundAt(a, distance);
  asks.at(a)[Ask.IsAdmitted] = physics.brakes;
  const cells = junctions.at(hold)[Hold.Commit] === UNCOMMITTED ? cellsToWaitingPlace(j, a, hold) : OPEN;
  if (cells !== OPEN) boundAt(a, cells);
  else asks.at(a)[Ask.Speed] = OPEN;
  if (junctions.at(j)[Jct.Holds] === 1) return cells;
  const free = cellsAmongHolders(j, hold, distance);
  if (free < cells) asks.at(a)[Ask.Blocker] = bounding.vehicle;
  asks.at(a)[Ask.Speed] = min(asks.at(a)[Ask.Speed], bounding.speed);
  return min(free, cells);
}

/** Queues the requests in a stretch that are for this region, and gives the new count of junctions that were asked. */
function collect(start: i32, end: i32, count: i32): i32 {
  for (let a = start; a < end; a += Ask.Size) {
    const connector = asks.at(a)[Ask.Connector];
    if (regionOf(connector) !== region.index) continue;
    const j = segments.at(connector)[Seg.Junction];
    if (junctions.at(j)[Jct.FirstRequest] === 0) region.pending[count++] = j;
    enqueue(j, a);
  }
  return count;
}

function collectAll(): i32 {
  const all = region.allCounts;
  if (region.warms) warmAsked();
  let count = collect(region.counts[Count.AsksStart], region.counts[Count.AsksEnd], 0);
  for (let r = 0; r < region.count * Count.Size; r += Count.Size)
    count = collect(all[r + Count.ForeignAsksStart], all[r + Count.AsksLimit], count);
  return count;
}

function serve(j: i32): void {
  releaseHolds(j);
  for (let a = junctions.at(j)[Jct.FirstRequest]; a !== 0; a = asks.at(a)[Ask.Next])
    asks.at(a)[Ask.Answer] = answer(j, a);
  junctions.at(j)[Jct.FirstRequest] = 0;
}

export function serveJunctions(): void {
  // A junction reads some four times as much as a vehicle that looks ahead.
  const size = BATCH >> 3;
  for (let start = 0, count = collectAll(); start < count; start += size) {
    const end = min(start + size, count);
    if (region.warms) warmJunctions(start, end);
    for (let i = start; i < end; i++) serve(region.pending[i]);
  }
}
