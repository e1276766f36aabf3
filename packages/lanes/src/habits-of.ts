import type { Scale } from '@cellway/base';
import { Habits } from './street/index.ts';

const NEVER = 1 << 30;

/** Drivers' habits on a lattice, under a rule that gains at most `maxGain` cells per step in one step. */
export function habitsOf({
  cellM,
  stepS,
  maxGain,
  brakes,
}: Scale & { maxGain: number; brakes: boolean }): Habits {
  const cells = (lengthM: number): number => Math.round(lengthM / cellM);
  const steps = (timeS: number): number => Math.round(timeS / stepS);
  const perStep = (speedMs: number): number => cells(speedMs * stepS);
  return Object.assign(new Habits(), {
    sortingCells: cells(300),
    sortingSteps: steps(20),
    urgentCells: cells(30),
    urgentSteps: steps(6),
    easyBraking: Math.max(perStep(3 * stepS), 1),
    lookingSteps: brakes ? steps(2) : 0,
    turnCells: cells(6.5),
    courtesy: perStep(1.5 * stepS),
    unnoticed: perStep(1),
    gain: Math.min(maxGain, Math.max(perStep(2 * stepS), 1)),
    fast: perStep(20),
    peering: Math.max(perStep(3), 1),
    crawl: perStep(4.5),
    patienceSteps: steps(15),
    stoodSteps: steps(4),
    // A queue of drivers who brake by degrees rolls on, where others' stands after each vehicle.
    creptSteps: brakes ? steps(5) : NEVER,
    creeping: brakes ? perStep(6) : NEVER,
  });
}
