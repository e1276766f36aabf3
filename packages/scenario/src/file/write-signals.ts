// A plan is written by street and movement wherever that says all; otherwise letter by letter.
import type { Network } from '@cellway/network';
import {
  type Crossing,
  isGreen,
  phasesOf,
  type Plan,
  type Schedule,
  type Signal,
  type Stage,
  stateOf,
  withIntergreens,
} from '@cellway/signals';
import { clashIn, crossingsOf, groupsOf, type Named, namedConnectors } from './movements.ts';
import type { Movements, PlanText } from './signals-section.ts';
import { writeClock } from './values.ts';

/** Ways to name a connector's movement together with others, from the widest to the narrowest. */
const NAMINGS: ((one: Named) => Movements)[] = [
  ({ from }) => ({ from: from.name ?? from.id }),
  ({ from, connector: { turn } }) => ({ from: from.name ?? from.id, turn }),
  ({ from, heading }) => ({ from: from.name ?? from.id, heading }),
  ({ from, heading, connector: { turn } }) => ({ from: from.name ?? from.id, heading, turn }),
  ({ from, to }) => ({ from: from.id, to: to.id }),
];

function greenGroups({ state }: Stage): Set<number> {
  return new Set([...state].flatMap((letter, group) => (isGreen(letter) ? [group] : [])));
}

function movementsText(
  named: readonly Named[],
  green: ReadonlySet<number>,
): (string | Movements)[] | undefined {
  const unnamed = new Set(green);
  const list: (string | Movements)[] = [];
  for (const one of named) {
    if (!unnamed.has(one.connector.group ?? 0)) continue;
    const naming = NAMINGS.find((name) => {
      const groups = groupsOf(named, name(one));
      return groups.includes(one.connector.group ?? 0) && groups.every((group) => green.has(group));
    });
    if (!naming) return;
    for (const group of groupsOf(named, naming(one))) unnamed.delete(group);
    list.push(naming === NAMINGS[0] ? naming(one).from! : naming(one));
  }
  return unnamed.size === 0 ? list : undefined;
}

function stagesText(stages: readonly Stage[]): NonNullable<PlanText['stages']> {
  return stages.map(({ state, durationS, minS, maxS }) => ({
    state,
    duration: durationS,
    min: minS,
    max: maxS,
  }));
}

function scheduleText({ periodS, switches }: Schedule): PlanText['schedule'] {
  return {
    every: periodS,
    switches: switches.map(({ fromS, plan, ...control }) => {
      return { from: writeClock(fromS), ...control, offset: plan.offsetS, stages: stagesText(plan.stages) };
    }),
  };
}

/** Nothing if reading it back would give other lights. */
function phasesText(plan: Plan, crossing: Crossing, named: readonly Named[]): PlanText | undefined {
  const phases = phasesOf(plan);
  const amberS = plan.stages.find(({ state }) => state.includes('y'))?.durationS;
  if (!amberS || phases.length === 0) return;
  const allRedS = Math.max(...phases.map(({ intergreenS }) => intergreenS)) - amberS;
  const greens = phases.map(({ stage }) => plan.stages[stage]);
  const restated = greens.map((stage) => ({ ...stage, state: stateOf(crossing, greenGroups(stage)) }));
  const [again, given] = [withIntergreens(restated, { amberS, allRedS }), plan.stages].map(stagesText);
  const isRefused = (stage: Stage): boolean =>
    stage.durationS <= 0 ||
    stage.durationS < (stage.minS ?? 0) ||
    !!clashIn(crossing, named, greenGroups(stage));
  if (JSON.stringify(again) !== JSON.stringify(given) || greens.some(isRefused)) return;
  const lists = greens.map((stage) => movementsText(named, greenGroups(stage)));
  if (lists.includes(undefined)) return;
  const timed = greens.map(({ durationS, minS, maxS }, i) => ({
    green: lists[i]!,
    duration: durationS,
    min: minS,
    max: maxS,
  }));
  return { amber: amberS, allRed: allRedS, phases: timed };
}

export function signalsText({ network, signals }: { network: Network; signals: readonly Signal[] }): {
  plans: PlanText[];
} {
  const crossings = crossingsOf(network);
  const plans = signals.map(({ plan, timings, schedule, ...signal }): PlanText => {
    const crossing = crossings.get(signal.id);
    const named = crossing && phasesText(plan, crossing, namedConnectors(network, crossing));
    return {
      ...signal,
      offset: plan.offsetS,
      ...(named ?? { stages: stagesText(plan.stages) }),
      schedule: schedule && scheduleText(schedule),
      timings: timings?.map(({ fromS, greensS, offsetS }) => ({
        from: writeClock(fromS),
        greens: greensS,
        offset: offsetS,
      })),
    };
  });
  return { plans };
}
