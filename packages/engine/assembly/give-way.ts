// Gap acceptance: a driver who must give way looks up the roads of those who come first.
import {
  Clash,
  ClashFlag,
  FINE,
  FOE_GROUP_SHIFT,
  LAST_LINK,
  Light,
  Seg,
  SegFlag,
  Tally,
  Turn,
  Veh,
  Zone,
} from '../src/records';
import { movementOf } from './entries';
import { overhang } from './lists';
import { turnOf, zoneOf } from './path';
import {
  aspects,
  clashes,
  feeders,
  firstFeeder,
  habits,
  routes,
  segments,
  sinceS,
  stepS,
  tally,
  timeNowS,
  turns,
  vehicles,
} from './state';

/** How many junctions up the road a driver looks, where links are short. */
const MOST_HOPS = 3;
/** Drivers go somewhat over the limit. */
const SPEEDING = 1.25;
/** After this much amber, oncoming drivers are taken to stop. */
const AMBER_RUN_S = 2.0;
/** Part of a gap has gone by before a driver can start: the last vehicle has to pass. */
const PASSING_S = 1.0;
const PATIENT_S = 30.0;
const DESPERATE_S = 120.0;
const SHORTEST_LAG_S = 1.0;

export function aspectOf(connector: i32): i32 {
  const group = segments.at(connector)[Seg.Group];
  return group < 0 ? <i32>Light.Permitted : <i32>aspects[group];
}

/** How far off the next vehicle must be for a driver to go. A long wait shortens it. */
function acceptedLagS(criticalS: f64, waitedS: f64): f64 {
  const lagS = criticalS - PASSING_S;
  const urge = min(max((waitedS - PATIENT_S) / (DESPERATE_S - PATIENT_S), 0), 1);
  return lagS - urge * (lagS - SHORTEST_LAG_S);
}

/** A queue whose head stands at the line, or behind something that stands, is not coming. */
function isHeld(head: i32): bool {
  if (vehicles.at(head)[Veh.Speed] > 0) return false;
  if (vehicles.at(head)[Veh.Position] === vehicles.at(head)[Veh.End]) return true;
  const s = vehicles.at(head)[Veh.Segment];
  const leaverMoves = overhang(s) > 0 && vehicles.at(segments.at(s)[Seg.Leaver])[Veh.Speed] > 0;
  return vehicles.at(head)[Veh.Gap] === 0 && !leaverMoves;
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

/** Whether a vehicle that speeds up as it can gets this far within the lag. */
function arrivesInTime(w: i32, distance: i32): bool {
  const meanSpeed = <f64>vehicles.at(w)[Veh.Speed] + (<f64>habits.gain * (look.lag + 1)) / 2;
  return <f64>distance < look.lag * min(<f64>vehicles.at(w)[Veh.Top], meanSpeed);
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
    if (!arrivesInTime(w, distance)) continue;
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

/** Lights decide where they differ; else the junction's own rule does. */
function comesFirst(group: i32, own: i32, isSignalled: bool, yields: bool): bool {
  if (group < 0) return yields;
  const aspect = <i32>aspects[group];
  if (aspect === Light.Red) return false;
  if (aspect === Light.Amber) return yields && timeNowS() - sinceS[group] < AMBER_RUN_S;
  // Whoever is still in the junction at red clears it before the others come.
  if (own === Light.Red) return false;
  return isSignalled && own !== Light.Amber && aspect !== own ? aspect > own : yields;
}

/** Whether this connector's drivers give way to anyone under the present lights. */
export function givesWay(connector: i32): bool {
  const group = segments.at(connector)[Seg.Group];
  if (group >= 0 && aspectOf(connector) >= Light.Stop) return aspectOf(connector) !== Light.Protected;
  return turns.at(turnOf(connector))[Turn.Yields] > 0;
}

/** Drivers who take one gap follow each other no closer than the follow-up time, on average. */
export function followsTooSoon(v: i32, connector: i32): bool {
  const since = tally[Tally.Step] - segments.at(segments.at(connector)[Seg.From])[Seg.LeftStep];
  const dither = (vehicles.at(v)[Veh.Id] >> 20) & (FINE - 1);
  const onRed = aspectOf(connector) === Light.Stop;
  const followUp = onRed
    ? <i32>((FINE * habits.turnOnRedFollowUpS) / stepS)
    : turns.at(turnOf(connector))[Turn.FollowUp];
  return since * FINE + dither < followUp;
}

/** Whether the driver finds a gap at the conflicts before the waiting place, or with `deferred` those after it. */
export function findsGap(v: i32, connector: i32, deferred: i32): bool {
  const turn = turnOf(connector);
  const own = aspectOf(connector);
  const isSignalled = segments.at(connector)[Seg.Group] >= 0;
  const wait = vehicles.at(v)[Veh.Wait];
  const criticalS =
    own === Light.Stop ? habits.turnOnRedCriticalS : <f64>turns.at(turn)[Turn.CriticalGap] / FINE;
  look.driver = v;
  // At lights a wait ends by itself, and does not wear a driver down.
  look.lag = acceptedLagS(criticalS, isSignalled ? 0 : <f64>wait * stepS) / stepS;
  look.slowest = !isSignalled && wait > habits.patienceSteps ? habits.crawl + 1 : 0;
  for (let k = turns.at(turn)[Turn.FirstConflict]; k < turns.at(turn)[Turn.EndConflict]; k += Clash.Size) {
    const flags = clashes.at(k)[Clash.Flags];
    const foe = clashes.at(k)[Clash.Foe];
    const yields = (flags & ClashFlag.Yields) !== 0;
    if ((flags & ClashFlag.Deferred) !== deferred || !(yields || isSignalled)) continue;
    if (!comesFirst(flags >> FOE_GROUP_SHIFT, own, isSignalled, yields)) continue;
    const lane = segments.at(foe)[Seg.From];
    look.movement = segments.at(foe)[Seg.Owner];
    look.horizon = <i32>((look.lag * SPEEDING * <f64>segments.at(lane)[Seg.Limit]) / FINE);
    if (someoneComes(lane, foe, zoneOf(k)[Zone.FoeFrom], 0)) return false;
  }
  return true;
}
