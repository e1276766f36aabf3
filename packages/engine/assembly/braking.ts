// A vehicle's brakes. Under a rule set that stops at once, all these distances are nothing.
import {
  brakingCells,
  easyBrakingOf,
  roomBehindLeader,
  safeSpeed,
  slowingSpeed,
  STEP_PARTS,
} from '@cellway/lattice';
import { Drive, Kind, Veh } from '../src/state/records';
import { kinds, physics, run, vehicles } from './state';

export function brakingOf(v: i32): i32 {
  return vehicles.at(v)[Veh.Drive] & Drive.Mask;
}

/** How far a vehicle gets even if it brakes from now on. It can no longer stop for what is nearer. */
export function committedCells(v: i32): i32 {
  return physics.brakes ? brakingCells(vehicles.at(v)[Veh.Speed], brakingOf(v)) : 0;
}

/** The room within which a follower with this braking must be able to stop. */
export function roomBehind(leader: i32, gap: i32, braking: i32): i32 {
  return roomBehindLeader(gap, vehicles.at(leader)[Veh.Speed], braking, brakingOf(leader));
}

/** The fastest that one vehicle may drive behind another in this step. */
export function speedBehind(v: i32, leader: i32, gap: i32): i32 {
  if (!physics.brakes) return gap;
  return min(gap, safeSpeed(roomBehind(leader, gap, brakingOf(v)), brakingOf(v), STEP_PARTS));
}

export function lowerLimit(row: i32, speed: i32): void {
  run.limit[row] = min(run.limit[row], speed);
}

/** Has a driver slow down in good time, to pass a place so far ahead at this speed. */
export function slowTo(v: i32, row: i32, distance: i32, speed: i32): void {
  if (speed >= run.limit[row]) return;
  lowerLimit(
    row,
    physics.brakes ? slowingSpeed(distance, speed, easyBrakingOf(brakingOf(v))) : max(distance, speed),
  );
}

/** Keeps a driver to a speed that safety needs, by an emergency stop if it takes one. */
export function keepTo(v: i32, row: i32, speed: i32): void {
  lowerLimit(row, speed);
  const own = vehicles.at(v);
  if (speed >= own[Veh.Speed] - brakingOf(v)) return;
  run.gap[row] = min(
    run.gap[row],
    max(speed, own[Veh.Speed] - kinds.at(own[Veh.Type])[Kind.EmergencyBraking]),
  );
}
