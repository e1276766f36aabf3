import type { DetectorResult, Validation } from '@cellway/calibration';
import { formatClock } from '@cellway/base';
import { endDirection, junctionsOf, type Network, pointAlong, shapeLengthM } from '@cellway/network';
import type { Point, Series } from '../charts/chart.ts';
import { COLOURS } from '../charts/palette.ts';
import { chart, formatNumber, type Html, type Marker, markup, networkMap } from '../page/index.ts';

const GEH_BANDS = [
  { below: 5, label: 'GEH below 5', colour: COLOURS.blue },
  { below: 10, label: '5 to 10', colour: COLOURS.orange },
  { below: Infinity, label: '10 and more', colour: '#b2182b' },
];

/** A junction's detectors would hide each other, so each is drawn this share of the map back along its road. */
const SET_BACK_SHARE = 0.013;

/** The worst are drawn last, so that none hides under a good one. */
export function gehMap(network: Network, judged: readonly DetectorResult[]): Html {
  const [xs, ys] = (['x', 'y'] as const).map((axis) =>
    Float64Array.from(junctionsOf(network), (junction) => junction[axis]).sort(),
  );
  const backM = SET_BACK_SHARE * Math.max(xs.at(-1)! - xs[0], ys.at(-1)! - ys[0]);
  const markers = judged
    .toSorted((a, b) => Number(b.heldOut) - Number(a.heldOut) || a.geh! - b.geh!)
    .map(({ id, link, positionM, heldOut, observed, simulated, geh }): Marker => {
      const { shape, lengthM } = network.graph.getEdgeAttributes(link);
      const [[x, y], [east, north]] = [
        pointAlong(shape, (shapeLengthM(shape) * positionM!) / (lengthM || 1)),
        endDirection(shape),
      ];
      return {
        point: [x - backM * east, y - backM * north],
        colour: GEH_BANDS.find(({ below }) => geh! < below)!.colour,
        label: heldOut ? 'H' : undefined,
        title: `${id}: ${formatNumber(observed)} measured, ${formatNumber(simulated)} simulated, GEH ${formatNumber(geh, 1)}`,
      };
    });
  const caption = `Detectors by GEH${judged.some(({ heldOut }) => heldOut) ? '; H is held out' : ''}`;
  return networkMap(network, { caption, markers, markerKey: GEH_BANDS });
}

/** The simulated flow at which the GEH is 5, above or below the measured one. */
function edgeOfMatch(observed: number, side: number): number {
  return Math.max(observed + 6.25 + side * Math.sqrt(25 * observed + 6.25 * 6.25), 0);
}

export function scatter(
  judged: readonly DetectorResult[],
  folds: readonly { observed: number; simulated: number }[] = [],
): Html {
  const mostPerH = Math.max(...judged.map(({ observed }) => observed!), 10);
  const steps = Array.from({ length: 41 }, (_, i) => (mostPerH * i * i) / 1600);
  const edge = (side: number): Point[] => steps.map((perH) => [perH, edgeOfMatch(perH, side)]);
  const dots = (
    name: string,
    colour: string,
    own: readonly Pick<DetectorResult, 'observed' | 'simulated'>[],
  ): Series[] =>
    own.length === 0
      ? []
      : [
          {
            kind: 'scatter',
            name,
            colour,
            radiusPx: 3.5,
            opacity: 0.8,
            points: own.map((one) => [one.observed!, one.simulated!]),
          },
        ];
  return chart({
    title: 'Measured against simulated',
    x: { label: 'measured, veh/h' },
    y: { label: 'simulated, veh/h' },
    widthPx: 540,
    heightPx: 520,
    series: [
      {
        kind: 'line',
        name: 'GEH 5',
        colour: COLOURS.grey,
        dashed: true,
        points: [...edge(1), [NaN, NaN], ...edge(-1)],
      },
      ...dots('unseen in its fold', COLOURS.green, folds),
      ...dots(
        'fitted',
        COLOURS.blue,
        judged.filter(({ heldOut }) => !heldOut),
      ),
      ...dots(
        'held out',
        COLOURS.vermilion,
        judged.filter(({ heldOut }) => heldOut),
      ),
    ],
  });
}

function seriesChart({ id, heldOut, series }: DetectorResult, { fromS, toS }: Validation): Html {
  const steps = (side: 'observed' | 'simulated'): Point[] =>
    series.flatMap((one): Point[] =>
      [Math.max(one.startS, fromS), Math.min(one.startS + one.durationS, toS)].map((timeS) => [
        timeS,
        one[side] ?? NaN,
      ]),
    );
  const tickStep = [300, 900, 1800, 3600, 7200, 21_600].find((stepS) => (toS - fromS) / stepS <= 3) ?? 86_400;
  return chart({
    title: `${id}${heldOut ? ' (held out)' : ''}`,
    x: { min: fromS, max: toS, tickStep, format: (timeS) => formatClock(timeS).slice(0, -3) },
    y: {},
    widthPx: 270,
    heightPx: 180,
    series: [
      { kind: 'line', colour: COLOURS.black, points: steps('observed') },
      { kind: 'line', colour: heldOut ? COLOURS.vermilion : COLOURS.sky, points: steps('simulated') },
    ],
  });
}

export function timeSeries(judged: readonly DetectorResult[], result: Validation): Html {
  const charts = judged.filter(({ series }) => series.length > 0).map((one) => seriesChart(one, result));
  return markup`<div style="display:grid;grid-template-columns:repeat(auto-fill,minmax(250px,1fr));gap:8px">${charts}</div>`;
}
