/**
 * Random numbers as a hash of (seed, vehicle, step, purpose). Nothing runs on from one draw to the
 * next, so a result does not depend on the order of visits, the threads or a checkpoint.
 */

/** What a draw is for. Draws for different purposes are independent. Numbers never change meaning. */
export const enum Purpose {
  Slowdown = 1,
  /** A rule set's second and third draws in one step. */
  RuleSecond = 2,
  RuleThird = 3,
  LaneChange = 4,
  Driver = 5,
  Gap = 6,
  Demand = 7,
  Route = 8,
  Start = 9,
  Entry = 10,
  Exit = 11,
  Order = 12,
  Signal = 13,
  Layout = 14,
}

/** A draw is a whole number below this. */
export const DRAW_RANGE = 65536;

/** Chris Wellons's public-domain "lowbias32" mixer. */
export function hash32(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return x ^ (x >>> 16);
}

/** The part of the hash that all vehicles share in one step. */
export function drawKey(seed: number, step: number, purpose: Purpose): number {
  return hash32(hash32(hash32(seed + Math.imul(purpose, 0x9e3779b9)) + step) ^ seed);
}

/** A vehicle's 16-bit draw. Vehicles 2n and 2n + 1 take the halves of one hash, as SIMD lanes do. */
export function draw(key: number, vehicle: number): number {
  return (hash32((key + (vehicle >>> 1)) | 0) >>> ((vehicle & 1) << 4)) & 0xffff;
}

/** `draw(…) < threshold(p)` has probability p, to within 1 in 65,536; 0 and 1 are exact. */
export function threshold(probability: number): number {
  return Math.round(probability * DRAW_RANGE);
}

/** In [0, 1), with 32 bits. */
export function uniform(key: number, index: number): number {
  return (hash32((key + Math.imul(index, 0x9e3779b9)) | 0) >>> 0) / 2 ** 32;
}

/** Successive uniform draws, for set-up work whose order is fixed. */
export function uniformStream(seed: number, purpose: Purpose, stream = 0): () => number {
  const key = drawKey(seed, stream, purpose);
  let index = 0;
  return () => uniform(key, index++);
}

export function hashText(text: string): number {
  let hash = text.length;
  for (let i = 0; i < text.length; i++) hash = hash32(hash + text.charCodeAt(i));
  return hash;
}
