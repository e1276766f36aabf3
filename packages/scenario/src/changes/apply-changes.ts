import type { Restriction } from '@cellway/engine';
import { quoted } from '@cellway/formats';
import { InputError, KMH_PER_MS, Notices } from '@cellway/base';
import { classMask, type Detector, type Link, type Network } from '@cellway/network';
import type { Signal } from '@cellway/signals';
import { checkChange } from '../file/changes-section.ts';
import { findJunction, findLinks } from '../places.ts';
import type { Scenario } from '../scenario.ts';
import { developmentFlows } from '../volumes/development.ts';
import {
  developmentsInUse,
  givenDemand,
  timeNewLights,
  volumesInUse,
  withMadeFlows,
} from '../volumes/with-volumes.ts';
import type { Change, ChangeOf, Period, Undo } from './change.ts';
import { fitSignals, replan } from './lights.ts';
import { putUpMeter, variableLimits } from './motorway.ts';
import { networkBefore } from './original.ts';
import { Rebuilding } from './rebuild.ts';
import { Refit } from './refit.ts';
import { refitDemand } from './refit-demand.ts';
import { scalingOf } from './separate.ts';
import { editStreet, isStreetEdit } from './street-edits.ts';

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
  const { road, lanes, allow, beginS, endS } = change;
  const links = findLinks(network, road);
  if (lanes) widerThan(links, Math.max(...lanes), 'count them from the kerb');
  return links.map(({ id }) => ({ kind: 'closure', link: id, lanes, ...(allow && { allow }), beginS, endS }));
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
  const { lanes, beginS, endS } = change;
  const [links, speedLimitMs] = [findLinks(works.network, change.road), change.speedKmh / KMH_PER_MS];
  if (lanes) widerThan(links, Math.max(...lanes), 'count them from the kerb');
  if (isTimed(change) || lanes)
    return links.map(({ id }) => ({
      kind: 'speed-limit',
      link: id,
      speedLimitMs,
      ...(lanes && { lanes }),
      beginS,
      endS,
    }));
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
  if (change.kind === 'variable-limit') return variableLimits(network, change);
  if (change.kind === 'lanes') return changeLanes(works, change);
  if (change.kind === 'reserve-lane') reserveLane(works, change);
  if (change.kind === 'control') {
    const { id, control } = findJunction(network, change.junction);
    if (control !== change.control) works.setControl(id, change.control);
  }
  return [];
}

/** A loop on a lane that has gone moves to the nearest that is left, and one on a removed road is left out. */
function fitDetector(refit: Refit, detector: Detector, undo: Undo): Detector[] {
  const place = refit.place(detector.link, detector.positionM);
  const outermost = (place?.link.lanes.length ?? 0) - 1;
  if (place?.link.id === detector.link && !detector.lanes?.some((lane) => lane > outermost))
    return [detector];
  undo.detectors = { [detector.id]: detector, ...undo.detectors };
  if (!place) {
    refit.notices.add('detectors left out, as their road is removed', detector.id);
    return [];
  }
  const lanes = detector.lanes && [...new Set(detector.lanes.map((lane) => Math.min(lane, outermost)))];
  return [{ ...detector, link: place.link.id, positionM: place.positionM, ...(lanes && { lanes }) }];
}

function copyUndo(undo?: Undo): Undo {
  const nothing = { detectors: {}, signals: [], restrictions: [], scalings: [] };
  return { ...nothing, ...undo, links: { ...undo?.links }, junctions: { ...undo?.junctions } };
}

/** Words a fault of the change with that index. */
type ErrorAt = (index: number, problem: string) => InputError;

