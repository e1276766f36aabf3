// The room that a driver finds beyond a junction.
import { Light, mindsLinksBeyond } from '@cellway/lanes';
import { Seg, SegFlag, Veh } from '../../src/state/records';
import { overhang, tailOf } from '../lists';
import { chooseConnector } from '../path';
import { habits, segments, vehicles } from '../state';
import { aspectOf } from './give-way';

/** How far a driver looks on where links are shorter than the room needed. */
const MOST_SEGMENTS = 7;

/** Whether a light or a sign may stop the vehicle at the end of its lane. */
function mayStop(v: i32): bool {
  const next = vehicles.at(v)[Veh.Next];
  if (next < 0 || !(segments.at(next)[Seg.Flags] & SegFlag.Connector)) return false;
  return (
    aspectOf(next) === Light.Red ||
    (segments.at(next)[Seg.Flags] & (SegFlag.GivesWay | SegFlag.StopSign)) !== 0
  );
}

/**
 * The vehicle that leaves less than `needed` cells beyond a connector, or none. Moving vehicles are taken
 * to close up to the first that stands. `route` is the leg of the link that the connector leads onto.
 */
export function exitBlocker(v: i32, connector: i32, route: i32, needed: i32): i32 {
  const looksOn = mindsLinksBeyond(habits, vehicles.at(v)[Veh.Wait]);
  let s = segments.at(connector)[Seg.Onto];
  for (let seen = 0; seen < MOST_SEGMENTS; seen++) {
    for (let w = segments.at(s)[Seg.Last]; w !== 0; w = vehicles.at(w)[Veh.Ahead]) {
      if (tailOf(w) >= needed) return 0;
      if (vehicles.at(w)[Veh.Speed] === 0) return w;
      needed += vehicles.at(w)[Veh.Length];
    }
    const cells = segments.at(s)[Seg.Cells];
    const covered = overhang(s);
    const leaver = segments.at(s)[Seg.Leaver];
    if (covered > 0 && vehicles.at(leaver)[Veh.Speed] === 0) return cells - covered < needed ? leaver : 0;
    const flags = segments.at(s)[Seg.Flags];
    if (!(flags & SegFlag.Contested)) needed -= cells;
    if (needed <= 0) return 0;
    const head = segments.at(s)[Seg.First];
    if (head !== 0 && mayStop(head)) return head;
    s = flags & SegFlag.Connector ? segments.at(s)[Seg.Onto] : chooseConnector(v, s, route++);
    if (s < 0 || !looksOn) return 0;
  }
  return 0;
}
