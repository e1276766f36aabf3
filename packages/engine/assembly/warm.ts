// On a large map, most records that a vehicle is about to need lie outside the cache, and fetching one
// takes as long as stepping several vehicles. Read in a tight loop, many are fetched at once. These
// loops change nothing: they only read ahead what the stage will use, each what the one before has found.
import {
  Ask,
  Conflict,
  ConflictFlag,
  Count,
  Hold,
  Jct,
  LAST_LINK,
  Seg,
  SegFlag,
  Start,
  Trip,
  Turn,
  Veh,
} from '../src/state/records';
import { movementOf } from './legs';
import { turnOf } from './path';
import {
  asks,
  choices,
  conflicts,
  feeders,
  firstConnector,
  firstFeeder,
  firstLane,
  junctions,
  laneCount,
  physics,
  region,
  routes,
  segments,
  starts,
  trips,
  turns,
  vehicles,
} from './state';

const FEEDERS_SOUGHT = 3;

/** Keeps the compiler from dropping the reads. */
function keep(sum: i32): void {
  region.counts[Count.Scratch] = sum;
}

function isConnector(s: i32): i32 {
  return i32((segments.at(s)[Seg.Flags] & SegFlag.Connector) !== 0);
}

function cellsSeenBeyond(v: i32): i32 {
  const speed = vehicles.at(v)[Veh.Speed];
  const sight = physics.brakes ? speed + 6 + ((speed * speed) >> 4) : speed + 1;
  return vehicles.at(v)[Veh.Position] + sight - vehicles.at(v)[Veh.End];
}

/** Reads the vehicles at both ends of a segment. */
function endsOf(s: i32): i32 {
  return vehicles[segments.at(s)[Seg.Last]] ^ vehicles[segments.at(s)[Seg.Leaver]];
}

/** For some who think of changing: their own lane, the one beside it, and the neighbour last seen there. */
export function warmLanes(start: i32, end: i32, side: i32): void {
  let sum = 0;
  for (let i = start; i < end; i++) {
    const v = vehicles.at(region.thinkers[i]);
    sum ^= segments[v[Veh.Segment]] ^ segments[max(v[Veh.Segment] + side, 0)] ^ routes[v[Veh.Route]];
  }
  keep(sum);
}

/** For those who look beyond their segment: as many of the next two as they can see, and who is on them. */
export function warmWaysOn(heeding: i32): void {
  const near = region.sought;
  let count = 0;
  let sum = 0;
  for (let i = 0; i < heeding; i++) {
    const v = region.list[region.pending[i]];
    sum ^= vehicles[segments.at(vehicles.at(v)[Veh.Segment])[Seg.Leaver]];
    near[count] = v;
    count += i32(cellsSeenBeyond(v) >= 0) & i32(vehicles.at(v)[Veh.Next] >= 0);
  }
  let far = 0;
  for (let i = 0; i < count; i++) {
    const v = near[i];
    const next = vehicles.at(v)[Veh.Next];
    sum ^= vehicles[segments.at(next)[Seg.Last]] ^ vehicles.at(v)[Veh.Route];
    near[far] = v;
    far += i32(cellsSeenBeyond(v) >= segments.at(next)[Seg.Cells]);
  }
  for (let i = 0; i < far; i++) {
    const v = vehicles.at(near[i]);
    const next = v[Veh.Next];
    const movement = movementOf(routes[v[Veh.Route]]);
    const connector = firstConnector[select(0, movement, movement === LAST_LINK)];
    const onward = (laneCount + connector) << Seg.Shift;
    sum ^= segments[select(segments.at(next)[Seg.Onto], onward, isConnector(next))] ^ choices[connector];
  }
  keep(sum);
}

