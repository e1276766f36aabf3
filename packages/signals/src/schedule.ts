// Which of a signal's plans runs when.
import { FIXED } from './registry.ts';
import type { Schedule, Signal } from './signal.ts';

/** In place of a switch's index: the signal's own plan. */
export const OWN_PLAN = -1;

/** The index of the switch in force, and the time of the next one. */
export function switchAt({ switches, periodS }: Schedule, timeS: number): { index: number; nextS: number } {
  const roundS = periodS === undefined ? 0 : Math.floor(timeS / periodS) * periodS;
  const index = switches.findLastIndex(({ fromS }) => roundS + fromS <= timeS);
  const nextS = switches[index + 1]?.fromS ?? (periodS ?? Infinity) + (switches[0]?.fromS ?? 0);
  return { index: index === OWN_PLAN && roundS > 0 ? switches.length - 1 : index, nextS: roundS + nextS };
}

/** The signal as it runs under one of its switches. */
export function switched(signal: Signal, index: number): Signal {
  const next = signal.schedule?.switches[index];
  return next ? { ...signal, plan: next.plan, controller: next.controller, settings: next.settings } : signal;
}

/** Under `fixed` a signal keeps its schedule. Any other controller takes it over for the whole run. */
export function scheduleUnder(controller: string, { schedule }: Signal): Schedule | undefined {
  if (controller !== FIXED) return undefined;
  return schedule && { ...schedule, switches: schedule.switches.map(({ fromS, plan }) => ({ fromS, plan })) };
}
