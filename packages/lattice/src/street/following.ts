// The speed that a driver picks, short of what is safe.
import { type i32, max, min } from '@cellway/base';

/** Accelerations are counted in these parts of a cell per step and step. */
export const GAIN_PARTS: i32 = 16;
/** Acceleration falls by this many 256ths with each cell per step of speed, down to a quarter. */
export const FADING: i32 = 1;
export const LEAST_SHARE: i32 = 64;
/** Below this many eighths of the top speed, a driver is in a queue. */
export const QUEUING_EIGHTHS: i32 = 3;
export const MOST_WEARINESS: i32 = 32;
/** A driver hangs back in proportion to weariness and top speed: by the rule's `lazy` at the most of one and 64 of the other. */
export const LAZY_SHIFT: i32 = 11;

/** 256 over the golden ratio. */
export const DITHER_STRIDE: i32 = 159;

/** Runs evenly through 0 to 255. Random rounding would add up along a platoon, and slow its start. */
export function ditherAt(id: i32, step: i32): i32 {
  return (id + (step & 255) * DITHER_STRIDE) & 255;
}

/** The speed that a driver can gain in this step. The dither rounds it up or down, so that its mean is right. */
export function gainAt(speed: i32, gainParts: i32, dither: i32): i32 {
  return (gainParts * max(256 - FADING * speed, LEAST_SHARE) + dither * GAIN_PARTS) >> 12;
}

/** Nobody hangs back while creeping at no more than this, where a cell of speed would be most of it. */
export const CREEPING: i32 = 3;

export function isCreeping(speed: i32): boolean {
  return speed > 0 && speed <= CREEPING;
}

/** It grows by one with each step in a queue, and fades as fast outside one. */
export function wearinessAfter(weariness: i32, speed: i32, top: i32): i32 {
  return 8 * speed < QUEUING_EIGHTHS * top ? min(weariness + 1, MOST_WEARINESS) : max(weariness - 1, 0);
}

/**
 * The time gap that a driver keeps beyond the type's own. Weary drivers hang back, also as they leave a queue, so it
 * discharges less than the road carried before it formed. Others do so now and then, by their draw.
 */
export function lazyTimeGap(lazyParts: i32, top: i32, weariness: i32, isDrawn: boolean): i32 {
  return (lazyParts * top * (isDrawn ? MOST_WEARINESS : weariness)) >> LAZY_SHIFT;
}

/** A driver gives up no more than `braking` for a wish, but never drives into the gap's end. */
export function boundedSpeed(wish: i32, speed: i32, braking: i32, gap: i32): i32 {
  return min(max(wish, speed - braking), gap);
}
