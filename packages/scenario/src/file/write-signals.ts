// A plan is written by street and movement wherever that says all; otherwise letter by letter.
import type { Network } from '@cellway/network';
import {
  type Crossing,
  DUAL_RING,
  FIXED,
  isGreen,
  kerbTurns,
  phasesOf,
  type Plan,
  type Rings,
  type Schedule,
  type Signal,
  type Stage,
  stateOf,
  withIntergreens,
  withTurnOnRed,
} from '@cellway/signals';
import { clashIn, crossingsOf, groupsOf, groupsText, type Named, namedConnectors } from './movements.ts';
import type { Movements } from './movements-schema.ts';
import type { PlanText } from './signals-section.ts';
import { ringsText } from './write-rings.ts';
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

function turnOnRedText(
  groups: readonly number[],
  crossing: Crossing,
  network: Network,
): PlanText['turnOnRed'] {
  const isAll = String(groups) === String(kerbTurns(crossing, network.drivingSide));
  if (network.turnOnRed ? isAll : groups.length === 0) return;
  return groups.length === 0 ? false : isAll || groupsText(namedConnectors(network, crossing), groups);
}

function planText(plan: Plan, crossing: Crossing | undefined, network: Network): PlanText {
  const letterByLetter = { offset: plan.offsetS, stages: stagesText(plan.stages) };
  if (!crossing) return letterByLetter;
  const onRed = [...plan.stages[0].state].flatMap((_, group) =>
    plan.stages.some(({ state }) => state[group] === 's') ? [group] : [],
  );
  const plain = onRed.length > 0 ? withTurnOnRed(plan, []) : plan;
  const isAsUsual =
    plain === plan ||
    withTurnOnRed(plain, onRed).stages.every(({ state }, i) => state === plan.stages[i].state);
  const named = isAsUsual && phasesText(plain, crossing, namedConnectors(network, crossing));
  return named
    ? { offset: plan.offsetS, ...named, turnOnRed: turnOnRedText(onRed, crossing, network) }
    : letterByLetter;
}

function ringPlanText(rings: Rings, controller: string, crossing: Crossing, network: Network): PlanText {
  return {
    controller: controller === DUAL_RING ? undefined : controller,
    turnOnRed: turnOnRedText(rings.turnOnRed ?? [], crossing, network),
    rings: ringsText(rings, namedConnectors(network, crossing)),
  };
}

export function signalsText({ network, signals }: { network: Network; signals: readonly Signal[] }): {
  plans: PlanText[];
} {
  const crossings = crossingsOf(network);
  const plans = signals.map(({ plan, timings, schedule, rings, ...signal }): PlanText => {
    const crossing = crossings.get(signal.id);
    return {
      ...signal,
      ...(rings && crossing
        ? ringPlanText(rings, signal.controller ?? FIXED, crossing, network)
        : planText(plan, crossing, network)),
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
