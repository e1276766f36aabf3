// The lab's plots. Densities and flows are per lane, in cells and steps.
import { csvTable } from '@cellway/formats';
import { type Distribution, inRealUnits, type LiveRoad, type Reading } from '@cellway/lab';
import { configureRule } from '@cellway/lattice';
import type { JSX } from 'preact';
import { figure } from '../ui/format.ts';
import { Plot, type Series } from '../ui/plot.tsx';
import { palette } from '../ui/theme.ts';
import { DURATIONS } from './batch.ts';
import type { Lab } from './lab.ts';
import { useTheory } from './theory.ts';

export const TITLES: Record<keyof Reading, string> = {
  flow: 'Flow, vehicles a step',
  density: 'Density, vehicles a cell',
  meanSpeed: 'Speed, cells a step',
};
const SHOWN_PERIODS = 60;

export function detectorLog({ detectors, globalDetector, firstStep, traffic }: LiveRoad): string {
  const rows = [...detectors, globalDetector].flatMap((detector, i) =>
    detector.readings.map((reading, period) => [
      detector === globalDetector ? 'global' : i + 1,
      firstStep + (period + 1) * detector.period,
      ...[reading.density, reading.flow, reading.meanSpeed],
      ...Object.values(inRealUnits(reading, traffic.scale)),
    ]),
  );
  return csvTable(
    'detector,end_step,density,flow,mean_speed,density_per_km,flow_per_h,speed_kmh'.split(','),
    rows,
  );
}

export function DetectorPlots({ lab }: { lab: Lab }): JSX.Element {
  void lab.plotted.value;
  const { detectors, globalDetector, firstStep } = lab.road;
  const { period, readings } = globalDetector;
  const first = Math.max(readings.length - SHOWN_PERIODS, 0);
  const stepAfter = (periods: number): number => firstStep + periods * period;
  const seriesOf = (of: keyof Reading): Series[] =>
    detectors.map((detector, i) => {
      const shown = detector.readings.slice(first);
      return {
        name: of === 'flow' ? `detector ${i + 1}` : undefined,
        mark: 'line',
        colour: palette.value.series[i],
        x: shown.map((_, n) => stepAfter(first + n + 1)),
        y: shown.map((reading) => reading[of]),
      };
    });
  return (
    <div class="plots">
      {(['flow', 'density', 'meanSpeed'] as const).map((of) => (
        <Plot
          title={TITLES[of]}
          xLabel="Step"
          heightPx={140}
          xRange={[stepAfter(first), stepAfter(first + SHOWN_PERIODS)]}
          series={seriesOf(of)}
        />
      ))}
    </div>
  );
}

export function Diagrams({ lab }: { lab: Lab }): JSX.Element {
  void lab.plotted.value;
  const [setup, { series: colours, ink }] = [lab.setup.value, palette.value];
  const { lengthCells, vehiclesPerCell = 1, vmax } = configureRule(setup.model, setup.settings);
  const swept = lab.batch.swept.value;
  const layers: (Omit<Series, 'x' | 'y'> & { readings: Reading[] })[] = [
    { name: 'local', mark: 'specks', colour: colours[0], readings: lab.points.local },
    { name: 'global', mark: 'dots', colour: ink, readings: lab.points.global },
    ...(swept.length > 0
      ? [{ name: 'sweep', mark: 'line' as const, colour: colours[1], readings: swept }]
      : []),
    ...useTheory(setup).map((curve, i) => ({ ...curve, mark: 'dashes' as const, colour: colours[2 + i] })),
  ];
  const diagram = (x: keyof Reading, y: keyof Reading): JSX.Element => (
    <Plot
      title={TITLES[y]}
      xLabel={TITLES[x]}
      heightPx={200}
      xRange={x === 'density' ? [0, vehiclesPerCell / lengthCells] : undefined}
      yMax={y === 'meanSpeed' ? vmax : undefined}
      series={layers.map(({ readings, name, ...look }) => ({
        ...look,
        name: y === 'flow' ? name : undefined,
        x: readings.map((reading) => reading[x]),
        y: readings.map((reading) => reading[y]),
      }))}
    />
  );
  return (
    <div class="plots">
      {diagram('density', 'flow')}
      {diagram('density', 'meanSpeed')}
      {diagram('flow', 'meanSpeed')}
    </div>
  );
}

export function Statistics({ lab }: { lab: Lab }): JSX.Element {
  const [histograms, order] = [lab.batch.histograms.value, lab.batch.order.value];
  const colour = palette.value.series[0];
  const method = `A one-lane ring of this model, over ${figure(DURATIONS.steps)} steps after ${figure(DURATIONS.warmup)} of warm-up.`;
  if (!histograms) return <p class="hint">{method}</p>;
  const bars = (xLabel: string, { binWidth, shares, beyond }: Distribution): JSX.Element => (
    <Plot
      title={`Share at density ${histograms.density}${beyond >= 0.005 ? `; ${figure(100 * beyond)}% lie beyond` : ''}`}
      xLabel={xLabel}
      heightPx={150}
      xRange={[-binWidth, shares.length * binWidth]}
      series={[{ mark: 'bars', colour, x: shares.map((_, bin) => bin * binWidth), y: shares }]}
    />
  );
  const curve = (title: string, of: 'neighbours' | 'correlation' | 'inhomogeneity'): JSX.Element => (
    <Plot
      title={title}
      xLabel="Density, share of a full ring"
      heightPx={150}
      xRange={[0, 1]}
      series={[
        { mark: 'line', colour, x: order.map(({ density }) => density), y: order.map((point) => point[of]) },
      ]}
    />
  );
  return (
    <>
      <div class="plots">
        {bars(TITLES.meanSpeed, histograms.speed)}
        {bars('Gap, cells', histograms.gap)}
        {bars('Time gap, steps', histograms.timeGap)}
        {curve('Nearest neighbours', 'neighbours')}
        {curve('Correlation, a cell and a step apart', 'correlation')}
        {curve('Inhomogeneity', 'inhomogeneity')}
      </div>
      <p class="hint">{method}</p>
    </>
  );
}
