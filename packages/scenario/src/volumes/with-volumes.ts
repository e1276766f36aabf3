// Turning volumes and developments are kept as they were given, and their flows are made anew for each network.
import { Notices, SECONDS_PER_HOUR } from '@cellway/base';
import { COUNTED_PREFIX, countedDemand, type Demand, type Flow, type TurningVolumes } from '@cellway/demand';
import type { Change, ChangeOf } from '../changes/change.ts';
import { signalIdsOf } from '../changes/lights.ts';
import { networkBefore } from '../changes/original.ts';
import type { Scenario } from '../scenario.ts';
import { developmentFlows, isFlowOf } from './development.ts';
import { timeFromFlows } from './time-plans.ts';

const isCounted = ({ id }: Flow): boolean => id.startsWith(COUNTED_PREFIX);

/** The scenario's volumes, unless its demand has been made anew since, as by calibration. */
export function volumesInUse({ turning, demand }: Scenario): TurningVolumes | undefined {
  const isEmpty = turning?.volumes.every(({ perHour }) => perHour === 0);
  return isEmpty || demand.flows.some(isCounted) ? turning : undefined;
}

export function developmentsInUse({ changes = [], demand }: Scenario): ChangeOf<'development'>[] {
  return changes
    .filter((change) => change.kind === 'development')
    .filter((change) => demand.flows.some((flow) => isFlowOf(change, flow)));
}

/** The demand without the flows that volumes and developments make. */
export function givenDemand(scenario: Scenario): Demand {
  const { demand, turning } = scenario;
  const developments = developmentsInUse(scenario);
  if (!turning && developments.length === 0) return demand;
  const isMade = (flow: Flow): boolean => isCounted(flow) || developments.some((one) => isFlowOf(one, flow));
  const mixes = Object.entries(demand.mixes).filter(([id]) => !id.startsWith(COUNTED_PREFIX));
  return { ...demand, flows: demand.flows.filter((flow) => !isMade(flow)), mixes: Object.fromEntries(mixes) };
}

function growthOf(changes: readonly Change[]): number {
  let factor = 1;
  for (const { percent, years = 1 } of changes.filter((change) => change.kind === 'growth'))
    for (let year = 0; year < years; year++) factor *= 1 + percent / 100;
  return factor;
}

/** `given`, with the flows of the volumes, grown as the scenario's changes say, and of the developments. */
export function withMadeFlows(
  scenario: Scenario,
  given: Demand,
  turning: TurningVolumes | undefined,
  developments: readonly ChangeOf<'development'>[],
): Scenario {
  if (!turning && developments.length === 0) return { ...scenario, demand: given };
  const { network, startS, durationS = SECONDS_PER_HOUR, changes = [] } = scenario;
  const notices = new Notices();
  const counted = turning && countedDemand(network, turning, notices);
  const factor = growthOf(changes);
  const { beginS, endS } = turning ?? { beginS: startS, endS: startS + durationS };
  const flows = [
    ...given.flows,
    ...(counted?.flows ?? []).map((flow) => ({ ...flow, perHour: flow.perHour * factor })),
    ...developments.flatMap((development) => developmentFlows(network, development, { beginS, endS })),
  ];
  const said = notices.list();
  return {
    ...scenario,
    demand: { ...given, flows, mixes: { ...given.mixes, ...counted?.mixes } },
    turning: counted && { beginS, endS, volumes: counted.volumes },
    notices: [...scenario.notices.filter((old) => !said.some((one) => one.message === old.message)), ...said],
  };
}

/** Lights that changes have put up since `earlier` are timed for all the routed traffic that there will be. */
export function timeNewLights(scenario: Scenario, earlier?: Scenario): Scenario {
  const { network, demand, undo } = scenario;
  if (!undo || !volumesInUse(scenario)) return scenario;
  const stood = signalIdsOf(earlier?.network ?? networkBefore(network, undo));
  const signals = scenario.signals.map((signal) => {
    const isRelaid = undo.planned?.[signal.id] === signal && signal !== earlier?.undo?.planned?.[signal.id];
    return signal.guessed && (isRelaid || !stood.has(signal.id))
      ? timeFromFlows(network, signal, demand.flows, 1)
      : signal;
  });
  const planned = { ...undo.planned };
  for (const [i, signal] of signals.entries())
    if (signal !== scenario.signals[i]) planned[signal.id] = signal;
  return { ...scenario, signals, undo: { ...undo, planned } };
}

/** Adds volumes to the demand. Guessed plans among `timed` are timed for them as counted, so that every case has the same. */
export function addVolumes(
  scenario: Scenario,
  given: Demand,
  turning: TurningVolumes,
  timed: (signalId: string) => boolean,
): Scenario {
  const made = withMadeFlows(scenario, given, turning, developmentsInUse(scenario));
  const [counted, growth] = [made.demand.flows.filter(isCounted), growthOf(scenario.changes ?? [])];
  const signals = scenario.signals.map((signal) =>
    signal.guessed && timed(signal.id) && !Object.hasOwn(scenario.undo?.planned ?? {}, signal.id)
      ? timeFromFlows(made.network, signal, counted, 1 / growth)
      : signal,
  );
  return timeNewLights({ ...made, signals });
}

/**
 * The scenario with turning volumes in place of its demand, and with its guessed signal plans timed for them.
 * Growth and developments among its changes come on top.
 */
export function withTurningVolumes(scenario: Scenario, turning: TurningVolumes): Scenario {
  const given = givenDemand(scenario);
  const replaced = [...given.trips, ...given.flows, ...given.generated.flatMap(({ matrix }) => matrix ?? [])];
  const notices = new Notices();
  for (const { id } of replaced)
    notices.add('flows, trips and tables left out, as the turning volumes are the demand', id);
  const none = { ...given, trips: [], flows: [], generated: [] };
  return addVolumes(
    { ...scenario, notices: [...scenario.notices, ...notices.list()] },
    none,
    turning,
    () => true,
  );
}
