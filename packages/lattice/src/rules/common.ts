// The specification's shorthand, shared by the rule sets.
import { InputError } from '@cellway/base';
import { type NumberParameter, wholeNumber } from '../parameters.ts';

/** The room that one car takes in a jam. */
export const CLASSIC_CELL_M = 7.5;

/** Decimal parameters are meant exactly: values closer than this count as equal. */
export const DECIMAL_SLACK = 1e-9;

export function topSpeed(byDefault: number, max = 1000): NumberParameter {
  return wholeNumber(byDefault, 1, max, 'top speed, in cells per step');
}

export function vehicleLength(byDefault: number): NumberParameter {
  return wholeNumber(byDefault, 1, 64, 'vehicle length, in cells');
}

// In noisy traffic a branch is mispredicted so often that it costs more than the rest of a rule, and V8
// compiles `Math.min` and `?:` to branches. These do without, for whole numbers below 2³⁰.

/** 1 if `a < b`, and 0 otherwise. */
export function below(a: number, b: number): number {
  return (a - b) >>> 31;
}

/** @param flag 0 or 1. */
export function pick(flag: number, ifSet: number, otherwise: number): number {
  return otherwise ^ ((ifSet ^ otherwise) & (0 - flag));
}

export function lesser(a: number, b: number): number {
  return b + ((a - b) & ((a - b) >> 31));
}

export function least(a: number, b: number, c: number): number {
  return lesser(lesser(a, b), c);
}

export function notNegative(value: number): number {
  return value & ~(value >> 31);
}

/** One less, but not below 0, if the draw is below the threshold. */
export function slow(speed: number, drawn: number, threshold: number): number {
  return speed - (below(drawn, threshold) & below(0, speed));
}

/** Stands in for `chooseSpeeds` in a rule that has `moveRing` instead. */
export function refuseRuns(id: string, reason: string): () => never {
  return () => {
    throw new InputError(`${id} runs only on a one-lane ring: ${reason}; choose another model`);
  };
}
