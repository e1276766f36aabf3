// Under bounded braking, a change of lane leaves the driver and the new follower room to brake.
import { canFollow } from '@cellway/lattice';
import { ARRIVES, NO_WAY, Seg, SegFlag, Veh, VehFlag } from '../../src/state/records';
import { brakingOf, committedCells, roomBehind } from '../braking';
import { overhang, tailOf } from '../lists';
import { chooseConnector } from '../path';
import { leavesRoomToBrake } from '../room-behind';
import { segments, vehicles } from '../state';
import { behind } from './neighbours';

function canFollowAt(v: i32, leader: i32, gap: i32, loss: i32): bool {
  const braking = brakingOf(v);
  return canFollow(
    gap,
    roomBehind(leader, gap, braking),
    vehicles.at(v)[Veh.Speed],
    braking,
    min(loss, braking),
  );
}

/** A junction has not let the driver in by another lane's connector, and its light may be another. */
function needsLeave(connector: i32): bool {
  return (
    (segments.at(connector)[Seg.Flags] & SegFlag.Contested) !== 0 || segments.at(connector)[Seg.Group] >= 0
  );
}

/** Whether nothing beyond the end of the target lane is too near to brake for. */
function isClearBeyond(v: i32, target: i32, loss: i32): bool {
  const own = vehicles.at(v);
  const committed = committedCells(v);
  const sight = own[Veh.Speed] + committed;
  let distance = own[Veh.End] - own[Veh.Position];
  let route = own[Veh.Route];
  if (distance < committed && own[Veh.Next] >= 0 && needsLeave(own[Veh.Next])) return false;
  let s = target;
  while (true) {
    const covered = overhang(s);
    if (covered > 0 && !canFollowAt(v, segments.at(s)[Seg.Leaver], distance - covered, loss)) return false;
    if (distance >= sight) return true;
    const isConnector = (segments.at(s)[Seg.Flags] & SegFlag.Connector) !== 0;
    s = isConnector ? segments.at(s)[Seg.Onto] : chooseConnector(v, s, route++);
    if (s === ARRIVES) return true;
    if (s === NO_WAY || (!isConnector && needsLeave(s))) return distance >= committed;
    const last = segments.at(s)[Seg.Last];
    if (last !== 0 && !canFollowAt(v, last, distance + max(tailOf(last), 0), loss)) return false;
    distance += segments.at(s)[Seg.Cells];
  }
}

/** `loss` is the most speed that anyone should give up for it in one step. */
export function isSafeChange(v: i32, target: i32, front: i32, loss: i32): bool {
  const own = vehicles.at(v);
  if (own[Veh.Flags] & VehFlag.Pinned) return false;
  if (front !== 0 && !canFollowAt(v, front, tailOf(front) - own[Veh.Position], loss)) return false;
  return (
    leavesRoomToBrake(target, behind(front, target), tailOf(v), own[Veh.Speed], brakingOf(v), loss) &&
    isClearBeyond(v, target, loss)
  );
}
