// The gap to the vehicle ahead on the same segment, which is all that most vehicles have to heed.
import { Light } from '@cellway/lanes';
import { Drive, OPEN, Tally, Veh, VehFlag } from '../../src/state/records';
import { Four, listFlagged, WORD } from '../fours';
import { aspects, physics, region, run, tally, vehicles } from '../state';
import { Safe } from './safe-fours';

export const HELD = VehFlag.Capped | VehFlag.Bound | VehFlag.HasHalt | VehFlag.Slowed;

/** Whom `followLeaders` has flagged. */
namespace flagged {
  export let heeding: u64 = 0;
  export let asleep: u64 = 0;
}

/** Gives a stretch of the list the gaps to their leaders, and flags those who have more to heed. */
function followLeaders(start: i32, end: i32): void {
  const list = region.list;
  const longest = i32x4.splat(tally[Tally.LongestCells]);
  let heeding: u64 = 0,
    asleep: u64 = 0;
  for (let i = start; i < end; i += 4) {
    const a = list.at(i)[0],
      b = list.at(i)[1],
      c = list.at(i)[2],
      d = list.at(i)[3];
    const e = vehicles.at(a)[Veh.Ahead],
      f = vehicles.at(b)[Veh.Ahead],
      g = vehicles.at(c)[Veh.Ahead],
      h = vehicles.at(d)[Veh.Ahead];
    const tail = i32x4.sub(Four.gather(e, f, g, h, Veh.Position), Four.gather(e, f, g, h, Veh.Length));
    const isHead = Four.isZero(Four.gather(a, b, c, d, Veh.Ahead));
    const top = Four.gather(a, b, c, d, Veh.Top);
    // A head is sure of its road up to where the longest vehicle's tail might be.
    const sure = i32x4.sub(Four.gather(a, b, c, d, Veh.End), longest);
    const free = i32x4.sub(v128.bitselect(sure, tail, isHead), Four.gather(a, b, c, d, Veh.Position));
    const reach = i32x4.min_s(
      i32x4.add(Four.gather(a, b, c, d, Veh.Speed), i32x4.splat(physics.maxGain)),
      top,
    );
    const isClear = i32x4.gt_s(free, i32x4.max_s(reach, i32x4.splat(physics.sightCells - 1)));
    const flags = Four.gather(a, b, c, d, Veh.Flags);
    const sleeps = i32x4.eq(v128.and(flags, i32x4.splat(HELD | VehFlag.Asleep)), i32x4.splat(VehFlag.Asleep));
    const gap = v128.andnot(free, sleeps);
    Four.scatter(a, b, c, d, Veh.Gap, gap);
    Four.store(run.gap, i, gap);
    Four.store(run.limit, i, top);
    heeding |= Four.bits(v128.or(v128.andnot(isHead, isClear), v128.not(Four.lacks(flags, HELD))), i);
    asleep |= Four.bits(sleeps, i);
  }
  flagged.heeding = physics.readsLeader ? u64.MAX_VALUE : heeding & ~asleep;
  flagged.asleep = asleep;
}

