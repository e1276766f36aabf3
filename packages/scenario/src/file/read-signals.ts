import { checkPlan } from '@cellway/formats';
import type { Notices } from '@cellway/base';
import {
  checkSuits,
  chooseController,
  type Crossing,
  generatePlan,
  type Intergreen,
  intergreenFor,
  kerbTurns,
  phasesOf,
  type Plan,
  type Rings,
  ringSignal,
  type Schedule,
  type Signal,
  type Stage,
  stateOf,
  type Timing,
  withGreens,
  withIntergreens,
  withTurnOnRed,
} from '@cellway/signals';
import { findJunction } from '../places.ts';
import type { KeyPath } from './source.ts';
import { approachName, clashIn, crossingsOf, groupsAt, type Named, namedConnectors } from './movements.ts';
import { at, type Context, linkId } from './context.ts';
import type { Movements } from './movements-schema.ts';
import { retimedRings, ringsOf } from './read-rings.ts';
import type { PlanValues } from './signals-section.ts';

function signalId({ id, at: streets }: PlanValues, context: Context): string {
  if (id !== undefined) return id;
  if (!streets)
    throw context.errorAt([], 'name the signal by "id", or by the streets that meet there under "at"');
  const { connectors } = at(context, ['at'], () => findJunction(context.network, streets));
  const signal = connectors.find((connector) => connector.signal !== undefined)?.signal;
  if (signal === undefined)
    throw context.errorAt(['at'], 'that junction has no lights; put them up under "changes"');
  return signal;
}

function givenStages(
  stages: NonNullable<PlanValues['stages']>,
  { connectors }: Crossing,
  context: Context,
): Stage[] {
  const letters = Math.max(...connectors.map(({ group = 0 }) => group + 1), stages[0].state.length);
  const odd = stages.findIndex(({ state }) => state.length !== letters);
  if (odd >= 0)
    throw context.errorAt(
      ['stages', odd],
      `the state has ${stages[odd].state.length} letters; give ${letters}, one per group`,
    );
  if (stages.every(({ duration }) => duration === 0))
    throw context.errorAt([], 'its cycle takes no time; give a stage a duration');
  return stages.map(({ state, duration, min, max }) => ({
    state,
    durationS: duration,
    minS: min,
    maxS: max,
  }));
}

function greenState(
  list: Movements[],
  crossing: Crossing,
  named: Named[],
  context: Context,
  path: KeyPath,
): string {
  const green = new Set(groupsAt(named, list, context, path));
  const clash = clashIn(crossing, named, green);
  if (clash)
    throw context.errorAt(
      path,
      `${clash.map(approachName).join(' and ')} cross; give each a phase of its own`,
    );
  return stateOf(crossing, green);
}

function intergreenOf(
  { amber, allRed }: PlanValues,
  crossing: Crossing,
  named: readonly Named[],
): Intergreen {
  const usual = intergreenFor(crossing.connectors, Math.max(...named.map(({ from }) => from.speedLimitMs)));
  return { amberS: amber ?? usual.amberS, allRedS: allRed ?? usual.allRedS };
}

function composedStages(values: PlanValues, crossing: Crossing, context: Context): Stage[] {
  const named = namedConnectors(context.network, crossing);
  const greens = values.phases!.map(({ green, duration, min, max }, i) => {
    if (duration < (min ?? 0))
      throw context.errorAt(
        ['phases', i, 'duration'],
        `it is below the phase's minimum; give at least ${min} s`,
      );
    const state = greenState(green, crossing, named, context, ['phases', i, 'green']);
    return { state, durationS: duration, minS: min, maxS: max };
  });
  return withIntergreens(greens, intergreenOf(values, crossing, named));
}

function checkedGreens(greensS: number[], plan: Plan, context: Context, path: KeyPath): number[] {
  const phases = phasesOf(plan);
  if (greensS.length !== phases.length)
    throw context.errorAt(path, `there are ${greensS.length} greens; give ${phases.length}, one per phase`);
  const short = phases.findIndex(({ minS }, p) => greensS[p] < minS);
  if (short >= 0)
    throw context.errorAt(
      [...path, short],
      `it is below the phase's minimum; give at least ${phases[short].minS} s`,
    );
  return greensS;
}

function timingsOf(timings: NonNullable<PlanValues['timings']>, plan: Plan, context: Context): Timing[] {
  return timings
    .map(({ from, offset, greens }, i) => ({
      fromS: from,
      offsetS: offset,
      greensS: checkedGreens(greens, plan, context, ['timings', i, 'greens']),
    }))
    .sort((a, b) => a.fromS - b.fromS);
}

function scheduleOf(
  { every: periodS, switches }: NonNullable<PlanValues['schedule']>,
  { id, plan: own }: Signal,
  crossing: Crossing,
  outer: Context,
): Schedule {
  const { length } = own.stages[0].state;
  const read = switches.map(({ from: fromS, offset: offsetS, stages, controller, settings }, i) => {
    const context: Context = {
      ...outer,
      errorAt: (path, problem) => outer.errorAt(['schedule', 'switches', i, ...path], problem),
    };
    const plan = { offsetS, stages: givenStages(stages, crossing, context) };
    if (stages[0].state.length !== length)
      throw context.errorAt(['stages'], `give states of ${length} letters, as the signal's own plan has`);
    if (fromS >= (periodS ?? Infinity)) throw context.errorAt(['from'], 'give a time below "every"');
    at(context, [], () => checkSuits(chooseController(controller, settings), plan, id));
    return { fromS, plan, controller, settings };
  });
  return { periodS, switches: read.sort((a, b) => a.fromS - b.fromS) };
}

