import type { Calibration, DetectorResult, FlowScore, Validation } from '@cellway/calibration';
import { Roads } from '@cellway/engine';
import { csvTable } from '@cellway/formats';
import { formatClock, formatNotice, KMH_PER_MS } from '@cellway/base';
import { groupBy } from '@cellway/network';
import { assumptionsOf, type Scenario } from '@cellway/scenario';
import {
  type Content,
  formatNumber,
  type Html,
  keyFigures,
  list,
  page,
  paragraph,
  row,
  section,
  table,
} from '../page/index.ts';
import { detectorContours } from '../run/speed-contours.ts';
import { gehMap, scatter, timeSeries } from './detector-figures.ts';
import { criteriaSection, percent, verdictBanner } from './verdict.ts';

type Result = Validation & Partial<Calibration>;

function headline({ fitted, heldOut, detectors, run }: Result): Html {
  return keyFigures([
    [percent(fitted.gehBelow5), `of ${fitted.detectors} fitted detectors have a GEH below 5`],
    [percent(heldOut.gehBelow5), `of ${heldOut.detectors} held-out detectors, which the fit never saw`],
    [formatNumber(detectors.filter(({ leftOut }) => leftOut).length), 'detectors left out'],
    [
      formatNumber(run.vehicles.demanded),
      `trips, of ${formatNumber((run.trips.meanRouteM ?? NaN) / 1000, 1)} km on average`,
    ],
    [
      formatNumber(run.vehicles.waiting),
      `still waiting to enter; ${formatNumber(run.vehicles.removed)} removed from gridlock`,
    ],
  ]);
}

function scores({ fitted, heldOut, folds }: Result): Html {
  const groups: [string, FlowScore | undefined][] = [
    ['Fitted', fitted],
    [folds && folds.rmsePerH === heldOut.rmsePerH ? '' : 'Held out', heldOut],
    ['Unseen in its fold', folds],
  ];
  const rows = groups.flatMap(([name, score]) =>
    !name || !score?.detectors
      ? []
      : [
          [
            name,
            score.detectors,
            percent(score.gehBelow5),
            percent(score.withinFlowBand),
            formatNumber(score.meanSqv, 2),
            formatNumber(score.rmsePerH),
            percent(score.relativeRmse),
            formatNumber(score.r2, 3),
            percent(score.totalRatio),
          ],
        ],
  );
  const header = [
    '',
    'Detectors',
    'GEH < 5',
    'In flow band',
    'Mean SQV',
    'RMSE, veh/h',
    'Relative RMSE',
    'R²',
    'Total, of measured',
  ];
  return section('Statistics', table(header, rows));
}

function pairs(heading: string, unit: string, named: Validation['screenlines']): Content {
  const rows = named.map(({ name, observed, simulated }) => [
    name,
    formatNumber(observed),
    formatNumber(simulated),
    observed > 0 ? percent(simulated / observed - 1) : '–',
  ]);
  return (
    rows.length > 0 &&
    section(heading, table(['Name', `Measured, ${unit}`, `Simulated, ${unit}`, 'Difference'], rows))
  );
}

function repairs({ repairs: all = [] }: Result): Content {
  const rows = [...groupBy(all, ({ detector, lanes }) => [`${lanes} ${detector}`]).values()].map((own) => [
    own[0].detector,
    [...new Set(own.flatMap(({ name }) => name ?? []))].join(', '),
    `${[...new Set(own.map(({ lanesBefore }) => lanesBefore))].join(' or ')} → ${own[0].lanes}`,
    own.map(({ link }) => link).join(', '),
  ]);
  const advice =
    'These counts could not pass on the map as it was. Check each against the street; to undo one, delete it from the changes in scenario.yaml.';
  return (
    rows.length > 0 &&
    section('Lanes added', paragraph(advice), table(['For detector', 'Street', 'Lanes', 'Links'], rows))
  );
}

function links({ network }: Scenario, { links: fitted = {} }: Result): Content {
  const rows = Object.entries(fitted).map(([id, { freeSpeedMs = NaN, slowdownProbability }]) => {
    const { name = '', speedLimitMs } = network.graph.getEdgeAttributes(id);
    return [
      id,
      name,
      formatNumber(speedLimitMs * KMH_PER_MS),
      formatNumber(freeSpeedMs * KMH_PER_MS),
      formatNumber(slowdownProbability, 2),
    ];
  });
  return (
    rows.length > 0 &&
    section(
      'Links fitted to measured speeds',
      table(['Link', 'Street', 'Limit, km/h', 'Free speed, km/h', 'Slow-down probability'], rows),
    )
  );
}

