import type { Summary } from '@cellway/engine';
import { countOf, formatClock, formatDuration } from '@cellway/base';
import type { NetworkSummary } from '@cellway/network';
import { formatNumber } from '@cellway/report';
import { assumptionsOf, type Scenario } from '@cellway/scenario';
import { formatTable } from './terminal.ts';

export function networkText({
  roadKm,
  links,
  signals,
  crossingSignals,
  drivingSide,
}: NetworkSummary): string {
  const crossings = crossingSignals > 0 ? ` and ${formatNumber(crossingSignals)} at crossings` : '';
  return `${formatNumber(roadKm, 1)} km of road, ${countOf(links, 'link')}, ${countOf(signals, 'signal')}${crossings}, driving on the ${drivingSide}`;
}

function vehiclesText({ vehicles, meanBacklogWaitS }: Summary): string {
  const { demanded, arrived, driving, waiting, unroutable, removed } = vehicles;
  const backlog = waiting > 0 ? ` (for ${formatNumber(meanBacklogWaitS)} s on average)` : '';
  const [due, ...parts] = [demanded, arrived, driving, waiting, unroutable, removed].map((count) =>
    formatNumber(count),
  );
  return `${due} due: ${parts[0]} arrived, ${parts[1]} driving, ${parts[2]} waiting to enter${backlog}, ${parts[3]} unroutable, ${parts[4]} removed`;
}

function tripsText({
  trips: { meanDurationS, meanRouteM, meanTimeLossS, meanDepartDelayS },
}: Summary): string {
  if (meanRouteM === null) return 'none has finished';
  const [duration, loss, wait] = [meanDurationS, meanTimeLossS, meanDepartDelayS].map((timeS) =>
    formatNumber(timeS, 1),
  );
  return `${duration} s for ${formatNumber(meanRouteM / 1000, 2)} km, of which ${loss} s lost; ${wait} s to enter`;
}

function brakingRows({ emergencyStops }: Summary): string[][] {
  if (!emergencyStops) return [];
  return [['braking', `${countOf(emergencyStops, 'emergency stop')}, harder than drivers brake by choice`]];
}

export function summaryText(scenario: Scenario, summary: Summary, endS: number): string {
  const { vehicleUpdates, loadS, stepS, threads } = summary.performance;
  const rate = stepS > 0 ? `, ${formatNumber(vehicleUpdates / stepS / 1e6, 1)} million updates a second` : '';
  const rows = [
    ['network', networkText(summary.network)],
    ['vehicles', vehiclesText(summary)],
    ['mean trip', tripsText(summary)],
    ['mean delay', `${formatNumber(summary.meanDelayS, 1)} s, unfinished trips included`],
    ...brakingRows(summary),
    [
      'time taken',
      `loaded in ${formatNumber(loadS, 1)} s, simulated in ${formatNumber(stepS, 1)} s${rate}${threads > 1 ? ` on ${threads} threads` : ''}`,
    ],
  ];
  const heading = `${scenario.name}: ${formatDuration(endS - scenario.startS)} from ${formatClock(scenario.startS, scenario.date)}`;
  return [heading, formatTable(rows), ...assumptionsOf(scenario)].join('\n');
}
