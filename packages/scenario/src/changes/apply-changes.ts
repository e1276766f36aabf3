import type { Restriction } from '@cellway/engine';
import { quoted } from '@cellway/formats';
import { InputError, KMH_PER_MS } from '@cellway/base';
import { classMask, type Detector, junctionsOf, type Link, type Network } from '@cellway/network';
import { generateSignals, type Signal } from '@cellway/signals';
import { checkChange } from '../file/changes-section.ts';
import { findJunction, findLinks } from '../places.ts';
import type { Scenario } from '../scenario.ts';
import type { Change, ChangeOf, Period, Undo } from './change.ts';
import { Rebuilding } from './rebuild.ts';

const isTimed = ({ beginS, endS }: Period): boolean => beginS !== undefined || endS !== undefined;

function lanesBetween(first: number, end: number): number[] {
  return Array.from({ length: end - first }, (_, i) => first + i);
}

/** Those of a road's links that have more than so many lanes. */
function widerThan(links: Link[], count: number, need: string): Link[] {
  const wide = links.filter((link) => link.lanes.length > count);
  if (wide.length > 0) return wide;
  const most = Math.max(...links.map((link) => link.lanes.length));
  throw new InputError(
    `${quoted(links[0].name ?? links[0].id)} has only ${most === 1 ? 'lane 0' : `lanes 0 to ${most - 1}`}; ${need}`,
  );
}

function closures(network: Network, change: ChangeOf<'close'>): Restriction[] {
  const { road, lanes, beginS, endS } = change;
  const links = findLinks(network, road);
  if (lanes) widerThan(links, Math.max(...lanes), 'count them from the kerb');
  return links.map(({ id }) => ({ kind: 'closure', link: id, lanes, beginS, endS }));
}

function turnBans(network: Network, { from, to, beginS, endS }: ChangeOf<'ban-turn'>): Restriction[] {
  const targets = new Set(findLinks(network, to).map((link) => link.id));
  const bans = findLinks(network, from).flatMap(({ id: link, to: junction }) => {
    const turns = network.graph.getNodeAttribute(junction, 'connectors').filter((c) => c.fromLink === link);
    const banned = new Set(turns.map((c) => c.toLink).filter((id) => targets.has(id)));
    return [...banned].map((toLink): Restriction => ({ kind: 'turn-ban', link, toLink, beginS, endS }));
  });
  if (bans.length === 0)
    throw new InputError(
      'no turn leads from the one road to the other; check that they meet, and which way they run',
    );
  return bans;
}

function limitSpeed(works: Rebuilding, change: ChangeOf<'speed-limit'>): Restriction[] {
  const { beginS, endS } = change;
  const [links, speedLimitMs] = [findLinks(works.network, change.road), change.speedKmh / KMH_PER_MS];
  if (isTimed(change))
    return links.map(({ id }) => ({ kind: 'speed-limit', link: id, speedLimitMs, beginS, endS }));
  for (const link of links) works.setSpeedLimit(link, speedLimitMs);
  return [];
}

/** For a time, fewer lanes are a closure, and more are built and closed at all other times. */
function changeLanes(works: Rebuilding, change: ChangeOf<'lanes'>): Restriction[] {
  const { count, beginS, endS } = change;
  return findLinks(works.network, change.road).flatMap((link): Restriction[] => {
    const had = link.lanes.length;
    if (!isTimed(change) || count > had) works.setLaneCount(link, count);
    if (!isTimed(change) || count === had) return [];
    const periods = count < had ? [{ beginS, endS }] : [{ endS: beginS }, { beginS: endS }].filter(isTimed);
    const lanes = lanesBetween(Math.min(count, had), Math.max(count, had));
    return periods.map((period) => ({ kind: 'closure', link: link.id, lanes, ...period }));
  });
}

/** A link with one lane is left open to all, as a street's bus lane ends where the street narrows. */
function reserveLane(works: Rebuilding, { road, lane = 0, for: classes }: ChangeOf<'reserve-lane'>): void {
  const links = widerThan(findLinks(works.network, road), Math.max(lane, 1), 'add a lane first');
  for (const link of links) works.reserveLane(link, lane, classMask(...classes));
}