function caveats(
  scenario: Scenario,
  { detectors, contradictions, notices, retimedSignals }: Result,
): Content {
  const assumed = [
    ...contradictions.map((one) => `${one.detectors.join(' and ')} contradict each other: ${one.reason}.`),
    ...assumptionsOf(scenario),
    ...(retimedSignals ? ['The generated signal plans were timed for the fitted flows.'] : []),
    ...[...notices, ...scenario.notices].map(formatNotice),
  ];
  const rows = detectors.flatMap(({ id, link, leftOut, doubts }) =>
    leftOut || doubts.length > 0
      ? [[id, link ?? '', leftOut ? `Left out: ${leftOut}` : `Check: ${doubts.join('; ')}`]]
      : [],
  );
  return [
    rows.length > 0 && section('Detectors left out or in doubt', table(['Detector', 'Link', 'Reason'], rows)),
    assumed.length > 0 && section('What was assumed or left out', list(assumed)),
  ];
}

function detectorTable({ network }: Scenario, judged: readonly DetectorResult[]): Html {
  const columns: [string, (one: DetectorResult) => string][] = [
    ['Detector', ({ id }) => id],
    ['Street', ({ link }) => network.graph.getEdgeAttributes(link).name ?? link!],
    ['Group', ({ heldOut }) => (heldOut ? 'held out' : 'fitted')],
    ['Measured, veh/h', ({ observed }) => formatNumber(observed)],
    ['Routed', ({ routed }) => formatNumber(routed)],
    ['Simulated', ({ simulated }) => formatNumber(simulated)],
    ['GEH', ({ geh }) => formatNumber(geh, 1)],
    ['Measured, km/h', ({ observedSpeedKmh }) => formatNumber(observedSpeedKmh)],
    ['Simulated, km/h', ({ simulatedSpeedKmh }) => formatNumber(simulatedSpeedKmh)],
  ];
  const shown = columns.filter(([, cell]) => judged.some((one) => cell(one) !== '–'));
  const worstFirst = judged.toSorted((a, b) => b.geh! - a.geh!);
  return table(
    shown.map(([name]) => name),
    worstFirst.map((one) => shown.map(([, cell]) => cell(one))),
  );
}

function contours(scenario: Scenario, { fromS, toS }: Result, judged: readonly DetectorResult[]): Content {
  if (!scenario.measures?.routes?.length) return false;
  const period = { startS: fromS, durationS: toS - fromS };
  return detectorContours(scenario, new Roads(scenario.network, scenario.model), period, judged);
}

function report(scenario: Scenario, result: Result): string {
  const { date, fromS, toS, seeds, detectors, folds, repairs: repaired } = result;
  const judged = detectors.filter(({ leftOut }) => !leftOut);
  const period = `${formatClock(fromS, date).replace('T', ' ').slice(0, -3)} to ${formatClock(toS).slice(0, -3)}`;
  const runs = seeds.length > 1 ? `the mean of ${seeds.length} runs` : 'one run';
  const routed = repaired
    ? ' Routed is what the fitted trips send towards it, whether or not they get there.'
    : '';
  return page(
    `${repaired ? 'Calibration' : 'Validation'} of ${scenario.name}`,
    `${period} · ${runs} · model ${scenario.model.id}`,
    [
      verdictBanner(result),
      headline(result),
      row(gehMap(scenario.network, judged), scatter(judged, folds?.predictions)),
      criteriaSection(result),
      scores(result),
      pairs('Screenlines', 'veh/h', result.screenlines),
      pairs('Journey times', 's', result.journeyTimesS),
      contours(scenario, result, judged),
      repairs(result),
      links(scenario, result),
      caveats(scenario, result),
      section(
        'Detectors, worst first',
        paragraph(`Simulated is what passed the simulated detector in the period.${routed}`),
        detectorTable(scenario, judged),
      ),
      section(
        'Through the period',
        paragraph('Vehicles an hour: measured in black, simulated in colour.'),
        timeSeries(judged, result),
      ),
    ],
  );
}

/** The report of a validation or a calibration, and its figures. */
export function validationFiles(
  scenario: Scenario,
  result: Validation | Calibration,
): Record<string, string> {
  const header = [
    'detector',
    'link',
    'held_out',
    'observed',
    'simulated',
    'geh',
    'observed_speed_kmh',
    'simulated_speed_kmh',
    'left_out',
  ];
  const rows = result.detectors.map((one) => [
    one.id,
    one.link,
    one.heldOut,
    one.observed,
    one.simulated,
    one.geh,
    one.observedSpeedKmh,
    one.simulatedSpeedKmh,
    one.leftOut,
  ]);
  return {
    'report.html': report(scenario, result),
    'validation.json': `${JSON.stringify(result, null, 2)}\n`,
    'validation.csv': csvTable(header, rows),
  };
}
