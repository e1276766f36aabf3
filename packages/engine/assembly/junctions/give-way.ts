// A driver who must give way looks up the roads of those who come first.
import {
  acceptedLagS,
  arrivesInTime,
  comesFirst,
  followsTooSoon,
  givesWayAt,
  isQueueHeld,
  Light,
  lookingCells,
  slowestHeeded,
} from '@cellway/lanes';
import {
  Conflict,
  ConflictFlag,
  FINE,
  FOE_GROUP_SHIFT,
  LAST_LINK,
  Overlap,
  Seg,
  SegFlag,
  Tally,
  Turn,
  Veh,
} from '../../src/state/records';
import { movementOf } from '../legs';
import { overhang } from '../lists';
import { overlapOf, turnOf } from '../path';
import {
  aspects,
  conflicts,
  feeders,
  firstFeeder,
  habits,
  routes,
  segments,
  sinceS,
  stepS,
  tally,
  timeNowS,
  turnOnRedCriticalS,
  turnOnRedFollowUpS,
  turns,
  vehicles,
} from '../state';

/** How many junctions up the road a driver looks, where links are short. */
const MOST_HOPS = 3;

export function aspectOf(connector: i32): i32 {
  const group = segments.at(connector)[Seg.Group];
  return group < 0 ? <i32>Light.Permitted : <i32>aspects[group];
}

function isHeld(head: i32): bool {
  const own = vehicles.at(head);
  if (own[Veh.Speed] > 0) return false;
  const toLine = own[Veh.End] - own[Veh.Position];
  const s = own[Veh.Segment];
  const leaverMoves = toLine > 0 && overhang(s) > 0 && vehicles.at(segments.at(s)[Seg.Leaver])[Veh.Speed] > 0;
  return isQueueHeld(toLine, own[Veh.Gap], leaverMoves);
}

function takesMovement(v: i32, hops: i32, movement: i32): bool {
  const route = vehicles.at(v)[Veh.Route];
  for (let hop = 0; hop < hops; hop++) if (movementOf(routes[route + hop]) === LAST_LINK) return false;
  return movementOf(routes[route + hops]) === movement;
}

/** One look up the road that leads to a connector. */
namespace look {
  export let driver = 0;
  export let movement = 0;
  export let lag = 0.0;
  export let horizon = 0;
  export let slowest = 0;
}

/** Whether anyone on this segment or before it, bound for `next` and then the movement, comes within the lag. */
function someoneComes(s: i32, next: i32, offset: i32, hops: i32): bool {
  const head = segments.at(s)[Seg.First];
  if (head !== 0 && isHeld(head)) return false;
  const start = offset + segments.at(s)[Seg.Cells];
  for (let w = head; w !== 0; w = vehicles.at(w)[Veh.Behind]) {
    const distance = start - vehicles.at(w)[Veh.Position];
    if (distance > look.horizon) return false;
    const speed = vehicles.at(w)[Veh.Speed];
    if (vehicles.at(w)[Veh.Next] !== next || w === look.driver) continue;
    if (speed < look.slowest) return false;
    if (!arrivesInTime(habits, distance, speed, vehicles.at(w)[Veh.Top], look.lag)) continue;
    if (takesMovement(w, hops, look.movement)) return true;
  }
  if (start > look.horizon) return false;
  if (segments.at(s)[Seg.Flags] & SegFlag.Connector)
    return aspectOf(s) !== Light.Red && someoneComes(segments.at(s)[Seg.From], s, start, hops + 1);
  if (hops === MOST_HOPS) return false;
  const lane = s >> Seg.Shift;
  for (let i = firstFeeder[lane]; i < firstFeeder[lane + 1]; i++) {
    if (someoneComes(feeders[i], s, start, hops)) return true;
  }
  return false;
}

/** Whether this connector's drivers give way to anyone under the present lights. */
export function givesWay(connector: i32): bool {
  const yields = turns.at(turnOf(connector))[Turn.Yields] > 0;
  return givesWayAt(segments.at(connector)[Seg.Group] >= 0, aspectOf(connector), yields);
}

export function isTooSoon(v: i32, connector: i32, lead: f64): bool {
  const since = tally[Tally.Step] - segments.at(segments.at(connector)[Seg.From])[Seg.LeftStep];
  const dither = (vehicles.at(v)[Veh.Id] >> 20) & (FINE - 1);
  const onRed = aspectOf(connector) === Light.Stop;
  const followUp = onRed
    ? <i32>((FINE * turnOnRedFollowUpS) / stepS)
    : turns.at(turnOf(connector))[Turn.FollowUp];
  return followsTooSoon(since * FINE + <i32>(lead * FINE), dither, followUp);
}

function hasPriority(group: i32, own: i32, isSignalled: bool, yields: bool): bool {
  return group < 0
    ? yields
    : comesFirst(aspects[group], timeNowS() - sinceS[group], own, isSignalled, yields);
}

/** Whether the driver finds a gap at the conflicts before the waiting place, or with `deferred` those after it. */
export function findsGap(v: i32, connector: i32, deferred: i32, lead: f64): bool {
  const turn = turnOf(connector);
  const own = aspectOf(connector);
  const isSignalled = segments.at(connector)[Seg.Group] >= 0;
  const wait = vehicles.at(v)[Veh.Wait];
  const criticalS = own === Light.Stop ? turnOnRedCriticalS : <f64>turns.at(turn)[Turn.CriticalGap] / FINE;
  look.driver = v;
  // At lights a wait ends by itself, and does not wear a driver down.
  look.lag = acceptedLagS(criticalS, isSignalled ? 0 : <f64>wait * stepS) / stepS + lead;
  look.slowest = isSignalled ? 0 : slowestHeeded(habits, wait);
  for (let k = turns.at(turn)[Turn.FirstConflict]; k < turns.at(turn)[Turn.EndConflict]; k += Conflict.Size) {
    const flags = conflicts.at(k)[Conflict.Flags];
    const foe = conflicts.at(k)[Conflict.Foe];
    const yields = (flags & ConflictFlag.Yields) !== 0;
    if ((flags & ConflictFlag.Deferred) !== deferred || !(yields || isSignalled)) continue;
    if (!hasPriority(flags >> FOE_GROUP_SHIFT, own, isSignalled, yields)) continue;
    const lane = segments.at(foe)[Seg.From];
    look.movement = segments.at(foe)[Seg.Owner];
    look.horizon = lookingCells(look.lag, <f64>segments.at(lane)[Seg.Limit] / FINE);
    if (someoneComes(lane, foe, overlapOf(k)[Overlap.FoeFrom], 0)) return false;
  }
  return true;
}
