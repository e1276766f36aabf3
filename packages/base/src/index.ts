/**
 * What every package shares. It knows nothing of traffic.
 *
 * - cell, step: the lattice's units of length and time
 * - notice: a kind of thing that was dropped, guessed or repaired, with its count
 * - draw: a random number, which is a hash of seed, vehicle, step and purpose
 */
export * from './arithmetic.ts';
export * from './caller.ts';
export * from './clock.ts';
export * from './errors.ts';
export * from './kernel-subset.ts';
export * from './memory.ts';
export * from './notices.ts';
export * from './portable-math.ts';
export * from './random.ts';
export * from './units.ts';
