import type { Measured, NetworkInterval } from '@cellway/measures';
import { formatClock } from '@cellway/base';
import type { Axis, Chart, Point } from '../charts/chart.ts';

const TICKS_S = [60, 120, 300, 600, 900, 1800, 3600, 7200, 14_400, 21_600, 43_200];
const MOST_TICKS = 6;
const SIZE = { widthPx: 400, heightPx: 280 };

export function timeAxis({ startS, durationS }: Pick<Measured, 'startS' | 'durationS'>): Axis {
  const tickStep =
    TICKS_S.find((stepS) => durationS / stepS <= MOST_TICKS) ?? 86_400 * Math.ceil(durationS / 500_000);
  return {
    min: startS,
    max: startS + durationS,
    tickStep,
    format: (timeS) => formatClock(timeS).slice(0, -3),
  };
}

export function networkCharts(measured: Measured): Chart[] {
  const { network } = measured;
  const overTime = (valueOf: (interval: NetworkInterval) => number | null): Point[] =>
    network.map((one) => [one.startS + one.durationS / 2, valueOf(one) ?? NaN]);
  const x = timeAxis(measured);
  return [
    {
      title: 'Vehicles',
      x,
      y: {},
      series: [
        { kind: 'line', name: 'driving', points: overTime((one) => one.driving) },
        { kind: 'line', name: 'waiting to enter', points: overTime((one) => one.waiting) },
      ],
      ...SIZE,
    },
    {
      title: 'Mean speed',
      x,
      y: { label: 'km/h' },
      series: [{ kind: 'line', points: overTime((one) => one.speedKmh) }],
      ...SIZE,
    },
    {
      title: 'Fundamental diagram, a point a minute',
      x: { label: 'vehicles per lane-km' },
      y: { label: 'vehicles an hour per lane' },
      series: [{ kind: 'scatter', points: network.map((one) => [one.densityPerLaneKm, one.flowPerLaneH]) }],
      ...SIZE,
    },
  ];
}

export function routeChart(measured: Measured): Chart {
  return {
    title: 'Travel time',
    x: timeAxis(measured),
    y: { label: 'minutes' },
    series: measured.routes.map(({ route }) => ({
      kind: 'line',
      name: route,
      points: measured.routeIntervals
        .filter((one) => one.route === route)
        .flatMap(({ startS, durationS, timeS }) =>
          [startS, startS + durationS].map((atS): Point => [atS, (timeS ?? NaN) / 60]),
        ),
    })),
  };
}