/** Makes the changes one by one in a copy of the network. */
function build(
  { network: before, signals: given }: Pick<Scenario, 'network' | 'signals'>,
  changes: readonly Change[],
  { undo, notices, errorAt }: { undo: Undo; notices: Notices; errorAt: ErrorAt },
): { works: Rebuilding; signals: Signal[]; restrictions: Restriction[] } {
  if (changes.some(isStreetEdit)) undo.network ??= networkBefore(before, undo);
  const works = new Rebuilding(before, undo);
  const { network } = works;
  let signals = given;
  const restrictions = changes.flatMap((change, i) => {
    try {
      checkChange(change);
      const made = carryOut(change, works);
      works.reconnect();
      if (change.kind === 'ramp-meter') signals = [...signals, putUpMeter(network, change, undo)];
      else if (isStreetEdit(change))
        signals = fitSignals(network, signals, undo, editStreet(change, works, notices));
      if (change.kind === 'signal-plan')
        signals = replan(network, fitSignals(network, signals, undo), change, undo, notices);
      if (change.kind === 'development') developmentFlows(network, change, { beginS: 0, endS: 0 });
      return made;
    } catch (error) {
      throw error instanceof InputError ? errorAt(i, error.message) : error;
    }
  });
  return { works, signals, restrictions };
}

/** The network that the changes lead to, if they edit a street. */
export function editedNetwork(
  network: Network,
  changes: readonly Change[],
  errorAt: ErrorAt,
): Network | undefined {
  if (!changes.some(isStreetEdit)) return undefined;
  // Nothing that follows depends on a plan, and the plan that one alters is not read yet.
  const built = changes.map((change): Change =>
    change.kind === 'signal-plan' ? { kind: 'growth', percent: 0 } : change,
  );
  return build({ network, signals: [] }, built, { undo: copyUndo(), notices: new Notices(), errorAt }).works
    .network;
}

function checkNamesDiffer(developments: readonly ChangeOf<'development'>[]): void {
  const twice = developments.find(({ name }, i) => developments.findIndex((one) => one.name === name) < i);
  if (twice)
    throw new InputError(`two developments are called ${quoted(twice.name)}; give each its own name`);
}

export function applyListedChanges(
  scenario: Scenario,
  changes: readonly Change[],
  errorAt: ErrorAt,
): Scenario {
  if (changes.length === 0) return scenario;
  const [undo, notices] = [copyUndo(scenario.undo), new Notices()];
  const { works, signals, restrictions } = build(scenario, changes, { undo, notices, errorAt });
  const edits = changes.some(isStreetEdit);
  const refit = new Refit(scenario.network, works.network, notices);
  const fitted = (some: Restriction[]): Restriction[] =>
    edits ? some.flatMap((one) => refit.restriction(one)) : some;
  undo.restrictions = fitted([...undo.restrictions, ...restrictions]);
  for (const restriction of undo.restrictions) {
    if (restriction.kind === 'closure' && restriction.lanes)
      works.bypassLanes(works.network.graph.getEdgeAttributes(restriction.link), restriction.lanes);
  }
  const scalings = changes.filter((change) => change.kind === 'scale-demand').map(scalingOf);
  undo.scalings = [...undo.scalings, ...scalings];
  const isRebuilt = edits || Object.keys(undo.junctions).length > 0;
  const network = isRebuilt ? works.network : scenario.network;
  const given = { ...givenDemand(scenario), scalings: [...scenario.demand.scalings, ...scalings] };
  const demand = edits ? refitDemand(refit, given, (undo.trips = [...(undo.trips ?? [])])) : given;
  const changed: Scenario = {
    ...scenario,
    network,
    signals: (isRebuilt ? fitSignals(network, signals, undo) : signals).map((signal) =>
      edits && signal.watches ? { ...signal, watches: refit.pieces(signal.watches)[0]?.id } : signal,
    ),
    detectors: scenario.detectors.flatMap((detector) =>
      isRebuilt ? fitDetector(refit, detector, undo) : detector,
    ),
    restrictions: fitted([...scenario.restrictions, ...restrictions]),
    ...(edits && scenario.measures && { measures: refit.measures(scenario.measures) }),
    changes: [...(scenario.changes ?? []), ...changes],
    undo,
  };
  changed.notices = [...scenario.notices, ...notices.list()];
  const developments = [
    ...developmentsInUse(scenario),
    ...changes.filter((one) => one.kind === 'development'),
  ];
  checkNamesDiffer(developments);
  return timeNewLights(withMadeFlows(changed, demand, volumesInUse(scenario), developments), scenario);
}

/** A copy of the scenario with these changes made, in order. It shares its network unless they build on it. */
export function applyChanges(scenario: Scenario, changes: readonly Change[]): Scenario {
  return applyListedChanges(scenario, changes, (i, problem) => new InputError(`changes[${i}]: ${problem}`));
}
