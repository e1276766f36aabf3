// Where a link is shorter than a vehicle, that vehicle stands in two junctions at once, and a few such can
// lock each other. So nobody enters the first while another who may get stuck is in the way at the next:
// whoever would close a circle stays out.
import { Light } from '@cellway/lanes';
import { Conflict, ConflictFlag, Seg, SegFlag, Turn, Veh } from '../../src/state/records';
import { overhang } from '../lists';
import { chooseConnector, turnOf } from '../path';
import { conflicts, segments, turns, vehicles } from '../state';
import { aspectOf } from './give-way';

/** Stands for a blocker where the reason passes by itself, as a red light does. */
export const PASSING_BLOCKER = -1;
const MOST_JUNCTIONS = 4;
/** A lane for more vehicles than this is no part of a chain. */
const LONG_LANE_VEHICLES = 3;

/** The cells of a lane that those on it would leave if they closed up, or `enough` on a long lane. */
function spareCells(lane: i32, enough: i32): i32 {
  let spare = segments.at(lane)[Seg.Cells];
  if (spare > LONG_LANE_VEHICLES * enough) return enough;
  for (let w = segments.at(lane)[Seg.First]; w !== 0; w = vehicles.at(w)[Veh.Behind])
    spare -= vehicles.at(w)[Veh.Length];
  return spare;
}

function mayStickIn(connector: i32): i32 {
  const inside = segments.at(connector)[Seg.First];
  const w = inside !== 0 ? inside : overhang(connector) > 0 ? segments.at(connector)[Seg.Leaver] : 0;
  if (w === 0) return 0;
  const length = vehicles.at(w)[Veh.Length];
  return spareCells(segments.at(connector)[Seg.Onto], length) < (w === inside ? length : 0) ? w : 0;
}

function stuckFoe(v: i32, connector: i32): i32 {
  const turn = turnOf(connector);
  for (let k = turns.at(turn)[Turn.FirstConflict]; k < turns.at(turn)[Turn.EndConflict]; k += Conflict.Size) {
    const w =
      conflicts.at(k)[Conflict.Flags] & ConflictFlag.Apart ? 0 : mayStickIn(conflicts.at(k)[Conflict.Foe]);
    if (w !== 0 && w !== v) return w;
  }
  return 0;
}

/** Who is in the way beyond the short links after a connector, or none. `route` is the first such link's leg. */
export function chainBlocker(v: i32, first: i32, route: i32): i32 {
  const length = vehicles.at(v)[Veh.Length];
  // Between two sets of lights, both may never be green at once.
  const waitsForGreen = segments.at(first)[Seg.Group] < 0 && turns.at(turnOf(first))[Turn.Crosses] === 1;
  let connector = first;
  for (let seen = 0, needed = length; seen < MOST_JUNCTIONS; seen++) {
    const lane = segments.at(connector)[Seg.Onto];
    needed -= spareCells(lane, length);
    if (needed <= 0) return 0;
    connector = chooseConnector(v, lane, route + seen);
    if (connector < 0) return 0;
    if (waitsForGreen && aspectOf(connector) === Light.Red) return PASSING_BLOCKER;
    if (!(segments.at(connector)[Seg.Flags] & SegFlag.Contested)) needed -= segments.at(connector)[Seg.Cells];
    const foe = stuckFoe(v, connector);
    if (foe !== 0) return foe;
  }
  return 0;
}