/** For those who cross onto another segment: both segments, the neighbours there, and the choice of the next. */
export function warmCrossings(eventful: i32): void {
  const crossing = region.sought;
  let count = 0;
  let sum = 0;
  for (let i = 0; i < eventful; i++) {
    const v = region.list[region.pending[i]];
    crossing[count] = v;
    count += i32(vehicles.at(v)[Veh.Position] > vehicles.at(v)[Veh.End]) & i32(vehicles.at(v)[Veh.Next] >= 0);
  }
  for (let i = 0; i < count; i++) {
    const v = vehicles.at(crossing[i]);
    sum ^= segments[v[Veh.Segment]] ^ segments[v[Veh.Next]] ^ v[Veh.Route];
  }
  for (let i = 0; i < count; i++) {
    const v = vehicles.at(crossing[i]);
    const movement = movementOf(routes[v[Veh.Route]]);
    crossing[i] = firstConnector[select(0, movement, movement === LAST_LINK)];
    sum ^= vehicles[v[Veh.Behind]] ^ vehicles.at(segments.at(v[Veh.Next])[Seg.Last])[Veh.Behind];
  }
  for (let i = 0; i < count; i++) sum ^= choices[crossing[i]];
  keep(sum);
}

/** The junctions that this region's own vehicles ask. */
export function warmAsked(): void {
  let sum = 0;
  for (let a = region.counts[Count.AsksStart], end = region.counts[Count.AsksEnd]; a < end; a += Ask.Size)
    sum ^= junctions[segments.at(asks.at(a)[Ask.Connector])[Seg.Junction]];
  keep(sum);
}

/** For trips that are about to try to enter, listed as sought: their first lane, and the roads that lead to it. */
export function warmStarts(count: i32): void {
  const sought = region.sought;
  let sum = 0;
  for (let i = 0; i < count; i++) {
    const movement = movementOf(routes[max(trips.at(sought[i] * Trip.Size)[Trip.Route], 0)]);
    sum ^= choices[firstConnector[select(0, movement, movement === LAST_LINK)]];
    sought[i] = firstLane[starts.at(sought[i] * Start.Size)[Start.Link]];
  }
  let found = count;
  for (let i = 0; i < count; i++) {
    const first = firstFeeder[sought[i]];
    const end = firstFeeder[sought[i] + 1];
    sum ^= endsOf(sought[i] << Seg.Shift);
    for (let k = 0; k < FEEDERS_SOUGHT; k++) {
      sought[found] = feeders[first + k];
      found += i32(first + k < end);
    }
  }
  for (let i = count; i < found; i++) sought[i] = segments.at(sought[i])[Seg.From];
  for (let i = count; i < found; i++) sought[i] = segments.at(sought[i])[Seg.First];
  for (let i = count; i < found; i++) sum ^= vehicles[sought[i]];
  keep(sum);
}

function warmFoes(turn: i32): i32 {
  let sum = 0;
  for (let k = turns.at(turn)[Turn.FirstConflict]; k < turns.at(turn)[Turn.EndConflict]; k += Conflict.Size) {
    if (conflicts.at(k)[Conflict.Flags] & ConflictFlag.Yields)
      sum ^= segments[segments.at(conflicts.at(k)[Conflict.Foe])[Seg.From]];
  }
  return sum;
}

/** For some pending junctions: the first holder, and the first request's driver, exit, conflicts and foes. */
export function warmJunctions(start: i32, end: i32): void {
  const asked = region.sought;
  const count = end - start;
  let sum = 0;
  for (let i = 0; i < count; i++) {
    const j = junctions.at(region.pending[start + i]);
    const ask = asks.at(j[Jct.FirstRequest]);
    const v = vehicles.at(ask[Ask.Vehicle]);
    asked[i] = ask[Ask.Connector];
    sum ^= v[Veh.Gap] ^ v[Veh.Route] ^ turns[turnOf(asked[i])];
    sum ^= segments[segments.at(asked[i])[Seg.Onto]];
    sum ^= vehicles[j[Jct.Size + Hold.Vehicle]] ^ segments[j[Jct.Size + Hold.Connector]];
  }
  let yielding = 0;
  for (let i = 0; i < count; i++) {
    const turn = turnOf(asked[i]);
    sum ^= conflicts[turns.at(turn)[Turn.FirstConflict]] ^ endsOf(segments.at(asked[i])[Seg.Onto]);
    asked[yielding] = turn;
    yielding += i32(turns.at(turn)[Turn.Yields] > 0);
  }
  for (let i = 0; i < yielding; i++) sum ^= warmFoes(asked[i]);
  keep(sum);
}
