// Whether a vehicle can be set down at a place without forcing anyone to brake hard.
import { hasRoomAhead, hasRoomBehind } from '@cellway/demand';
import { brakingCells, lazyTimeGap, safeSpeed, STEP_PARTS } from '@cellway/lattice';
import { Drive, Halt, Kind, OPEN, Refusal, Seg, Start, Veh } from '../../src/state/records';
import { roomBehind } from '../braking';
import { behind } from '../lanes/neighbours';
import { overhang, tailOf } from '../lists';
import { leavesRoomToBrake } from '../room-behind';
import {
  Column,
  feeders,
  firstFeeder,
  habits,
  halts,
  kinds,
  physics,
  segments,
  stepS,
  vehicles,
} from '../state';

function refusal(v: i32): i32 {
  return vehicles.at(v)[Veh.Wait] > 1 ? Refusal.Jammed : Refusal.NoRoom;
}

function leavesRoom(follower: i32, gap: i32, speed: i32): bool {
  return hasRoomBehind(gap, speed, vehicles.at(follower)[Veh.Speed], stepS);
}

function isClearBeforeLane(lane: i32, tail: i32, speed: i32): bool {
  for (let i = firstFeeder[lane >> Seg.Shift]; i < firstFeeder[(lane >> Seg.Shift) + 1]; i++) {
    const connector = segments.at(feeders[i]);
    const isInside = connector[Seg.First] !== 0;
    const w = isInside ? connector[Seg.First] : segments.at(connector[Seg.From])[Seg.First];
    const coming = vehicles.at(w);
    if (w === 0 || (!isInside && coming[Veh.Next] !== feeders[i])) continue;
    const toLane = coming[Veh.End] - coming[Veh.Position] + (isInside ? 0 : connector[Seg.Cells]);
    // Whoever is in the junction has been promised room to leave it.
    const gap = isInside && coming[Veh.Speed] === 0 ? tail - coming[Veh.Length] : toLane + tail;
    if (!leavesRoom(w, gap, speed)) return false;
  }
  return true;
}

/** `front` is the nearest vehicle beyond the position, or none. */
export function gapAt(lane: i32, position: i32, front: i32): i32 {
  if (front !== 0) return tailOf(front) - position;
  const covered = overhang(lane);
  return covered > 0 ? segments.at(lane)[Seg.Cells] - covered - position : OPEN;
}

/** The speed at which a vehicle can enter with its front here, at most `wish`; or a refusal. */
export function entrySpeed(lane: i32, position: i32, front: i32, length: i32, wish: i32): i32 {
  const gap = gapAt(lane, position, front);
  if (!hasRoomAhead(gap, wish, vehicles.at(front)[Veh.Speed])) return refusal(front);
  const speed = min(wish, gap);
  const back = behind(front, lane);
  const tail = position - length;
  const isClear =
    back !== 0
      ? leavesRoom(back, tail - vehicles.at(back)[Veh.Position], speed)
      : isClearBeforeLane(lane, tail, speed);
  return isClear ? speed : refusal(back);
}

/** The cells within which a trip that enters here must be able to stop: it knows nothing beyond its link or its first halt. */
function knownCells(start: Column<i32>, isLastLink: bool, lane: i32, position: i32): i32 {
  const toEnd = isLastLink ? OPEN : segments.at(lane)[Seg.Cells] - position;
  const halt = halts.at(max(start[Start.Halt], 0));
  const isHere = start[Start.Halt] >= 0 && halt[Halt.Link] === start[Start.Link] && halt[Halt.Speed] === 0;
  return isHere ? min(toEnd, max(halt[Halt.Cell] - position, 0)) : toEnd;
}

/** The time gap that a driver keeps on average in free flow. */
function entryTimeGap(drive: i32, lane: i32): i32 {
  return (
    ((drive >> Drive.TimeGapShift) & Drive.Mask) +
    ((lazyTimeGap(physics.lazyParts, segments.at(lane)[Seg.Limit] >> 8, 0, true) *
      segments.at(lane)[Seg.Slowdown]) >>
      16)
  );
}

/** The highest speed at which a vehicle of this drive may be set down so far behind another. */
function entrySpeedBehind(front: i32, gap: i32, drive: i32, lane: i32): i32 {
  const braking = drive & Drive.Mask;
  return min(gap, safeSpeed(roomBehind(front, gap, braking), braking, entryTimeGap(drive, lane)));
}

/** `entrySpeed` under bounded braking. */
export function safeEntrySpeed(
  start: Column<i32>,
  isLastLink: bool,
  lane: i32,
  position: i32,
  front: i32,
  wish: i32,
): i32 {
  const kind = kinds.at(start[Start.Type]);
  const braking = kind[Kind.Drive] & Drive.Mask;
  const gap = gapAt(lane, position, front);
  // It brakes from its first step on, which takes it no further than the braking distance.
  const most = min(wish, safeSpeed(knownCells(start, isLastLink, lane, position), braking, STEP_PARTS));
  const safe = entrySpeedBehind(front, gap, kind[Kind.Drive], lane);
  if (gap < 0 || !hasRoomAhead(safe, most, vehicles.at(front)[Veh.Speed])) return refusal(front);
  const speed = min(most, safe);
  const back = behind(front, lane);
  const tail = position - kind[Kind.Length];
  const isClear =
    back !== 0
      ? leavesRoom(back, tail - vehicles.at(back)[Veh.Position], speed)
      : isClearBeforeLane(lane, tail, speed);
  return isClear && leavesRoomToBrake(lane, back, tail, speed, braking, habits.easyBraking >> 1)
    ? speed
    : refusal(back);
}

/** The cells that a vehicle which enters at this speed has to spare before it. */
export function spareCellsAhead(
  start: Column<i32>,
  isLastLink: bool,
  lane: i32,
  position: i32,
  front: i32,
  speed: i32,
): i32 {
  const gap = gapAt(lane, position, front);
  if (!physics.brakes) return gap - speed;
  const drive = kinds.at(start[Start.Type])[Kind.Drive];
  const stopping = brakingCells(speed, drive & Drive.Mask);
  const kept = (speed * entryTimeGap(drive, lane) + STEP_PARTS - 1) / STEP_PARTS;
  const spareRoom = roomBehind(front, gap, drive & Drive.Mask) - kept - stopping;
  return min(min(gap - speed, spareRoom), knownCells(start, isLastLink, lane, position) - speed - stopping);
}