/** The same under bounded braking. It also gives each the room to stop in, a time gap, and the speed that it wishes. */
function followSafely(start: i32, end: i32, key: i32): void {
  const list = region.list;
  const longest = i32x4.splat(tally[Tally.LongestCells]);
  let heeding: u64 = 0,
    asleep: u64 = 0;
  for (let i = start; i < end; i += 4) {
    const a = list.at(i)[0],
      b = list.at(i)[1],
      c = list.at(i)[2],
      d = list.at(i)[3];
    const e = vehicles.at(a)[Veh.Ahead],
      f = vehicles.at(b)[Veh.Ahead],
      g = vehicles.at(c)[Veh.Ahead],
      h = vehicles.at(d)[Veh.Ahead];
    const isHead = Four.isZero(Four.gather(a, b, c, d, Veh.Ahead));
    const position = Four.gather(a, b, c, d, Veh.Position);
    const speed = Four.gather(a, b, c, d, Veh.Speed);
    const top = Four.gather(a, b, c, d, Veh.Top);
    const drive = Four.gather(a, b, c, d, Veh.Drive);
    const braking = i32x4.max_s(Safe.byte(drive, 0), i32x4.splat(1));
    const toEnd = i32x4.sub(Four.gather(a, b, c, d, Veh.End), position);
    const tail = i32x4.sub(Four.gather(e, f, g, h, Veh.Position), Four.gather(e, f, g, h, Veh.Length));
    const free = v128.bitselect(i32x4.splat(OPEN), i32x4.sub(tail, position), isHead);
    const better = i32x4.max_s(braking, Safe.byte(Four.gather(e, f, g, h, Veh.Drive), 0));
    const room = i32x4.add(free, Safe.brakingCells(Four.gather(e, f, g, h, Veh.Speed), better));

    const id = Four.gather(a, b, c, d, Veh.Id);
    const isDrawn = i32x4.lt_s(Four.draws(id, key), Four.gather(a, b, c, d, Veh.Slowdown));
    const wasWeary = Safe.byte(drive, Drive.WearinessShift);
    const weariness = Safe.weariness(wasWeary, speed, top);
    Four.scatter(
      a,
      b,
      c,
      d,
      Veh.Drive,
      i32x4.add(drive, i32x4.shl(i32x4.sub(weariness, wasWeary), Drive.WearinessShift)),
    );
    const gainParts = Safe.byte(drive, Drive.GainShift);
    const timeGap = i32x4.add(
      Safe.byte(drive, Drive.TimeGapShift),
      v128.andnot(Safe.hangingBack(top, weariness, isDrawn), Safe.creeps(speed)),
    );
    const faster = i32x4.min_s(i32x4.add(speed, Safe.gain(speed, gainParts, id, tally[Tally.Step])), top);
    const wish = i32x4.min_s(faster, i32x4.max_s(Safe.speed(room, braking, timeGap), i32x4.splat(1)));
    const slowest = i32x4.sub(speed, braking);

    // A head is sure of its road up to where the longest vehicle's tail might be.
    const sure = i32x4.sub(toEnd, v128.and(isHead, longest));
    const looksOn = v128.and(
      Safe.seesBeyond(sure, i32x4.max_s(wish, slowest), braking, timeGap),
      i32x4.gt_s(room, toEnd),
    );
    const flags = Four.gather(a, b, c, d, Veh.Flags);
    const sleeps = i32x4.eq(v128.and(flags, i32x4.splat(HELD | VehFlag.Asleep)), i32x4.splat(VehFlag.Asleep));
    const gap = v128.andnot(free, sleeps);
    Four.scatter(a, b, c, d, Veh.Gap, gap);
    Four.store(run.gap, i, gap);
    Four.store(run.limit, i, wish);
    Four.store(run.room, i, room);
    Four.store(run.timeGap, i, timeGap);
    const isPressed = v128.or(i32x4.lt_s(wish, slowest), v128.not(Four.lacks(flags, HELD)));
    heeding |= Four.bits(v128.or(looksOn, isPressed), i);
    asleep |= Four.bits(sleeps, i);
  }
  flagged.heeding = heeding & ~asleep;
  flagged.asleep = asleep;
}

/** Adds the sleepers whose light has changed to the pending, and gives the new count of those. */
function wake(sleepers: i32, heeding: i32): i32 {
  for (let i = 0; i < sleepers; i++) {
    const place = region.sought[i];
    const v = vehicles.at(region.list[place]);
    if (aspects[v[Veh.Cap]] === Light.Red) continue;
    v[Veh.Flags] &= ~VehFlag.Asleep;
    if (physics.brakes) run.gap[place] = OPEN;
    region.pending[heeding++] = place;
  }
  return heeding;
}

/** Lists as pending the places of a batch with more to heed than a leader, and gives their number. */
export function findHeeding(first: i32, last: i32, key: i32): i32 {
  let heeding = 0,
    sleepers = 0;
  for (let start = first; start < last; start += WORD) {
    const end = min(start + WORD, last);
    if (physics.brakes) followSafely(start, end, key);
    else followLeaders(start, end);
    heeding = listFlagged(flagged.heeding, start, end, region.pending, heeding);
    sleepers = listFlagged(flagged.asleep, start, end, region.sought, sleepers);
  }
  return wake(sleepers, heeding);
}
