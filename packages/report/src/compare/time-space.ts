import type { Trace, TracedLight } from '@cellway/experiments';
import { formatClock } from '@cellway/base';
import type { Chart, Point, Series } from '../charts/chart.ts';
import { COLOURS } from '../charts/palette.ts';
import { greenBand } from './green-bands.ts';

const BREAK: Point = [NaN, NaN];
const LIGHT_PX = 4;

function bandOutlines(lights: readonly TracedLight[]): Point[] {
  const edge = (timeS: number): Point[] =>
    lights.map(({ freeTimeS, atM }) => [timeS + freeTimeS - lights[0].freeTimeS, atM]);
  return greenBand(lights).flatMap(([fromS, toS]) => [...edge(fromS), ...edge(toS).reverse(), BREAK]);
}

/** The points between two others at an even speed add nothing to a line. */
function corners(path: readonly Point[]): Point[] {
  return path.filter(
    ([, atM], n) =>
      n === 0 || n === path.length - 1 || Math.abs(path[n - 1][1] + path[n + 1][1] - 2 * atM) > 0.2,
  );
}

export function timeSpaceChart(title: string, { fromS, toS, lengthM, lights, paths }: Trace): Chart {
  const bar = (spanS: readonly number[], atM: number): Point[] => [[spanS[0], atM], [spanS[1], atM], BREAK];
  const reds = lights.flatMap(({ atM }) => bar([fromS, toS], atM));
  const greens = lights.flatMap(({ atM, greensS }) => greensS.flatMap((spanS) => bar(spanS, atM)));
  const toNext = lights.slice(1).flatMap((light, n) => bandOutlines([lights[n], light]));
  const bands: Series[] = [
    { kind: 'area', name: 'band to the next light', colour: '#d9f2e7', points: toNext },
    { kind: 'area', name: 'through all', colour: '#8fd9bb', points: bandOutlines(lights) },
  ];
  return {
    title,
    widthPx: 540,
    heightPx: 400,
    x: {
      label: 'time',
      min: fromS,
      max: toS,
      tickStep: 60,
      format: (timeS) => formatClock(timeS).slice(0, -3),
    },
    y: { label: 'distance (m)', min: 0, max: lengthM },
    series: [
      ...bands.slice(0, Math.max(lights.length - 1, 0)),
      {
        kind: 'line',
        colour: '#39434f',
        widthPx: 0.5,
        points: paths.flatMap((path) => [...corners(path), BREAK]),
      },
      { kind: 'line', name: 'red or amber', colour: COLOURS.vermilion, widthPx: LIGHT_PX, points: reds },
      { kind: 'line', name: 'green', colour: COLOURS.green, widthPx: LIGHT_PX, points: greens },
    ],
  };
}
