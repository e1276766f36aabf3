import { metresPerSecond, sum } from '@cellway/base';
import { VEHICLE_CLASSES } from '@cellway/network';
import { Motion, Tally } from '../state/records.ts';
import type { WorldState } from '../state/world-state.ts';
import type { MotionRate } from './readings.ts';

/**
 * Has the kernel add up a rate over every vehicle and step from now on. Each step's share is a whole number, so that
 * no order of adding changes a sum. Gives a reader of the sums, by class.
 */
export function startMeter(world: WorldState, rate: MotionRate): () => number[] {
  const { rates, tally, regions, stepS } = world;
  const perStep = metresPerSecond(1, world);
  for (let at = 0; at < VEHICLE_CLASSES.length * Motion.Speeds * Motion.Changes; at++) {
    const change = (at % Motion.Changes) - Motion.NoChange;
    const speed = Math.floor(at / Motion.Changes) % Motion.Speeds;
    const vehicleClass = VEHICLE_CLASSES[Math.floor(at / (Motion.Changes * Motion.Speeds))];
    // The mean of the two steps' speeds is the one at which that acceleration took place.
    const speedMs = Math.max(speed - change / 2, 0) * perStep;
    rates[at] = Math.round(stepS * rate(vehicleClass, speedMs, (change * perStep) / stepS));
  }
  tally[Tally.IsMetered] = 1;
  const read = (): number[] => VEHICLE_CLASSES.map((_, i) => sum(regions.map(({ metered }) => metered[i])));
  const before = read();
  return () => read().map((total, i) => total - before[i]);
}
