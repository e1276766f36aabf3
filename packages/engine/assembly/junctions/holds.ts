// A junction's holds: who has leave to cross it, and what that leaves for those who come after.
import { awaitsTurn } from '@cellway/lanes';
import {
  Conflict,
  ConflictFlag,
  Hold,
  Jct,
  Kind,
  OPEN,
  Overlap,
  Seg,
  Turn,
  UNCOMMITTED,
  Veh,
} from '../../src/state/records';
import { committedCells, speedBehind } from '../braking';
import { overlapOf, turnOf } from '../path';
import { conflicts, habits, junctions, kinds, segments, turns, vehicles } from '../state';

export function holdsEnd(j: i32): i32 {
  return j + Jct.Size + junctions.at(j)[Jct.Holds] * Hold.Size;
}

/** How far past the line a holder's front is. */
function progress(h: i32): i32 {
  return vehicles.at(junctions.at(h)[Hold.Vehicle])[Veh.Odometer] - junctions.at(h)[Hold.Odometer];
}

/** A hold ends when its vehicle is through, and lapses while that can still stop before the line. */
export function releaseHolds(j: i32): void {
  const end = holdsEnd(j);
  let kept = j + Jct.Size;
  for (let h = kept; h < end; h += Hold.Size) {
    const connector = junctions.at(h)[Hold.Connector];
    const at = progress(h);
    // One that is past the line, though nobody has entered the connector, has gone another way.
    const hasLapsed =
      at > 0
        ? segments.at(connector)[Seg.Entered] === junctions.at(h)[Hold.Entered]
        : at + committedCells(junctions.at(h)[Hold.Vehicle]) <= 0;
    if (hasLapsed) continue;
    if (at - vehicles.at(junctions.at(h)[Hold.Vehicle])[Veh.Length] >= segments.at(connector)[Seg.Cells])
      continue;
    if (kept !== h)
      for (let field = 0; field < Hold.Size; field++) junctions[kept + field] = junctions[h + field];
    kept += Hold.Size;
  }
  junctions.at(j)[Jct.Holds] = (kept - j - Jct.Size) / Hold.Size;
}

export function addHold(j: i32, v: i32, connector: i32, distance: i32): i32 {
  const h = holdsEnd(j);
  const ticket = ++junctions.at(j)[Jct.LastTicket];
  junctions.at(j)[Jct.Holds]++;
  junctions.at(h)[Hold.Vehicle] = v;
  junctions.at(h)[Hold.Connector] = connector;
  junctions.at(h)[Hold.Odometer] = vehicles.at(v)[Veh.Odometer] + distance;
  junctions.at(h)[Hold.Ticket] = ticket;
  junctions.at(h)[Hold.Commit] = turns.at(turnOf(connector))[Turn.WaitAt] > 0 ? UNCOMMITTED : ticket;
  junctions.at(h)[Hold.Entered] = segments.at(connector)[Seg.Entered];
  return h;
}

/** Or none. */
export function findHold(j: i32, v: i32, connector: i32): i32 {
  for (let h = holdsEnd(j) - Hold.Size; h > j; h -= Hold.Size) {
    if (junctions.at(h)[Hold.Vehicle] === v && junctions.at(h)[Hold.Connector] === connector) return h;
  }
  return 0;
}

/** A connector's conflict with a holder who has not yet passed it, or -1. */
function openConflict(turn: i32, h: i32): i32 {
  const foe = junctions.at(h)[Hold.Connector];
  for (let k = turns.at(turn)[Turn.FirstConflict]; k < turns.at(turn)[Turn.EndConflict]; k += Conflict.Size) {
    if (conflicts.at(k)[Conflict.Foe] !== foe) continue;
    if (conflicts.at(k)[Conflict.Flags] & ConflictFlag.Apart) return -1;
    if (conflicts.at(k)[Conflict.Flags] & ConflictFlag.Merge) return k;
    const body = kinds[vehicles.at(junctions.at(h)[Hold.Vehicle])[Veh.Type] + Kind.Body];
    return progress(h) - body < overlapOf(k)[Overlap.FoeTo] ? k : -1;
  }
  return -1;
}

