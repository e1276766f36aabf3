import type { Notices } from '@cellway/base';
import { type Detector, junctionsOf, linksOf, type Network } from '@cellway/network';
import type { Imported } from '../../imported.ts';
import { diversionElements } from './diversions.ts';
import { Ids, type NetIds } from './ids.ts';
import { writeNet } from './net.ts';
import { nemaElement, nemaLosses } from './nema.ts';
import { scheduleElements } from './programs.ts';
import { restrictionElements } from './restrictions.ts';
import { MOST_REQUESTS } from './right-of-way.ts';
import { writeRoutes } from './routes.ts';
import { writeTypes } from './types.ts';
import { element, type Values, xmlFile } from './xml.ts';

const NET_FILE = 'scenario.net.xml';
const ROUTE_FILE = 'scenario.rou.xml';
const DETECTOR_FILE = 'detectors.add.xml';
const EVENT_FILE = 'events.add.xml';
const REROUTING_PERIOD_S = 120;

/** A SUMO loop covers one lane. */
function writeDetectors(
  detectors: readonly Detector[],
  network: Network,
  links: Ids,
  notices: Notices,
): string {
  const ids = new Ids(
    detectors.map(({ id }) => id),
    notices,
  );
  const loops = detectors.flatMap(({ id, link, positionM, lanes, intervalS }) =>
    (lanes ?? [...network.graph.getEdgeAttributes(link).lanes.keys()]).map((lane, _, all) =>
      element('inductionLoop', {
        id: all.length === 1 ? ids.of(id) : ids.lane(id, lane),
        lane: links.lane(link, lane),
        pos: positionM,
        friendlyPos: 'true',
        period: intervalS,
        file: 'detectors.out.xml',
      }),
    ),
  );
  return xmlFile('additional', {}, loops);
}

function writeConfig({ demand, startS, durationS }: Imported, additionalFiles: string[]): string {
  const section = (name: string, options: Values): string[] => {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    return given.length === 0
      ? []
      : [
          element(
            name,
            {},
            given.map(([option, value]) => element(option, { value })),
          ),
        ];
  };
  const rerouting = {
    'device.rerouting.probability': demand.reroutingShare,
    'device.rerouting.period': REROUTING_PERIOD_S,
  };
  return xmlFile('configuration', {}, [
    ...section('input', {
      'net-file': NET_FILE,
      'route-files': ROUTE_FILE,
      'additional-files': additionalFiles.join() || undefined,
    }),
    ...section('time', { begin: startS, end: durationS === undefined ? undefined : startS + durationS }),
    // Like cellway, SUMO should then warn of a trip that has no route, and go on.
    ...section('processing', { 'ignore-route-errors': 'true', 'max-depart-delay': demand.maxDepartDelayS }),
    ...section('routing', demand.reroutingShare > 0 ? rerouting : {}),
  ]);
}

function reportLosses({ network, signals, demand }: Imported, notices: Notices): void {
  for (const signal of signals) {
    const { id, controller = 'fixed', rings } = signal;
    if (rings && nemaElement(signal, id, '')) {
      for (const loss of nemaLosses(rings)) notices.add(`NEMA programs exported without their ${loss}`, id);
    } else if (controller !== 'fixed' && controller !== 'actuated')
      notices.add('signals exported with their fixed plan, as SUMO lacks their controller', id);
  }
  for (const { links } of network.bannedPaths)
    notices.add("turn bans across several junctions, which SUMO's own routing will not keep", links[0]);
  for (const { id, slowdownProbability } of linksOf(network)) {
    if (slowdownProbability !== undefined)
      notices.add('links exported without their slow-down probability', id);
  }
  for (const { id, connectors } of junctionsOf(network)) {
    if (connectors.length > MOST_REQUESTS)
      notices.add(`junctions exported without priorities, as they have over ${MOST_REQUESTS} connectors`, id);
  }
  for (const { count } of demand.generated)
    notices.add('generated trips left out, as they were not drawn before the export', undefined, count);
  if (demand.scalings.length > 0)
    notices.add('scalings of the demand left out', undefined, demand.scalings.length);
}

/** A scenario's files by name. SUMO runs `scenario.sumocfg` as it is. Generated and scaled trips must be drawn first. */
export function writeSumo(scenario: Imported, notices: Notices): Record<string, string> {
  const { network, signals, demand, detectors, restrictions = [] } = scenario;
  const ids: NetIds = {
    links: new Ids(network.graph.edges(), notices),
    junctions: new Ids(network.graph.nodes(), notices),
    signals: new Ids(
      signals.map(({ id }) => id),
      notices,
    ),
  };
  reportLosses(scenario, notices);
  const types = writeTypes(demand, notices);
  const events = [
    ...signals.flatMap((signal) => scheduleElements(signal, ids.signals.of(signal.id))),
    ...restrictionElements(restrictions, network, ids.links),
    ...diversionElements(demand.diversions ?? [], types, ids.links, notices),
  ];
  const additional = {
    ...(detectors.length > 0 && { [DETECTOR_FILE]: writeDetectors(detectors, network, ids.links, notices) }),
    ...(events.length > 0 && { [EVENT_FILE]: xmlFile('additional', {}, events) }),
  };
  return {
    [NET_FILE]: writeNet(network, signals, ids),
    [ROUTE_FILE]: writeRoutes(demand, types, ids.links, notices),
    ...additional,
    'scenario.sumocfg': writeConfig(scenario, Object.keys(additional)),
  };
}
