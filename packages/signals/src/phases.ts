// What a controller may choose from: a plan's greens, without the ambers and all-reds between them.
import { modulo } from '@cellway/base';
import { ASPECT_LETTERS, cycleS, type Plan, type Stage } from './signal.ts';
import { isGreen } from './timing.ts';

const MINIMUM_GREEN_S = 5;
const MAXIMUM_GREEN_S = 50;
/** A longer stage in which nothing turns green is a phase: people cross in it. */
export const LONGEST_CLEARANCE_S = 5;

/** Groups that are green together. */
export interface Phase {
  /** One letter per group of lights: `G` protected, `g` permitted, `s` turn on red, `r` red. */
  readonly state: string;
  /** Its place in the plan: `stageCount` stages in a row that show this state. */
  readonly stage: number;
  readonly stageCount: number;
  /** From the start of the plan's cycle. */
  readonly startS: number;
  /** Its green in the plan. */
  readonly durationS: number;
  readonly minS: number;
  readonly maxS: number;
  /** The plan's amber and all-red from here to the next phase. */
  readonly intergreenS: number;
  /** No vehicle has a green that it lacks in another phase: this is the time for walking, or a meter's red. */
  readonly isWalk: boolean;
}

function stageAt({ stages }: Plan, index: number): Stage {
  return stages[(index + stages.length) % stages.length];
}

/** Whether some group may do more in `to` than in `from`. */
function gains(from: string, to: string): boolean {
  return [...to].some(
    (letter, group) =>
      isGreen(letter) && ASPECT_LETTERS.indexOf(letter) > ASPECT_LETTERS.indexOf(from[group]),
  );
}

function loses(from: string, to: string): boolean {
  return [...from].some((letter, group) => (letter === 'y' || isGreen(letter) ? !isGreen(to[group]) : false));
}

function isClearance(plan: Plan, index: number): boolean {
  const { state, durationS } = stageAt(plan, index);
  if (durationS > LONGEST_CLEARANCE_S) return false;
  const [before, after] = [stageAt(plan, index - 1).state, stageAt(plan, index + 1).state];
  if (![...state].some(isGreen)) return true;
  return loses(before, state) && !gains(before, state) && !loses(state, after);
}

function isLeadIn({ state, durationS }: Stage, first: Stage): boolean {
  return state === first.state && durationS <= LONGEST_CLEARANCE_S;
}

/** Per stage, whether it belongs to a phase. */
function phaseStages(plan: Plan): boolean[] {
  const { stages } = plan;
  const isPhase = stages.map(({ state }, i) => !state.includes('y') && !isClearance(plan, i));
  // A cycle may begin just after a green has. That lead-in is no phase, with a minimum of its own to slip through.
  for (let i = stages.length - 1; i > 0 && isPhase[0] && isLeadIn(stages[i], stages[0]); i--)
    isPhase[i] = false;
  if (new Set(stages.filter((_, i) => isPhase[i]).map(({ state }) => state)).size > 1) return isPhase;
  // With one green only, the red is the other phase, however short.
  const red = stages.findLastIndex(({ state }) => !/[ygG]/.test(state));
  return isPhase.map((is, i) => is || i === red);
}

function sumS(stages: readonly Stage[], timeS: (stage: Stage) => number): number {
  return stages.reduce((sum, stage) => sum + timeS(stage), 0);
}

function limitsOf(stages: readonly Stage[], isWalk: boolean): Pick<Phase, 'durationS' | 'minS' | 'maxS'> {
  const durationS = sumS(stages, (stage) => stage.durationS);
  const given = (key: 'minS' | 'maxS'): number | undefined =>
    stages.some((stage) => stage[key] !== undefined) ? sumS(stages, (stage) => stage[key] ?? 0) : undefined;
  const minS = given('minS') ?? (isWalk ? durationS : MINIMUM_GREEN_S);
  const maxS = given('maxS') ?? (isWalk ? durationS : Math.max(MAXIMUM_GREEN_S, durationS));
  return { durationS, minS, maxS: Math.max(minS, maxS) };
}

/** The plan's phases, in its order. */
export function phasesOf(plan: Plan): Phase[] {
  const { stages } = plan;
  const isPhase = phaseStages(plan);
  const goesOn = (i: number): boolean => i > 0 && isPhase[i - 1] && stages[i - 1].state === stages[i].state;
  const firsts = [...stages.keys()].filter((i) => isPhase[i] && !goesOn(i));
  const startS = (stage: number): number => sumS(stages.slice(0, stage), ({ durationS }) => durationS);
  const changes = (group: number): boolean => firsts.some((i) => !isGreen(stages[i].state[group]));
  return firsts.map((stage, i) => {
    const { state } = stages[stage];
    let end = stage + 1;
    while (end < stages.length && isPhase[end] && goesOn(end)) end++;
    const isWalk =
      firsts.length > 1 && ![...state].some((letter, group) => isGreen(letter) && changes(group));
    const nextS = i + 1 < firsts.length ? startS(firsts[i + 1]) : cycleS(plan) + startS(firsts[0]);
    return Object.freeze({
      state,
      stage,
      stageCount: end - stage,
      startS: startS(stage),
      ...limitsOf(stages.slice(stage, end), isWalk),
      intergreenS: nextS - startS(end),
      isWalk,
    });
  });
}

/** The plan with another green time for each of `phasesOf(plan)`; its ambers and all-reds stay. */
export function withGreens(plan: Plan, greensS: readonly number[], offsetS: number = plan.offsetS): Plan {
  const stages = [...plan.stages];
  for (const [i, { stage, stageCount, minS, maxS }] of [...phasesOf(plan).entries()].reverse()) {
    const limits = stageCount > 1 ? { minS, maxS } : {};
    stages.splice(stage, stageCount, { ...stages[stage], ...limits, durationS: greensS[i] });
  }
  return { offsetS, stages };
}

/** The phase that the plan shows at this time, or is changing to, and the time until its green ends. */
export function plannedPhase(
  plan: Plan,
  phases: readonly Phase[],
  timeS: number,
): { phase: number; leftS: number } {
  const lengthS = cycleS(plan);
  const leftS = phases.map(
    ({ startS, durationS }) => lengthS - modulo(timeS - plan.offsetS - startS - durationS, lengthS),
  );
  const phase = leftS.indexOf(Math.min(...leftS));
  return { phase, leftS: leftS[phase] };
}
