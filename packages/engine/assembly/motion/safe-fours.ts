// The street rule set's arithmetic for four vehicles at once. A test holds it equal to the lattice's own.
import {
  CREEPING,
  ditherAt,
  FADING,
  GAIN_PARTS,
  LAZY_SHIFT,
  LEAST_SHARE,
  MOST_ROOM,
  MOST_WEARINESS,
  QUEUING_EIGHTHS,
  STEP_PARTS,
} from '@cellway/lattice';
import { Drive } from '../../src/state/records';
import { physics } from '../state';

export class Safe {
  @inline static byte(drive: v128, shift: i32): v128 {
    return v128.and(i32x4.shr_u(drive, shift), i32x4.splat(Drive.Mask));
  }

  @inline static brakingCells(speed: v128, braking: v128): v128 {
    const steps = Safe.quotient(speed, braking);
    return i32x4.sub(i32x4.mul(steps, speed), Safe.triangle(steps, braking));
  }

  @inline static speed(room: v128, braking: v128, timeGap: v128): v128 {
    const cells = i32x4.min_s(i32x4.max_s(room, i32x4.splat(0)), i32x4.splat(MOST_ROOM));
    const lead = f32x4.sub(
      f32x4.mul(f32x4.convert_i32x4_s(timeGap), f32x4.splat(1 / <f32>STEP_PARTS)),
      f32x4.splat(0.5),
    );
    const doubled = f32x4.div(f32x4.convert_i32x4_s(i32x4.shl(cells, 1)), f32x4.convert_i32x4_s(braking));
    const steps = Safe.whole(f32x4.sub(f32x4.sqrt(f32x4.add(f32x4.mul(lead, lead), doubled)), lead));
    const parts = ctz(STEP_PARTS);
    return Safe.quotient(
      i32x4.shl(i32x4.add(cells, Safe.triangle(steps, braking)), parts),
      i32x4.add(timeGap, i32x4.shl(steps, parts)),
    );
  }

  @inline static gain(speed: v128, gainParts: v128, id: v128, step: i32): v128 {
    const share = i32x4.max_s(
      i32x4.sub(i32x4.splat(256), i32x4.mul(speed, i32x4.splat(FADING))),
      i32x4.splat(LEAST_SHARE),
    );
    const dither = i32x4.shl(
      v128.and(i32x4.add(id, i32x4.splat(ditherAt(0, step))), i32x4.splat(255)),
      ctz(GAIN_PARTS),
    );
    return i32x4.shr_u(i32x4.add(i32x4.mul(gainParts, share), dither), 12);
  }

  @inline static weariness(before: v128, speed: v128, top: v128): v128 {
    const queues = i32x4.lt_s(i32x4.shl(speed, 3), i32x4.mul(top, i32x4.splat(QUEUING_EIGHTHS)));
    const after = i32x4.sub(before, v128.or(queues, i32x4.splat(1)));
    return i32x4.min_s(i32x4.max_s(after, i32x4.splat(0)), i32x4.splat(MOST_WEARINESS));
  }

  @inline static creeps(speed: v128): v128 {
    return i32x4.lt_u(i32x4.sub(speed, i32x4.splat(1)), i32x4.splat(CREEPING));
  }

  @inline static hangingBack(top: v128, weariness: v128, isDrawn: v128): v128 {
    const share = v128.bitselect(i32x4.splat(MOST_WEARINESS), weariness, isDrawn);
    return i32x4.shr_u(i32x4.mul(i32x4.mul(top, share), i32x4.splat(physics.lazyParts)), LAZY_SHIFT);
  }

  /** Whether `sightCells` may be beyond these cells. It errs toward yes, and needs no division. */
  @inline static seesBeyond(cells: v128, speed: v128, braking: v128, timeGap: v128): v128 {
    const spare = i32x4.sub(cells, i32x4.shr_u(i32x4.mul(speed, timeGap), ctz(STEP_PARTS)));
    const easy = i32x4.shr_u(i32x4.add(i32x4.mul(braking, i32x4.splat(3)), i32x4.splat(2)), 2);
    const beyondFirst = i32x4.mul(speed, i32x4.max_s(i32x4.sub(speed, i32x4.shr_u(easy, 1)), i32x4.splat(0)));
    return i32x4.le_s(i32x4.mul(i32x4.min_s(spare, i32x4.splat(MOST_ROOM)), i32x4.shl(easy, 1)), beyondFirst);
  }

  @inline private static triangle(steps: v128, braking: v128): v128 {
    return i32x4.shr_u(i32x4.mul(i32x4.mul(steps, i32x4.add(steps, i32x4.splat(1))), braking), 1);
  }

  @inline private static quotient(dividend: v128, divisor: v128): v128 {
    return Safe.whole(f32x4.div(f32x4.convert_i32x4_s(dividend), f32x4.convert_i32x4_s(divisor)));
  }

  /** Rounds a small float down, by way of its bits: the instruction for it also minds large ones, at a cost. */
  @inline private static whole(values: v128): v128 {
    return v128.and(f32x4.add(f32x4.floor(values), f32x4.splat(8388608)), i32x4.splat(0xffff));
  }
}
