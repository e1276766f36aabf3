// What controllers that run to a cycle have in common.
import { modulo } from '@cellway/base';
import type { ControlledJunction } from '../controller.ts';
import { type Phase } from '../phases.ts';
import { nextPhase } from './calls.ts';

/** Shares out green time by weight. No phase gets less than its minimum, even if the total is then more. */
export function shareGreenS(phases: readonly Phase[], totalS: number, weights: readonly number[]): number[] {
  const isAtMinimum = weights.map((weight, p) => weight <= 0 || phases[p].isWalk);
  for (;;) {
    const leftS = phases.reduce((sum, { minS }, p) => sum - (isAtMinimum[p] ? minS : 0), totalS);
    const weight = weights.reduce((sum, one, p) => sum + (isAtMinimum[p] ? 0 : one), 0);
    const greensS = phases.map(({ minS }, p) => (isAtMinimum[p] ? minS : (leftS * weights[p]) / weight));
    const short = greensS.findIndex((greenS, p) => greenS < phases[p].minS);
    if (short < 0) return greensS;
    isAtMinimum[short] = true;
  }
}

/** A cycle by the clock, which neighbours can share. */
export interface Cycle {
  lengthS: number;
  /** Per phase: a time of day at which its green ends, and its length with the change before it. */
  endsS: number[];
  spansS: number[];
}

/** The first phase's green begins at `offsetS`. */
export function cycleOf(greensS: readonly number[], changesS: readonly number[], offsetS: number): Cycle {
  const spansS = greensS.map((greenS, p) => greenS + changesS.at(p - 1)!);
  let endS = offsetS - changesS.at(-1)!;
  return { lengthS: spansS.reduce((a, b) => a + b), spansS, endsS: spansS.map((spanS) => (endS += spanS)) };
}

/** The change that follows each phase, in the plan's order. */
export function changesInOrderS(junction: ControlledJunction): number[] {
  return junction.phases.map((_, p, { length }) => junction.changeS(p, (p + 1) % length));
}

/** Keeps the phases' order. Out of step, it hurries if it is a little late, and otherwise waits. */
export function followCycle(junction: ControlledJunction, { lengthS, endsS, spansS }: Cycle): number {
  const { phase, timeS } = junction;
  if (!junction.canSwitch) return phase;
  const lateS = modulo(timeS - endsS[phase], lengthS);
  if (lateS < (lengthS - spansS[phase]) * 0.75) return nextPhase(junction);
  junction.sleep(Math.max(lengthS - lateS, 1));
  return phase;
}
