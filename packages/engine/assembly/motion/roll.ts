// All vehicles move along their own segments.
import { LONG_AGO } from '@cellway/lanes';
import { Count, Motion, Tally, Trip, Veh, VehFlag } from '../../src/state/records';
import { Four, listFlagged, WORD } from '../fours';
import { habits, physics, rates, region, run, tally, tripOf, vehicles } from '../state';
import { Safe } from './safe-fours';

/** A standstill after fewer steps of driving is the same stop in a creeping queue. */
const STEPS_BETWEEN_STOPS = 5;

/** Whom `rollWord` has flagged. */
namespace flagged {
  /** They pass their segment's end, or a mark on it. */
  export let eventful: u64 = 0;
  export let starting: u64 = 0;
  export let stopping: u64 = 0;
}

class Plain {
  /** The plain rule's choice, which a test holds equal to the rule set's own. */
  @inline static speeds(a: i32, b: i32, c: i32, d: i32, i: i32, key: i32): v128 {
    const faster = i32x4.add(Four.gather(a, b, c, d, Veh.Speed), i32x4.splat(1));
    const safe = i32x4.min_s(i32x4.min_s(faster, Four.load(run.limit, i)), Four.load(run.gap, i));
    const dawdles = i32x4.lt_s(
      Four.draws(Four.gather(a, b, c, d, Veh.Id), key),
      Four.gather(a, b, c, d, Veh.Slowdown),
    );
    return i32x4.add(safe, v128.and(dawdles, i32x4.gt_s(safe, i32x4.splat(0))));
  }

  /** The street rule set's `boundedSpeed`. */
  @inline static bounded(slowest: v128, i: i32): v128 {
    return i32x4.min_s(i32x4.max_s(Four.load(run.limit, i), slowest), Four.load(run.gap, i));
  }

  /** Counts on from the last step, or anew where a vehicle starts or stops. One that no longer creeps stood long ago. */
  @inline static waits(wait: v128, speed: v128, moves: v128): v128 {
    const standing = i32x4.add(i32x4.max_s(wait, i32x4.splat(0)), i32x4.splat(1));
    const creeping = i32x4.sub(i32x4.min_s(wait, i32x4.splat(0)), i32x4.splat(1));
    const driving = v128.bitselect(
      i32x4.splat(-LONG_AGO),
      creeping,
      i32x4.gt_s(speed, i32x4.splat(habits.creeping)),
    );
    return v128.bitselect(driving, standing, moves);
  }
}

function rollWord(start: i32, end: i32, key: i32): void {
  const list = region.list;
  let eventful: u64 = 0,
    starting: u64 = 0,
    stopping: u64 = 0,
    hard: u64 = 0;
  for (let i = start; i < end; i += 4) {
    const a = list.at(i)[0],
      b = list.at(i)[1],
      c = list.at(i)[2],
      d = list.at(i)[3];
    let speed = Four.load(run.nextSpeed, i);
    if (physics.brakes) {
      const slowest = i32x4.sub(
        Four.gather(a, b, c, d, Veh.Speed),
        Safe.byte(Four.gather(a, b, c, d, Veh.Drive), 0),
      );
      speed = Plain.bounded(slowest, i);
      hard |= Four.bits(i32x4.lt_s(speed, slowest), i);
    } else if (physics.isPlain) speed = Plain.speeds(a, b, c, d, i, key);
    const position = i32x4.add(Four.gather(a, b, c, d, Veh.Position), speed);
    const odometer = i32x4.add(Four.gather(a, b, c, d, Veh.Odometer), speed);
    const wait = Four.gather(a, b, c, d, Veh.Wait);
    const flags = Four.gather(a, b, c, d, Veh.Flags);
    const moves = i32x4.gt_s(speed, i32x4.splat(0));
    const isBeforeMark = i32x4.lt_s(position, i32x4.shr_u(flags, VehFlag.MarkShift));
    const isUnseen = v128.or(Four.lacks(flags, VehFlag.Watched), isBeforeMark);
    const crosses = i32x4.gt_s(position, Four.gather(a, b, c, d, Veh.End));
    Four.store(run.speed, i, Four.gather(a, b, c, d, Veh.Speed));
    Four.scatterTwo(a, b, c, d, Veh.Position, position, speed);
    Four.scatterTwo(a, b, c, d, Veh.Odometer, odometer, Plain.waits(wait, speed, moves));
    eventful |= Four.bits(v128.or(crosses, v128.not(isUnseen)), i);
    starting |= Four.bits(v128.and(moves, i32x4.gt_s(wait, i32x4.splat(0))), i);
    stopping |= Four.bits(v128.andnot(i32x4.lt_s(wait, i32x4.splat(1 - STEPS_BETWEEN_STOPS)), moves), i);
  }
  flagged.eventful = eventful;
  flagged.starting = starting;
  flagged.stopping = stopping;
  region.counts[Count.EmergencyStops] += <i32>popcnt(hard & (u64.MAX_VALUE >> (WORD - (end - start))));
}

function noteStartsAndStops(starting: i32, stopping: i32): void {
  for (let i = 0; i < starting; i++) vehicles.at(region.list[region.thinkers[i]])[Veh.Blocker] = -1;
  for (let i = 0; i < stopping; i++) tripOf(region.list[region.sought[i]])[Trip.Standstills]++;
}

/** `run.speed` has the speeds from before the step. */
function meter(first: i32, last: i32): void {
  for (let i = first; i < last; i++) {
    const own = vehicles.at(region.list[i]);
    const vehicleClass = ctz(own[Veh.Flags]);
    const speed = min(own[Veh.Speed], Motion.Speeds - 1);
    const change = min(max(own[Veh.Speed] - run.speed[i] + Motion.NoChange, 0), Motion.Changes - 1);
    region.metered[vehicleClass] += <f64>(
      rates[(vehicleClass * Motion.Speeds + speed) * Motion.Changes + change]
    );
  }
}

/** Moves a batch. Lists as pending the places with more to do, and gives their number. */
export function roll(first: i32, last: i32, key: i32): i32 {
  let eventful = 0,
    starting = 0,
    stopping = 0;
  if (!physics.isPlain && !physics.brakes)
    for (let i = first; i < last; i++) vehicles.at(region.list[i])[Veh.Memory] = run.memory[i];
  for (let start = first; start < last; start += WORD) {
    const end = min(start + WORD, last);
    rollWord(start, end, key);
    eventful = listFlagged(flagged.eventful, start, end, region.pending, eventful);
    starting = listFlagged(flagged.starting, start, end, region.thinkers, starting);
    stopping = listFlagged(flagged.stopping, start, end, region.sought, stopping);
  }
  noteStartsAndStops(starting, stopping);
  if (tally[Tally.IsMetered]) meter(first, last);
  return eventful;
}
