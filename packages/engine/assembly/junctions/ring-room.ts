// The room on a roundabout is judged for the whole ring, at its entries.
import { isRingFull, takeTurnsToEnter } from '@cellway/lanes';
import { Seg, SegFlag, Tally, Veh } from '../../src/state/records';
import { committedCells } from '../braking';
import { firstRingSegment, habits, ringSegments, segments, tally, vehicles } from '../state';
import { PASSING_BLOCKER } from './chains';

/** As `survey` last found a ring. */
namespace ring {
  export let cells = 0;
  /** By those on it, and those who can no longer stop before it. */
  export let takenCells = 0;
  /** By those at other entries, who may be let in during this very step. */
  export let wantedCells = 0;
  export let longestWaiting = 0;
  export let entries = 0;
  export let ownEntry = 0;
}

function countVehiclesOn(s: i32): void {
  for (let w = segments.at(s)[Seg.First]; w !== 0; w = vehicles.at(w)[Veh.Behind]) {
    ring.takenCells += vehicles.at(w)[Veh.Length];
    if (ring.longestWaiting === 0 || vehicles.at(w)[Veh.Wait] > vehicles.at(ring.longestWaiting)[Veh.Wait])
      ring.longestWaiting = w;
  }
}

function countEntrant(v: i32, entry: i32): void {
  const w = segments.at(segments.at(entry)[Seg.From])[Seg.First];
  if (w === 0 || w === v || vehicles.at(w)[Veh.Next] !== entry) return;
  const own = vehicles.at(w);
  const toLine = own[Veh.End] - own[Veh.Position];
  const committed = committedCells(w);
  if (toLine < committed) ring.takenCells += own[Veh.Length];
  else if (toLine <= committed + 2 * (own[Veh.Speed] + habits.gain)) ring.wantedCells += own[Veh.Length];
}

const ALL_LANES = -1;

/** The lane that a segment is, or leads onto. */
function laneFlags(s: i32): i32 {
  const flags = segments.at(s)[Seg.Flags];
  return flags & SegFlag.Connector ? segments.at(segments.at(s)[Seg.Onto])[Seg.Flags] : flags;
}

function survey(v: i32, connector: i32, index: i32, lane: i32): void {
  ring.cells = ring.wantedCells = ring.longestWaiting = ring.entries = 0;
  ring.takenCells = vehicles.at(v)[Veh.Length];
  for (let i = firstRingSegment[index]; i < firstRingSegment[index + 1]; i++) {
    const s = ringSegments[i];
    if (lane !== ALL_LANES && (laneFlags(s) & SegFlag.LaneMask) !== lane) continue;
    const flags = segments.at(s)[Seg.Flags];
    // Entries and ways round lie side by side, so each counts half.
    ring.cells += flags & SegFlag.Connector ? segments.at(s)[Seg.Cells] >> 1 : segments.at(s)[Seg.Cells];
    countVehiclesOn(s);
    if (flags & SegFlag.OnRing) continue;
    if (s === connector) ring.ownEntry = ring.entries;
    ring.entries++;
    countEntrant(v, s);
  }
}

function blockerIn(v: i32, connector: i32, index: i32, lane: i32): i32 {
  survey(v, connector, index, lane);
  const longest = ring.longestWaiting;
  if (longest !== 0 && isRingFull(ring.takenCells, ring.cells, vehicles.at(longest)[Veh.Wait] > 1))
    return longest;
  const takesTurns = ring.wantedCells > 0 && takeTurnsToEnter(ring.takenCells, ring.wantedCells, ring.cells);
  return takesTurns && tally[Tally.Step] % ring.entries !== ring.ownEntry ? PASSING_BLOCKER : 0;
}

/** Who keeps a driver out of a ring, or none. One full lane locks as surely as a full ring. */
export function ringBlocker(v: i32, connector: i32, index: i32): i32 {
  const blocker = blockerIn(v, connector, index, ALL_LANES);
  const flags = laneFlags(connector);
  if (blocker !== 0 || !((flags >> SegFlag.OutermostShift) & SegFlag.LaneMask)) return blocker;
  return blockerIn(v, connector, index, flags & SegFlag.LaneMask);
}
