import type { Measured } from '@cellway/measures';
import type { Simulation, Summary } from '@cellway/engine';
import { formatClock, formatDuration } from '@cellway/base';
import { junctionName } from '@cellway/network';
import { assumptionsOf, describeChange, type Scenario } from '@cellway/scenario';
import { COLOURS } from '../charts/palette.ts';
import {
  chart,
  formatNumber,
  type Html,
  keyFigures,
  list,
  type Marker,
  page,
  paragraph,
  row,
  section,
  table,
} from '../page/index.ts';
import { networkCharts, routeChart } from './charts.ts';
import { blockedTable, junctionMarkers, junctionsTable, worstOf } from './junctions.ts';
import { flowMap, speedMap } from './maps.ts';
import { runContours } from './speed-contours.ts';

const MOST_LISTED = 50;

function tripFigures({ trips: { vehicles, trips, meanDelayS } }: Measured): Html {
  const [driving, waiting, unroutable] = [vehicles.driving, vehicles.waiting, vehicles.unroutable].map(
    (count) => formatNumber(count),
  );
  return keyFigures([
    [formatNumber(vehicles.demanded), 'trips due'],
    [formatNumber(vehicles.arrived), `arrived; ${driving} driving, ${waiting} waiting to enter`],
    [`${formatNumber(trips.meanDurationS)} s`, 'mean trip'],
    [`${formatNumber(meanDelayS)} s`, 'mean delay, unfinished trips included'],
    [formatNumber(vehicles.removed), `removed from gridlock; ${unroutable} unroutable`],
  ]);
}

function travelFigures({ travel }: Measured): Html {
  const amount = (value: number): string => formatNumber(value, value < 100 ? 1 : 0);
  return keyFigures([
    [amount(travel.vehicleKm), 'vehicle-km'],
    [amount(travel.vehicleHours), 'vehicle-hours'],
    [`${formatNumber(travel.speedKmh, 1)} km/h`, 'mean speed'],
    [`${amount(travel.fuelL)} l`, 'fuel, were all compact petrol cars'],
    [`${amount(travel.co2Kg)} kg`, 'CO₂, on the same estimate'],
  ]);
}

function removalMarkers({ network }: Scenario, simulation: Simulation): Marker[] {
  return simulation.removals().map(({ junction, vehicle, timeS }) => {
    const { x, y } = network.graph.getNodeAttributes(junction);
    const title = `${vehicle} removed at ${formatClock(timeS)}, ${junctionName(network, junction)}`;
    return { point: [x, y], colour: COLOURS.black, label: '×', title };
  });
}

function removalsSection({ network }: Scenario, simulation: Simulation): Html {
  const removals = simulation.removals();
  const rows = removals
    .slice(0, MOST_LISTED)
    .map(({ timeS, junction, link, vehicle, locked }) => [
      formatClock(timeS),
      junctionName(network, junction),
      link,
      vehicle,
      locked,
    ]);
  return section(
    'Vehicles removed from gridlock',
    paragraph(
      `Each is a × on the map${removals.length > rows.length ? `; these are the first ${rows.length} of ${removals.length}` : ''}.`,
    ),
    table(['time', 'junction', 'link', 'vehicle', 'vehicles locked'], rows),
  );
}

function routesSection(measured: Measured): Html {
  const rows = measured.routes.map(({ route, lengthM, freeTimeS, timeS }) => [
    route,
    formatNumber(lengthM / 1000, 2),
    formatNumber(freeTimeS),
    formatNumber(timeS),
  ]);
  return section(
    'Routes',
    row(table(['route', 'km', 'unhindered, s', 'in traffic, s'], rows), chart(routeChart(measured))),
  );
}

function subtitleOf({ startS, date, model }: Scenario, summary: Summary, measured: Measured): string {
  const warmUp =
    measured.startS > startS ? `, after a warm-up of ${formatDuration(measured.startS - startS)}` : '';
  return [
    `${formatDuration(measured.durationS)} from ${formatClock(measured.startS, date).replace('T', ' ')}${warmUp}`,
    `${formatNumber(summary.network.roadKm, 1)} km of road`,
    `${formatNumber(summary.network.signals)} signals`,
    `model ${model.id}`,
  ].join(' · ');
}

export function runReport(
  scenario: Scenario,
  simulation: Simulation,
  summary: Summary,
  measured: Measured,
): string {
  const { network, changes = [] } = scenario;
  const [worst, hasTime] = [worstOf(measured.junctions), measured.durationS > 0];
  const markers = [...removalMarkers(scenario, simulation), ...junctionMarkers(network, worst)];
  const notes = [...assumptionsOf(scenario), ...simulation.notices(), ...scenario.notices];
  return page(scenario.name, subtitleOf(scenario, summary, measured), [
    speedMap(network, measured.links, markers),
    !hasTime && paragraph('The run ended within its warm-up, so nothing was measured.'),
    worst.length > 0 &&
      section(
        'The junctions that cause most delay',
        junctionsTable(network, worst),
        blockedTable(network, worst),
      ),
    section(
      'The whole network',
      tripFigures(measured),
      travelFigures(measured),
      hasTime && row(networkCharts(measured).map(chart)),
    ),
    hasTime && section('Flows', flowMap(network, measured.links, measured.durationS)),
    hasTime && measured.routes.length > 0 && routesSection(measured),
    hasTime && runContours(scenario, simulation.roads, measured),
    simulation.removals().length > 0 && removalsSection(scenario, simulation),
    changes.length > 0 && section('Changes', list(changes.map(describeChange))),
    notes.length > 0 && section('What was assumed or left out', list(notes)),
  ]);
}
