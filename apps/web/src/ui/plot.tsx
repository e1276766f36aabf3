import { formatClock } from '@cellway/base';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { type Palette, palette } from './theme.ts';

export interface Series {
  /** Named series are listed under the plot. */
  name?: string;
  colour: string;
  mark: 'line' | 'dashes' | 'dots' | 'specks' | 'bars';
  x: ArrayLike<number>;
  /** NaN leaves a gap. */
  y: ArrayLike<number>;
}

interface Props {
  title: string;
  series: readonly Series[];
  xLabel?: string;
  /** x is in seconds from midnight. */
  isClock?: boolean;
  xRange?: [number, number];
  /** The y axis reaches at least this far. */
  yMax?: number;
  heightPx?: number;
}

const FONT = '11px Inter, system-ui, sans-serif';
const RADIUS_PX = { dots: 2.2, specks: 1.5 };
const CLOCK_TICKS_S = [60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400, 864_000];

function pathOf(plot: uPlot, { mark, x, y }: Series): uPlot.Series.Paths {
  const path = new Path2D();
  const [toX, toY] = ['x', 'y'].map((axis) => (value: number) => plot.valToPos(value, axis, true));
  const barPx = x.length > 1 ? 0.8 * (toX(x[1]) - toX(x[0])) : 0;
  for (let i = 0; i < x.length; i++) {
    const [px, py] = [toX(x[i]), toY(y[i])];
    if (!Number.isFinite(px + py)) continue;
    if (mark === 'bars') path.rect(px - barPx / 2, py, barPx, toY(0) - py);
    else if (mark === 'dots' || mark === 'specks') {
      path.moveTo(px, py);
      path.arc(px, py, RADIUS_PX[mark] * devicePixelRatio, 0, 2 * Math.PI);
    } else if (Number.isFinite(y[i - 1])) path.lineTo(px, py);
    else path.moveTo(px, py);
  }
  return mark === 'line' || mark === 'dashes' ? { stroke: path } : { fill: path };
}

function extent(columns: readonly ArrayLike<number>[]): [number, number] {
  let [low, high] = [0, 0];
  for (const column of columns) {
    for (let i = 0; i < column.length; i++) {
      if (Number.isFinite(column[i])) [low, high] = [Math.min(low, column[i]), Math.max(high, column[i])];
    }
  }
  return [low, high];
}

function optionsOf(now: () => Props, widthPx: number, colours: Palette): uPlot.Options {
  const { series, xLabel, isClock, heightPx = 120 } = now();
  const axis = { stroke: colours.muted, font: FONT, ticks: { show: false }, gap: 4 };
  const grid = { stroke: colours.grid, width: 1 };
  const range = (along: 'x' | 'y', least = 0): [number, number] => {
    const [low, high] = extent(now().series.map((one) => one[along]));
    return [1.08 * low, Math.max(1.08 * high, least) || 1];
  };
  const clock: uPlot.Axis = {
    incrs: CLOCK_TICKS_S,
    values: (_, ticks) => ticks.map((timeS) => formatClock(timeS).slice(0, -3)),
  };
  return {
    mode: 2,
    width: widthPx,
    height: heightPx,
    padding: [8, 17, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, range: () => now().xRange ?? range('x') },
      y: { range: () => range('y', now().yMax) },
    },
    axes: [
      { ...axis, grid, size: 20, label: xLabel, labelFont: FONT, labelSize: 16, ...(isClock && clock) },
      { ...axis, grid, size: 44, space: 24 },
    ],
    series: [
      {},
      ...series.map(({ colour, mark }, i): uPlot.Series => ({
        facets: [{ scale: 'x' }, { scale: 'y' }],
        stroke: colour,
        fill: mark === 'specks' ? `${colour}99` : colour,
        width: 1.6,
        dash: mark === 'dashes' ? [5 * devicePixelRatio, 4 * devicePixelRatio] : undefined,
        paths: (plot) => pathOf(plot, now().series[i] ?? { mark, x: [], y: [] }),
      })),
    ],
  };
}

/** The paths read the series themselves, so the plot is only told that there is something to draw. */
function standIn(series: readonly Series[]): uPlot.AlignedData {
  return [null, ...series.map(() => [[0], [0]])] as unknown as uPlot.AlignedData;
}

export function Plot(props: Props): JSX.Element {
  const { title, series, xLabel, heightPx = 120 } = props;
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | undefined>(undefined);
  const latest = useRef(props);
  latest.current = props;
  const colours = palette.value;
  const look = series.map(({ colour, mark }) => colour + mark).join();
  useLayoutEffect(() => {
    const element = holder.current!;
    const options = optionsOf(() => latest.current, element.clientWidth, colours);
    const made = (plot.current = new uPlot(options, standIn(series), element));
    const observer = new ResizeObserver(() => made.setSize({ width: element.clientWidth, height: heightPx }));
    observer.observe(element);
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [look, colours, xLabel, heightPx]);
  useLayoutEffect(() => plot.current?.setData(standIn(series)));
  return (
    <figure class="plot">
      <figcaption>{title}</figcaption>
      <div ref={holder} role="img" aria-label={title} style={{ height: `${heightPx}px` }} />
      <ul class="key">
        {series
          .filter(({ name }) => name)
          .map(({ name, colour, mark }) => (
            <li>
              <i class={mark} style={{ color: colour }} /> {name}
            </li>
          ))}
      </ul>
    </figure>
  );
}
