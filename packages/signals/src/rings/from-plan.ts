// Rings for a signal that has only a plan of stages.
import { round, sum } from '@cellway/base';
import { phasesOf } from '../phases.ts';
import { cycleS, type Plan } from '../signal.ts';
import { groupsShowing, type Loop, type RingPhase, type Rings, splitS } from './rings.ts';

/** What a timing sheet is taken to mean where it says nothing. */
export const USUAL_RING_TIMING = { minGreenS: 5, passageS: 2, loopM: 12 };

export function stopLineLoops(groups: readonly number[]): Loop[] {
  return groups.map((group) => ({ group, setbackM: 0, lengthM: USUAL_RING_TIMING.loopM }));
}

/** One ring with the plan's phases, cycle and offset. The longest is coordinated, and the others come on call. */
export function ringsOfPlan(plan: Plan): Rings {
  const { stages } = plan;
  const planned = phasesOf(plan);
  const main = planned.reduce((longest, phase) => (phase.durationS > longest.durationS ? phase : longest));
  const ambersS = planned.map(({ stage, stageCount }, p) => {
    const between = [...stages, ...stages].slice(
      stage + stageCount,
      planned[p + 1]?.stage ?? stages.length + planned[0].stage,
    );
    return sum(between.filter(({ state }) => state.includes('y')).map(({ durationS }) => durationS));
  });
  const phases = planned.map(({ state, durationS, minS, intergreenS, isWalk }, p): RingPhase => {
    const [protects, permits] = [groupsShowing(state, 'G'), groupsShowing(state, 'g')];
    // A phase that follows with no amber before it cannot be skipped.
    const recall = isWalk || planned[p] === main ? 'max' : ambersS.at(p - 1) === 0 ? 'min' : undefined;
    const waiting = [...protects, ...permits].filter((group) => main.state[group] !== state[group]);
    return {
      number: p + 1,
      barrier: 1,
      ring: 1,
      protects,
      permits,
      minGreenS: Math.min(minS, durationS),
      maxGreenS: durationS,
      amberS: ambersS[p],
      allRedS: round(intergreenS - ambersS[p], 3),
      passageS: USUAL_RING_TIMING.passageS,
      recall,
      loops: stopLineLoops(waiting),
    };
  });
  const turnOnRed = [...new Set(planned.flatMap(({ state }) => groupsShowing(state, 's')))];
  return {
    phases,
    coordination: {
      cycleS: cycleS(plan),
      offsetS: plan.offsetS + main.startS,
      mark: 'first-green',
      phases: [planned.indexOf(main) + 1],
    },
    turnOnRed: turnOnRed.length > 0 ? turnOnRed : undefined,
  };
}

/** Each phase keeps its split, and still gets its minimum green. */
export function withAmber(rings: Rings, amberS: number): Rings {
  const phases = rings.phases.map((phase) => ({
    ...phase,
    amberS,
    maxGreenS: Math.max(splitS(phase) - amberS - phase.allRedS, 0),
  }));
  const patterns = rings.patterns?.map((pattern) => ({
    ...pattern,
    phases: pattern.phases.map(({ number, maxGreenS }) => ({
      number,
      maxGreenS: Math.max(maxGreenS + rings.phases.find((one) => one.number === number)!.amberS - amberS, 0),
    })),
  }));
  return { ...rings, phases, patterns };
}
