// Loops count a vehicle as its front reaches them, and follow its odometer until its body has passed.
import { FINE, Kind, Loop, OPEN, Seg, Veh } from '../../src/state/records';
import { kinds, loops, loopsEnd, segments, vehicles } from '../state';

/** Stands for newcomers that have passed whole within the step, and need no following. */
const PASSED = -1;

function bodyOf(v: i32): i32 {
  return kinds[vehicles.at(v)[Veh.Type] + Kind.Body];
}

/** Fine steps. */
function timeFor(cells: i32, speed: i32): i32 {
  return (FINE * cells + (speed >> 1)) / speed;
}

/** Adds the part of this step in which the vehicle that a loop follows was over it. */
function cover(loop: i32, isReplaced: bool): void {
  const v = loops[loop + Loop.Vehicle];
  if (v === 0) return;
  const body = bodyOf(v);
  const isGone = isReplaced || vehicles.at(v)[Veh.Segment] < 0;
  const passed = isGone ? body : min(vehicles.at(v)[Veh.Odometer] - loops[loop + Loop.Odometer], body);
  const speed = vehicles.at(v)[Veh.Speed];
  const fresh = passed - loops[loop + Loop.Counted];
  loops[loop + Loop.Covered] += speed > 0 ? timeFor(fresh, speed) : isReplaced ? 0 : FINE;
  loops[loop + Loop.Counted] = passed;
  if (passed === body) loops[loop + Loop.Vehicle] = 0;
}

/** After all have moved: the time that each loop was covered. */
export function coverLoops(): void {
  for (let loop = 0; loop < loopsEnd; loop += Loop.Size) {
    const newcomer = loops[loop + Loop.Newcomer];
    cover(loop, newcomer !== 0);
    loops[loop + Loop.Newcomer] = 0;
    if (newcomer === 0 || newcomer === PASSED) continue;
    loops[loop + Loop.Vehicle] = newcomer;
    loops[loop + Loop.Odometer] = loops[loop + Loop.NewcomerOdometer];
    loops[loop + Loop.Counted] = 0;
    cover(loop, false);
  }
}

/** Several may reach a loop in one step, and are seen in any order. Only one of them can still be over it. */
function reach(loop: i32, v: i32, hasMoved: bool): void {
  const speed = vehicles.at(v)[Veh.Speed];
  const beyond = vehicles.at(v)[Veh.Position] - loops[loop + Loop.Cell];
  loops[loop + Loop.Count]++;
  loops[loop + Loop.SpeedSum] += speed;
  if (hasMoved && beyond >= bodyOf(v)) {
    loops[loop + Loop.Covered] += timeFor(bodyOf(v), speed);
    if (loops[loop + Loop.Newcomer] === 0) loops[loop + Loop.Newcomer] = PASSED;
    return;
  }
  loops[loop + Loop.Newcomer] = v;
  loops[loop + Loop.NewcomerOdometer] = vehicles.at(v)[Veh.Odometer] - beyond;
}

/** Counts a vehicle at the loops of a lane that lie after one cell, up to and including another. Gives the next loop's cell. */
export function passLoops(v: i32, lane: i32, after: i32, upTo: i32, hasMoved: bool): i32 {
  let next = OPEN;
  for (let loop = segments.at(lane)[Seg.FirstLoop]; loop >= 0; loop = loops[loop + Loop.Next]) {
    const cell = loops[loop + Loop.Cell];
    if (cell > upTo) next = min(next, cell);
    else if (cell > after) reach(loop, v, hasMoved);
  }
  return next;
}
