// How the street rule set is steered to a capacity. A share `p` of its drivers keep `lazy` seconds more, in proportion
// to their top speed, so the mean headway grows by the product of the three.
import { clamp, KMH_PER_MS, round } from '@cellway/base';
import type { Model } from '@cellway/engine';
import { configureRule, findRuleSet, type NumberParameter } from '@cellway/lattice';
import type { Drivers } from './test-road.ts';

/** The top speed at which `lazy` counts in full. */
const FULL_MS = 115 / KMH_PER_MS;

export function keepsSafeDistance({ id, settings }: Model): boolean {
  return configureRule(id, settings).safeDistance !== undefined;
}

export function withSetting(drivers: Drivers, name: string, value: number): Drivers {
  const { model } = drivers;
  return { ...drivers, model: { ...model, settings: { ...model.settings, [name]: value } } };
}

/** Drivers whose mean headway is so much longer. `lazy` grows only where the highest probability is not enough. */
export function withLongerHeadway(
  drivers: Drivers,
  longerS: number,
  { mostProbability, isLazyFree }: { mostProbability: number; isLazyFree: boolean },
): Drivers {
  const { model, freeSpeedMs, slowdownProbability = 0 } = drivers;
  const range = findRuleSet(model.id).parameters.lazy as NumberParameter;
  const lazyS = Number(model.settings?.lazy ?? range.default);
  const wantedS = slowdownProbability * lazyS + (longerS * FULL_MS) / freeSpeedMs;
  const nextLazyS = isLazyFree ? round(clamp(wantedS / mostProbability, lazyS, range.max), 3) : lazyS;
  if (nextLazyS === 0) return drivers;
  return {
    ...withSetting(drivers, 'lazy', nextLazyS),
    slowdownProbability: round(clamp(wantedS / nextLazyS, 0, mostProbability), 3),
  };
}