/** The entry's own lights, or else the signal as it stood. */
function baseOf(
  id: string,
  values: PlanValues,
  crossing: Crossing,
  context: Context,
  earlier?: Signal,
): Signal {
  const { stages, phases, rings, amber, allRed } = values;
  if (rings && (stages ?? phases))
    throw context.errorAt(['rings'], 'give one of "phases", "stages" and "rings"');
  if (rings) {
    const named = namedConnectors(context.network, crossing);
    const within: Context = {
      ...context,
      errorAt: (path, problem) => context.errorAt(['rings', ...path], problem),
    };
    const read = rings.phases
      ? ringsOf(rings, crossing, named, intergreenOf(values, crossing, named), within)
      : retimedRings(rings, earlier?.rings, within);
    return at(within, [], () => ringSignal(id, read, crossing));
  }
  if (stages && phases) throw context.errorAt(['stages'], 'give "phases" or "stages", not both');
  if (!phases && (amber ?? allRed) !== undefined)
    throw context.errorAt(
      [amber ? 'amber' : 'allRed'],
      'it goes with "phases"; add them, or set amberS under "settings"',
    );
  if (stages) return { id, plan: { offsetS: 0, stages: givenStages(stages, crossing, context) } };
  if (phases) return { id, plan: { offsetS: 0, stages: composedStages(values, crossing, context) } };
  if (earlier) return earlier;
  const { network } = context;
  const junction = network.graph.getTargetAttributes(crossing.connectors[0].fromLink);
  return { id, guessed: true, plan: generatePlan(network, junction) };
}

/** New phases or rings turn on red as the network's law has it. Any others stay as they are unless told. */
function turnsOnRed(values: PlanValues, crossing: Crossing, context: Context): number[] | undefined {
  const { network } = context;
  const { turnOnRed = (values.phases ?? values.rings?.phases) && network.turnOnRed } = values;
  if (Array.isArray(turnOnRed))
    return groupsAt(namedConnectors(network, crossing), turnOnRed, context, ['turnOnRed']);
  return turnOnRed === undefined ? undefined : turnOnRed ? kerbTurns(crossing, network.drivingSide) : [];
}

function adjustedRings(
  rings: Rings,
  values: PlanValues,
  onRed: number[] | undefined,
  context: Context,
): Rings {
  const { coordination } = rings;
  const stray = (['greens', 'timings', 'schedule'] as const).find((key) => values[key]);
  if (stray)
    throw context.errorAt([stray], 'this signal has rings; give its splits and patterns under "rings"');
  if (values.offset !== undefined && !coordination)
    throw context.errorAt(['offset'], 'this signal runs free; give it a cycle under "rings"');
  return {
    ...rings,
    coordination: coordination && { ...coordination, offsetS: values.offset ?? coordination.offsetS },
    turnOnRed: onRed ? (onRed.length > 0 ? onRed : undefined) : rings.turnOnRed,
  };
}

function adjusted(base: Signal, values: PlanValues, crossing: Crossing, context: Context): Signal {
  const onRed = turnsOnRed(values, crossing, context);
  if (!base.rings)
    return signalOf(onRed ? { ...base, plan: withTurnOnRed(base.plan, onRed) } : base, values, context);
  const { plan, rings } = ringSignal(base.id, adjustedRings(base.rings, values, onRed, context), crossing);
  return signalOf({ ...base, plan, rings }, { ...values, offset: undefined }, context);
}

function signalOf(base: Signal, values: PlanValues, context: Context): Signal {
  const {
    greens,
    offset: offsetS = base.plan.offsetS,
    timings,
    watches,
    corridor,
    guessed,
    settings,
  } = values;
  const plan = greens
    ? withGreens(base.plan, checkedGreens(greens, base.plan, context, ['greens']), offsetS)
    : { ...base.plan, offsetS };
  const given: Partial<Signal> = {
    guessed,
    controller: values.controller ?? (timings && !base.controller ? 'time-of-day' : undefined),
    settings,
    corridor,
    timings: timings && timingsOf(timings, plan, context),
    watches: watches === undefined ? undefined : linkId(context, watches, ['watches']),
  };
  const isAnother = given.controller !== undefined && given.controller !== base.controller;
  const signal: Signal = {
    ...base,
    ...(isAnother && { settings: undefined }),
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
    plan,
  };
  at(context, [], () => checkSuits(chooseController(signal.controller, signal.settings), plan, signal.id));
  return signal;
}

export function addSignals(
  signals: Map<string, Signal>,
  { plans }: { plans: PlanValues[] },
  outer: Context,
  notices: Notices,
): void {
  const crossings = crossingsOf(outer.network);
  plans.forEach((values, i) => {
    const context: Context = {
      ...outer,
      errorAt: (path, problem) => outer.errorAt(['plans', i, ...path], problem),
    };
    const id = signalId(values, context);
    const crossing = crossings.get(id);
    if (!crossing) throw context.errorAt(['id'], `the network has no signal "${id}"; check its id`);
    const signal = adjusted(
      baseOf(id, values, crossing, context, signals.get(id)),
      values,
      crossing,
      context,
    );
    if (values.schedule) signal.schedule = scheduleOf(values.schedule, signal, crossing, context);
    if (values.phases ?? values.stages ?? values.rings) checkPlan(signal, crossing.connectors, id, notices);
    signals.set(id, signal);
  });
}
