// A scenario in other programs' formats.
import { createDemand, type Demand, type Trip } from '@cellway/demand';
import { planTrips } from '@cellway/engine';
import {
  connectorsGeoJson,
  detectorsGeoJson,
  junctionsGeoJson,
  linksGeoJson,
  writeSumo,
} from '@cellway/formats';
import type { Notices, Progress } from '@cellway/base';
import { utdfFiles } from './export-utdf.ts';
import type { Scenario } from './scenario.ts';

export const EXPORT_FORMATS = ['sumo', 'geojson', 'utdf'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface ExportOptions {
  /** Told of whatever the format cannot hold. */
  notices: Notices;
  /** Of the trips that are drawn; 1 unless given. */
  seed?: number;

  progress?: Progress;
}

/** Whether SUMO would have to guess: it has no gravity model, and would choose other routes. */
function needsDrawing({ generated, scalings, routing, trips, flows }: Demand): boolean {
  const journeys = [...trips, ...flows.flatMap((flow) => flow.journeys)].map(({ journey }) => journey);
  const choosesRoutes = routing === 'in-advance' && journeys.some((journey) => !journey.route);
  return generated.length > 0 || scalings.length > 0 || choosesRoutes;
}

/** The very trips of a run with this seed, on the routes that it chooses in advance. */
function drawDemand(scenario: Scenario, { seed, notices, progress }: ExportOptions): Demand {
  const { routing, reroutingShare, maxDepartDelayS, diversions } = scenario.demand;
  const { types, trips: planned } = planTrips(scenario, { seed, progress });
  const trips = planned.flatMap(({ id, departS, type, journey, route }): Trip | [] => {
    if (route?.length !== 0) return { id, departS, type: types[type].id, journey: { ...journey, route } };
    notices.add('trips left out, as they have no route', id);
    return [];
  });
  return createDemand({ types: [...types], trips, routing, reroutingShare, maxDepartDelayS, diversions });
}

function sumoFiles(scenario: Scenario, options: ExportOptions): Record<string, string> {
  const { notices } = options;
  for (const { kind, link } of scenario.restrictions) {
    if (kind === 'turn-ban') notices.add('turn bans left out of the network', link);
    if (kind === 'variable-limit')
      notices.add('variable limits left out, as SUMO has no such controller', link);
  }
  const restrictions = scenario.restrictions.filter(
    (one) => one.kind === 'closure' || one.kind === 'speed-limit',
  );
  const demand = needsDrawing(scenario.demand) ? drawDemand(scenario, options) : scenario.demand;
  return writeSumo({ ...scenario, demand, restrictions }, notices);
}

function geoJsonFiles(
  { network, signals, detectors }: Scenario,
  { notices }: ExportOptions,
): Record<string, string> {
  if (!network.projection)
    notices.add('the network has no place on Earth, and is drawn around longitude 0, latitude 0');
  return {
    'links.geojson': linksGeoJson(network),
    'junctions.geojson': junctionsGeoJson(network, signals),
    'connectors.geojson': connectorsGeoJson(network),
    'detectors.geojson': detectorsGeoJson(network, detectors),
  };
}

/** The exported files' text, by name. */
export function exportScenario(
  scenario: Scenario,
  format: ExportFormat,
  options: ExportOptions,
): Record<string, string> {
  const routed = { ...scenario, demand: { ...scenario.demand, routing: 'in-advance' as const } };
  if (format === 'utdf') return utdfFiles(scenario, () => drawDemand(routed, options), options.notices);
  return format === 'sumo' ? sumoFiles(scenario, options) : geoJsonFiles(scenario, options);
}
