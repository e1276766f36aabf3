// Takes a scenario apart into what it was and the changes that were made to it.
import type { Demand } from '@cellway/demand';
import type { Restriction } from '@cellway/engine';
import { InputError, KMH_PER_MS, round } from '@cellway/base';
import { type Detector, type Network, piecesOf } from '@cellway/network';
import { generatePlan, type Signal } from '@cellway/signals';
import { signalsText } from '../file/write-signals.ts';
import { findJunction } from '../places.ts';
import type { Scenario } from '../scenario.ts';
import { developmentsInUse, givenDemand, volumesInUse } from '../volumes/with-volumes.ts';
import type { Change, ChangeOf, Undo } from './change.ts';
import { signalIdsOf } from './lights.ts';
import { networkBefore } from './original.ts';
import { Rebuilding } from './rebuild.ts';
import { originalOf } from './refit-demand.ts';

export function scalingOf({
  factor,
  beginS = 0,
  endS = Number.MAX_VALUE,
}: ChangeOf<'scale-demand'>): Undo['scalings'][number] {
  return { factor, beginS, endS };
}

/** A plan for new lights is listed only once it has been altered, so that deleting the change is enough. */
function signalsBefore({ network, signals }: Scenario, before: Network, undo: Undo): Signal[] {
  const stood = signalIdsOf(before);
  const isAsGenerated = (signal: Signal): boolean => {
    if (!network.graph.hasNode(signal.id)) return false;
    const plan = generatePlan(network, network.graph.getNodeAttributes(signal.id));
    return signal.guessed === true && !signal.controller && isSame(plan, signal.plan);
  };
  const kept = signals.filter(
    (signal) => !isPlanned(signal, undo) && (stood.has(signal.id) || !isAsGenerated(signal)),
  );
  const takenDown = undo.signals.filter(
    ({ id }, i, all) =>
      stood.has(id) && !kept.some((s) => s.id === id) && all.findIndex((s) => s.id === id) === i,
  );
  return [...kept, ...takenDown];
}

/** Whether a change made its plan, or the junction that it stands at. Such a plan may not fit the network before. */
function isPlanned({ id }: Signal, undo: Undo): boolean {
  const isOnNewNode = undo.network?.graph.hasNode(id) === false && !signalIdsOf(undo.network).has(id);
  return Object.hasOwn(undo.planned ?? {}, id) || isOnNewNode;
}

/** For the plans that were altered after a change had made them. */
function laterPlans({ network, signals }: Scenario, undo: Undo): Change[] {
  const altered = signals.filter(
    (signal) => isPlanned(signal, undo) && !isSame(signal, undo.planned?.[signal.id]),
  );
  if (altered.length === 0) return [];
  return signalsText({ network, signals: altered }).plans.map((plan) => ({ kind: 'signal-plan', plan }));
}

function demandBefore(demand: Demand, undo?: Undo): Demand {
  if (!undo?.network) return { ...demand, scalings: [] };
  const { trips, flows, generated, diversions } = demand;
  return {
    ...demand,
    trips: [...trips.map(originalOf), ...(undo.trips ?? [])],
    flows: flows.map(originalOf),
    generated: generated.map(originalOf),
    diversions: diversions?.map(originalOf),
    scalings: [],
  };
}

function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

function without<T>(items: readonly T[], removed: readonly T[]): T[] {
  const counts = new Map<string, number>();
  for (const key of removed.map((item) => JSON.stringify(item))) counts.set(key, (counts.get(key) ?? 0) + 1);
  return items.filter((item) => {
    const key = JSON.stringify(item);
    const count = counts.get(key) ?? 0;
    counts.set(key, count - 1);
    return count <= 0;
  });
}

function changeOf(restriction: Restriction): Change {
  const { link: road, beginS, endS } = restriction;
  if (restriction.kind === 'closure')
    return { kind: 'close', road, lanes: restriction.lanes, allow: restriction.allow, beginS, endS };
  if (restriction.kind === 'turn-ban')
    return { kind: 'ban-turn', from: road, to: restriction.toLink, beginS, endS };
  if (restriction.kind === 'variable-limit') {
    const { kind, watches, settings } = restriction;
    return { kind, road, watches, settings, beginS, endS };
  }
  const speedKmh = round(restriction.speedLimitMs * KMH_PER_MS, 6);
  return { kind: 'speed-limit', road, speedKmh, lanes: restriction.lanes, beginS: beginS ?? 0, endS };
}

/** The scenario without its changes, and changes that lead from there to it, those made by hand included. */
export function separateChanges(scenario: Scenario): { unchanged: Scenario; changes: Change[] } {
  const { undo, demand } = scenario;
  const [turning, developments] = [volumesInUse(scenario), developmentsInUse(scenario)];
  // A demand that was made anew, by assignment or calibration, has its scalings, growth and developments built in.
  const isInUse = (change: Change): boolean => {
    if (change.kind === 'scale-demand') return demand.scalings.some((one) => isSame(one, scalingOf(change)));
    if (change.kind === 'growth') return turning === scenario.turning;
    return change.kind !== 'development' || developments.includes(change);
  };
  const changes: Change[] = [
    ...(scenario.changes ?? []).filter(isInUse),
    ...(undo ? laterPlans(scenario, undo) : []),
    ...without(scenario.restrictions, undo?.restrictions ?? []).map(changeOf),
    ...without(demand.scalings, undo?.scalings ?? []).map(({ factor, beginS, endS }): Change => {
      return { kind: 'scale-demand', factor, beginS, endS: endS < Number.MAX_VALUE ? endS : undefined };
    }),
  ];
  const unchanged: Scenario = {
    ...scenario,
    restrictions: [],
    demand: demandBefore(givenDemand(scenario), undo),
    turning,
    changes: undefined,
    undo: undefined,
  };
  if (undo) {
    unchanged.network = networkBefore(scenario.network, undo);
    unchanged.signals = signalsBefore(scenario, unchanged.network, undo);
    unchanged.detectors = scenario.detectors.map((detector) =>
      Object.hasOwn(undo.detectors, detector.id) ? undo.detectors[detector.id] : detector,
    );
    const ids = new Set(scenario.detectors.map(({ id }) => id));
    const isRemoved = ({ id, link }: Detector): boolean =>
      !ids.has(id) && piecesOf(scenario.network, link).length === 0;
    unchanged.detectors.push(...Object.values(undo.detectors).filter(isRemoved));
  }
  return { unchanged, changes };
}

/** The network with the lights that these changes put up, for which a file may hold plans too. */
export function withNewLights(network: Network, changes: readonly Change[]): Network {
  const lights = changes.filter((change) => change.kind === 'control').filter((c) => c.control === 'signal');
  if (lights.length === 0) return network;
  const works = new Rebuilding(network, { links: {}, junctions: {} });
  for (const change of lights) {
    try {
      const { id, control } = findJunction(network, change.junction);
      if (control !== 'signal') works.setControl(id, 'signal');
    } catch (error) {
      // Applying the change reports it, with its line.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return works.network;
}