/** A holder who stands or waits in the way, before the waiting place or with `deferred` after it; or none. */
export function standingBlocker(j: i32, v: i32, turn: i32, deferred: i32): i32 {
  for (let h = j + Jct.Size, end = holdsEnd(j); h < end; h += Hold.Size) {
    const w = junctions.at(h)[Hold.Vehicle];
    const waits = junctions.at(h)[Hold.Commit] === UNCOMMITTED;
    if (w === v || (!waits && vehicles.at(w)[Veh.Speed] > 0)) continue;
    const k = openConflict(turn, h);
    if (k < 0) continue;
    const flags = conflicts.at(k)[Conflict.Flags];
    if ((flags & ConflictFlag.Deferred) !== deferred || (waits && flags & ConflictFlag.FoeDeferred)) continue;
    if (waits || !(flags & ConflictFlag.Merge)) return w;
  }
  return 0;
}

/** At an all-way stop: whether a driver from another arm has only just set off. */
export function isOthersTurn(j: i32, v: i32, connector: i32): bool {
  const link = segments.at(segments.at(connector)[Seg.From])[Seg.Owner];
  for (let h = j + Jct.Size, end = holdsEnd(j); h < end; h += Hold.Size) {
    const from = segments.at(junctions.at(h)[Hold.Connector])[Seg.From];
    if (
      segments.at(from)[Seg.Owner] !== link &&
      awaitsTurn(habits, progress(h), vehicles.at(v)[Veh.Id] >> 12)
    )
      return true;
  }
  return false;
}

/** Cells of the exit lane that are promised to others who are still in the junction. */
export function promisedCells(j: i32, v: i32, connector: i32): i32 {
  let cells = 0;
  for (let h = j + Jct.Size, end = holdsEnd(j); h < end; h += Hold.Size) {
    const w = junctions.at(h)[Hold.Vehicle];
    const other = junctions.at(h)[Hold.Connector];
    if (w === v || segments.at(other)[Seg.Onto] !== segments.at(connector)[Seg.Onto]) continue;
    const goesFirst = junctions.at(h)[Hold.Commit] !== UNCOMMITTED;
    if (goesFirst && progress(h) <= segments.at(other)[Seg.Cells]) cells += vehicles.at(w)[Veh.Length];
  }
  return cells;
}

/** As `cellsAmongHolders` last found: the holder who bounds a vehicle most, and the highest speed that is safe. */
export namespace bounding {
  export let vehicle = 0;
  export let speed = 0;
}

/** How far a holder may drive: up to an overlap that an earlier one has yet to cross, or behind one who merges. */
export function cellsAmongHolders(j: i32, own: i32, distance: i32): i32 {
  const connector = junctions.at(own)[Hold.Connector];
  const turn = turnOf(connector);
  const v = junctions.at(own)[Hold.Vehicle];
  let least = OPEN;
  bounding.speed = OPEN;
  for (let h = j + Jct.Size, end = holdsEnd(j); h < end; h += Hold.Size) {
    const w = junctions.at(h)[Hold.Vehicle];
    const k = w === v ? -1 : openConflict(turn, h);
    if (k < 0) continue;
    const flags = conflicts.at(k)[Conflict.Flags];
    const theirs = junctions[h + (flags & ConflictFlag.FoeDeferred ? Hold.Commit : Hold.Ticket)];
    if (theirs >= junctions[own + (flags & ConflictFlag.Deferred ? Hold.Commit : Hold.Ticket)]) continue;
    let free = distance + overlapOf(k)[Overlap.From];
    let speed = speedBehind(v, 0, free);
    if (flags & ConflictFlag.Merge) {
      const tailPastEnd = progress(h) - vehicles.at(w)[Veh.Length] - overlapOf(k)[Overlap.FoeTo];
      const gap = distance + segments.at(connector)[Seg.Cells] + tailPastEnd;
      // A driver either follows the other, or is ready to stop before the paths meet: whichever is faster.
      const following = speedBehind(v, w, gap);
      if (following > speed) free = gap;
      speed = max(speed, following);
    }
    bounding.speed = min(bounding.speed, max(speed, 0));
    if (free >= least) continue;
    least = free;
    bounding.vehicle = w;
  }
  return max(least, 0);
}
