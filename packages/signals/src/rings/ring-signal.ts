// A signal from its rings: they are checked, and give the fixed plan in which every phase runs its split.
import { InputError, round } from '@cellway/base';
import type { Crossing } from '../compose.ts';
import { LONGEST_CLEARANCE_S } from '../phases.ts';
import type { Plan, Signal, Stage } from '../signal.ts';
import { NO_CALLS } from './calls.ts';
import { Lamps, yieldingsOf } from './lamps.ts';
import { startState } from './ring-state.ts';
import { RingTimer } from './ring-timer.ts';
import { DUAL_RING, type Rings, underPattern } from './rings.ts';
import { type RingCycle, ringCycle } from './cycle.ts';

/** Timing sheets round each time to a tenth of a second. */
const ROUNDING_S = 0.25;
const DECIMALS = 3;

function problemOf(rings: Rings): string | undefined {
  const numbers = rings.phases.map(({ number }) => number);
  if (numbers.length === 0) return 'it has no phase; add one';
  const twice = numbers.find((number, i) => numbers.indexOf(number) !== i);
  if (twice !== undefined) return `phase ${twice} is there twice; give each a number of its own`;
  const brief = rings.phases.find(({ minGreenS, maxGreenS }) => !(Math.min(minGreenS, maxGreenS) > 0));
  if (brief) return `phase ${brief.number} has no green; give it a minimum and a maximum above 0`;
  if (!rings.coordination) return;
  const { phases, cycleS } = rings.coordination;
  if (phases.length === 0 || phases.some((number) => !numbers.includes(number)))
    return `its coordinated phases are not among its phases; choose from ${numbers.join(', ')}`;
  const { splitsS } = ringCycle(rings);
  if (splitsS > cycleS + ROUNDING_S)
    return `its splits take ${round(splitsS, 1)} s of a cycle of ${cycleS} s; shorten them, or lengthen the cycle`;
  return undefined;
}

function checkRings(id: string, rings: Rings): void {
  const problem = [rings, ...(rings.patterns ?? []).map((pattern) => underPattern(rings, pattern))]
    .map(problemOf)
    .find((text) => text !== undefined);
  if (problem) throw new InputError(`signal "${id}": ${problem}`);
}

/** The same rings with no choice left: every phase is called, and holds for its split. */
function pretimed(rings: Rings, { slots, cycleS, originS }: RingCycle): Rings {
  return {
    turnOnRed: rings.turnOnRed,
    phases: slots.map(({ phase, startS, yieldS }) => ({
      ...phase,
      minGreenS: yieldS - startS,
      maxGreenS: yieldS - startS,
      recall: 'max',
      floats: false,
    })),
    coordination: {
      cycleS,
      offsetS: originS,
      mark: 'first-green',
      phases: [slots.find(({ barrier }) => barrier === 0)!.phase.number],
    },
  };
}

/** So that a controller of stages gives each phase its minimum, that goes to the longest stage that shows it. */
function addMinimums(stages: Stage[], greens: readonly number[][], { phases }: Rings): void {
  for (const { number, minGreenS } of phases) {
    const [longest] = stages
      .filter(({ state }, i) => greens[i].includes(number) && !state.includes('y'))
      .sort((a, b) => b.durationS - a.durationS);
    if (longest) longest.minS = Math.max(longest.minS ?? 0, Math.min(minGreenS, longest.durationS));
  }
}

/** A controller of stages would take a long all-red for a phase, and could skip it. */
function asClearance({ state, durationS }: Stage): Stage[] {
  if (state.includes('y') || durationS <= LONGEST_CLEARANCE_S) return [{ state, durationS }];
  const rest = { state, durationS: round(durationS - LONGEST_CLEARANCE_S, DECIMALS) };
  return [{ state, durationS: LONGEST_CLEARANCE_S }, ...asClearance(rest)];
}

function fixedPlan(rings: Rings, crossing: Crossing): Plan {
  const cycle = ringCycle(rings);
  const { slots, cycleS, originS } = cycle;
  const fixed = pretimed(rings, cycle);
  const groupCount = Math.max(
    ...crossing.connectors.map(({ group = 0 }) => group + 1),
    ...rings.phases.flatMap(({ protects, permits }) => [...protects, ...permits].map((group) => group + 1)),
  );
  const lamps = new Lamps(rings, groupCount, yieldingsOf(crossing));
  const timer = new RingTimer(fixed, startState(fixed, originS + cycleS / 2), NO_CALLS);
  timer.start(true);
  const changesS = slots.flatMap(({ startS, yieldS, endS, phase }) => [
    startS,
    yieldS,
    yieldS + phase.amberS,
    endS,
  ]);
  const timesS = [...new Set(changesS.map((timeS) => round(timeS, DECIMALS)))].sort((a, b) => a - b);
  const [stages, greens] = [[] as Stage[], [] as number[][]];
  timesS.slice(1).forEach((endS, i) => {
    timer.advance(originS + (timesS[i] + endS) / 2);
    const state = lamps.lettersAt(timer.state);
    if (stages.at(-1)?.state !== state) {
      stages.push({ state, durationS: 0 });
      greens.push([]);
    }
    const stage = stages.at(-1)!;
    stage.durationS = round(stage.durationS + endS - timesS[i], DECIMALS);
    for (const { phase, showing } of timer.state.rings) if (showing === 'green') greens.at(-1)!.push(phase);
  });
  addMinimums(stages, greens, rings);
  return {
    offsetS: round(originS, DECIMALS),
    stages: stages.flatMap((stage, i) => (greens[i].length > 0 ? stage : asClearance(stage))),
  };
}

/** A signal that these rings run, at the connectors of `crossing`. */
export function ringSignal(id: string, rings: Rings, crossing: Crossing): Signal {
  checkRings(id, rings);
  return { id, plan: fixedPlan(rings, crossing), controller: DUAL_RING, rings };
}
