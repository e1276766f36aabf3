import { round } from '@cellway/base';
import { bin, extent } from 'd3-array';
import type { Frame } from './axes.ts';
import type { AreaSeries, BarSeries, LineSeries, Point, ScatterSeries, Series } from './chart.ts';
import { element, INK } from './svg.ts';

export const DASHES = '5 3';
const BAR_WIDTH = 0.8;

const isDrawable = ([x, y]: Point): boolean => Number.isFinite(x) && Number.isFinite(y);
const place = (frame: Frame, [x, y]: Point): string => `${round(frame.xPx(x), 1)} ${round(frame.yPx(y), 1)}`;

function pathThrough(points: readonly Point[], frame: Frame): string {
  const steps = points.map((point, n) => {
    if (!isDrawable(point)) return '';
    // `h0` leaves a dot where a point has no neighbour.
    return n > 0 && isDrawable(points[n - 1]) ? `L${place(frame, point)}` : `M${place(frame, point)}h0`;
  });
  return steps.join('');
}

function drawArea({ points, colour }: AreaSeries, frame: Frame): string {
  return element('path', { d: pathThrough(points, frame), fill: colour });
}

function drawLine({ points, dashed, colour, widthPx }: LineSeries, frame: Frame): string {
  return element('path', {
    d: pathThrough(points, frame),
    fill: 'none',
    stroke: colour,
    'stroke-width': widthPx ?? (dashed ? 1.3 : 1.8),
    'stroke-linejoin': 'round',
    'stroke-linecap': dashed || widthPx ? undefined : 'round',
    'stroke-dasharray': dashed ? DASHES : undefined,
  });
}

/** One path of round dots, which keeps a large scatter small. */
function drawScatter({ points, radiusPx = 2.5, opacity, colour }: ScatterSeries, frame: Frame): string {
  const dots = new Set(points.filter(isDrawable).map((point) => `M${place(frame, point)}h0`));
  const style = { stroke: colour, 'stroke-width': 2 * radiusPx, 'stroke-linecap': 'round', opacity };
  return element('path', { d: [...dots].join(''), ...style });
}

function drawBars(series: BarSeries, { xPx, yPx }: Frame, group: readonly Series[]): string {
  const room = series.width ?? BAR_WIDTH;
  const own = room / group.length;
  const bars = series.points.map(([x, y], n) => {
    if (!isDrawable([x, y])) return '';
    const from = x - room / 2 + own * group.indexOf(series);
    const box = {
      x: xPx(from),
      y: yPx(Math.max(y, 0)),
      width: xPx(own) - xPx(0),
      height: Math.abs(yPx(y) - yPx(0)),
    };
    const bar = element('rect', { ...box, fill: series.colour, stroke: '#ffffff', 'stroke-width': 0.5 });
    const interval = series.intervals?.[n];
    if (!interval?.every(Number.isFinite)) return bar;
    const [middle, low, high] = [xPx(from + own / 2), ...interval.map(yPx)].map((px) => round(px, 1));
    return (
      bar + element('path', { d: `M${middle - 4} ${low}h8m-4 0V${high}m-4 0h8`, stroke: INK, fill: 'none' })
    );
  });
  return bars.join('');
}

export function drawSeries(all: readonly Series[], frame: Frame): string {
  const bars = all.filter((series) => series.kind === 'bars');
  const draw = (series: Series): string => {
    if (series.kind === 'bars') return drawBars(series, frame, bars);
    if (series.kind === 'area') return drawArea(series, frame);
    return series.kind === 'line' ? drawLine(series, frame) : drawScatter(series, frame);
  };
  return all.map(draw).join('');
}

/** The points that the axes must take in. */
export function reachOf(series: Series): readonly Point[] {
  if (series.kind !== 'bars') return series.points;
  const half = (series.width ?? BAR_WIDTH) / 2;
  return series.points.flatMap(([x, y], n) =>
    [y, ...(series.intervals?.[n] ?? [])].flatMap((height): Point[] => [
      [x - half, height],
      [x + half, height],
    ]),
  );
}

/** Counts the finite values in about `binCount` bins of one round width. */
export function histogram(values: Iterable<number>, binCount = 20): BarSeries {
  const finite = [...values].filter(Number.isFinite);
  const [lowest = 0, highest = 0] = extent(finite);
  if (lowest === highest) return { kind: 'bars', points: [[lowest, finite.length]], width: 1 };
  const bins = bin().thresholds(binCount)(finite);
  const width = Math.max(...bins.map(({ x0 = 0, x1 = 0 }) => x1 - x0));
  return { kind: 'bars', points: bins.map(({ x0 = 0, length }) => [x0 + width / 2, length]), width };
}