function carryOut(change: Change, works: Rebuilding): Restriction[] {
  const { network } = works;
  if (change.kind === 'close') return closures(network, change);
  if (change.kind === 'ban-turn') return turnBans(network, change);
  if (change.kind === 'speed-limit') return limitSpeed(works, change);
  if (change.kind === 'lanes') return changeLanes(works, change);
  if (change.kind === 'reserve-lane') reserveLane(works, change);
  if (change.kind === 'control') {
    const { id, control } = findJunction(network, change.junction);
    if (control !== change.control) works.setControl(id, change.control);
  }
  return [];
}

export function signalIdsOf(network: Network): Set<string | undefined> {
  return new Set(junctionsOf(network).flatMap(({ connectors }) => connectors.map((c) => c.signal)));
}

function fitSignals(network: Network, signals: Signal[], undo: Undo): Signal[] {
  const standing = signalIdsOf(network);
  const kept = signals.filter(({ id }) => standing.has(id));
  undo.signals = [...undo.signals, ...signals.filter(({ id }) => !standing.has(id))];
  return [...kept, ...generateSignals(network, kept)];
}

/** A loop on a lane that has gone moves to the nearest that is left. */
function fitDetector(network: Network, detector: Detector, undo: Undo): Detector {
  if (!Object.hasOwn(undo.links, detector.link)) return detector;
  const outermost = network.graph.getEdgeAttribute(detector.link, 'lanes').length - 1;
  if (!detector.lanes?.some((lane) => lane > outermost)) return detector;
  undo.detectors = { [detector.id]: detector, ...undo.detectors };
  return { ...detector, lanes: [...new Set(detector.lanes.map((lane) => Math.min(lane, outermost)))] };
}

export function scalingOf({
  factor,
  beginS = 0,
  endS = Number.MAX_VALUE,
}: ChangeOf<'scale-demand'>): Undo['scalings'][number] {
  return { factor, beginS, endS };
}

function copyUndo(undo?: Undo): Undo {
  const nothing = { detectors: {}, signals: [], restrictions: [], scalings: [] };
  return { ...nothing, ...undo, links: { ...undo?.links }, junctions: { ...undo?.junctions } };
}

/** `errorAt` words a fault of the change with that index. */
export function applyListedChanges(
  scenario: Scenario,
  changes: readonly Change[],
  errorAt: (index: number, problem: string) => InputError,
): Scenario {
  if (changes.length === 0) return scenario;
  const undo = copyUndo(scenario.undo);
  const works = new Rebuilding(scenario.network, undo);
  const restrictions = changes.flatMap((change, i) => {
    try {
      checkChange(change);
      const made = carryOut(change, works);
      works.reconnect();
      return made;
    } catch (error) {
      throw error instanceof InputError ? errorAt(i, error.message) : error;
    }
  });
  for (const restriction of [...undo.restrictions, ...restrictions]) {
    if (restriction.kind === 'closure' && restriction.lanes)
      works.bypassLanes(works.network.graph.getEdgeAttributes(restriction.link), restriction.lanes);
  }
  const scalings = changes.filter((change) => change.kind === 'scale-demand').map(scalingOf);
  const isRebuilt = Object.keys(undo.junctions).length > 0;
  const network = isRebuilt ? works.network : scenario.network;
  undo.restrictions = [...undo.restrictions, ...restrictions];
  undo.scalings = [...undo.scalings, ...scalings];
  return {
    ...scenario,
    network,
    signals: isRebuilt ? fitSignals(network, scenario.signals, undo) : scenario.signals,
    detectors: scenario.detectors.map((detector) => fitDetector(network, detector, undo)),
    restrictions: [...scenario.restrictions, ...restrictions],
    demand: { ...scenario.demand, scalings: [...scenario.demand.scalings, ...scalings] },
    changes: [...(scenario.changes ?? []), ...changes],
    undo,
  };
}

/** A copy of the scenario with these changes made, in order. It shares its network unless they build on it. */
export function applyChanges(scenario: Scenario, changes: readonly Change[]): Scenario {
  return applyListedChanges(scenario, changes, (i, problem) => new InputError(`changes[${i}]: ${problem}`));
}
