// Takes a scenario apart into what it was and the changes that were made to it.
import type { Restriction } from '@cellway/engine';
import { InputError, KMH_PER_MS, round } from '@cellway/base';
import { copyNetwork, type Network } from '@cellway/network';
import { generatePlan, type Signal } from '@cellway/signals';
import { findJunction } from '../places.ts';
import type { Scenario } from '../scenario.ts';
import { scalingOf, signalIdsOf } from './apply-changes.ts';
import type { Change, Undo } from './change.ts';
import { Rebuilding } from './rebuild.ts';

/** What was fitted to a link since, such as its free speed, is kept. */
function networkBefore(changed: Network, undo: Undo): Network {
  const network = copyNetwork(changed);
  for (const { id, lanes, shape, speedLimitMs } of Object.values(undo.links)) {
    const link = network.graph.getEdgeAttributes(id);
    const freeSpeedMs = link.freeSpeedMs && round((link.freeSpeedMs * speedLimitMs) / link.speedLimitMs, 6);
    Object.assign(link, { lanes, shape, speedLimitMs, freeSpeedMs });
  }
  for (const junction of Object.values(undo.junctions))
    network.graph.replaceNodeAttributes(junction.id, junction);
  return network;
}

/** A plan for new lights is listed only once it has been altered, so that deleting the change is enough. */
function signalsBefore({ network, signals }: Scenario, before: Network, undo: Undo): Signal[] {
  const stood = signalIdsOf(before);
  const isAsGenerated = (signal: Signal): boolean => {
    if (!network.graph.hasNode(signal.id)) return false;
    const plan = generatePlan(network, network.graph.getNodeAttributes(signal.id));
    return signal.guessed === true && !signal.controller && isSame(plan, signal.plan);
  };
  const takenDown = undo.signals.filter(({ id }) => stood.has(id) && !signals.some((s) => s.id === id));
  return [...signals.filter((signal) => stood.has(signal.id) || !isAsGenerated(signal)), ...takenDown];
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
  if (restriction.kind === 'closure') return { kind: 'close', road, lanes: restriction.lanes, beginS, endS };
  if (restriction.kind === 'turn-ban')
    return { kind: 'ban-turn', from: road, to: restriction.toLink, beginS, endS };
  const speedKmh = round(restriction.speedLimitMs * KMH_PER_MS, 6);
  return { kind: 'speed-limit', road, speedKmh, beginS: beginS ?? 0, endS };
}

/** The scenario without its changes, and changes that lead from there to it, those made by hand included. */
export function separateChanges(scenario: Scenario): { unchanged: Scenario; changes: Change[] } {
  const { undo, demand } = scenario;
  const changes: Change[] = [
    // A demand that was made anew, by assignment or calibration, has its scalings built in.
    ...(scenario.changes ?? []).filter(
      (change) =>
        change.kind !== 'scale-demand' || demand.scalings.some((one) => isSame(one, scalingOf(change))),
    ),
    ...without(scenario.restrictions, undo?.restrictions ?? []).map(changeOf),
    ...without(demand.scalings, undo?.scalings ?? []).map(({ factor, beginS, endS }): Change => {
      return { kind: 'scale-demand', factor, beginS, endS: endS < Number.MAX_VALUE ? endS : undefined };
    }),
  ];
  const unchanged: Scenario = {
    ...scenario,
    restrictions: [],
    demand: { ...demand, scalings: [] },
    changes: undefined,
    undo: undefined,
  };
  if (undo) {
    unchanged.network = networkBefore(scenario.network, undo);
    unchanged.signals = signalsBefore(scenario, unchanged.network, undo);
    unchanged.detectors = scenario.detectors.map((detector) =>
      Object.hasOwn(undo.detectors, detector.id) ? undo.detectors[detector.id] : detector,
    );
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
