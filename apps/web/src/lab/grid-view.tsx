import { type Grid, Way } from '@cellway/lab';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Canvas, type Paint } from '../ui/canvas.tsx';
import { rgbOf } from '../ui/colour.ts';
import { Plot } from '../ui/plot.tsx';
import { palette } from '../ui/theme.ts';
import { BatchButton, Card } from './card.tsx';
import type { Lab } from './lab.ts';
import { TITLES } from './plots.tsx';
import { pictureOf } from './shades.ts';

const enum Shade {
  Block,
  Street,
  East,
  North,
}

function streetsOf(grid: Grid): Uint8Array {
  const { side } = grid;
  return new Uint8Array(side * side).map((_, i) =>
    grid.isStreet(i % side, side - 1 - Math.floor(i / side)) ? Shade.Street : Shade.Block,
  );
}

function GridPicture({ lab, grid }: { lab: Lab; grid: Grid }): JSX.Element {
  void lab.frame.value;
  const streets = useMemo(() => streetsOf(grid), [grid]);
  const { land, asphalt, series } = palette.value;
  const paint: Paint = (context, widthPx, heightPx) => {
    const [shades, { side }] = [streets.slice(), grid];
    grid.forEachVehicle(
      (x, y, way) => (shades[(side - 1 - y) * side + x] = way === Way.East ? Shade.East : Shade.North),
    );
    context.imageSmoothingEnabled = side > widthPx * devicePixelRatio;
    context.drawImage(
      pictureOf(shades, side, [land, asphalt, series[1], series[0]].map(rgbOf)),
      0,
      0,
      widthPx,
      heightPx,
    );
  };
  return (
    <>
      <Canvas label="The grid and its vehicles" class="torus" paint={paint} />
      <ul class="key">
        <li>
          <i class="dots" style={{ color: series[1] }} /> along a row
        </li>
        <li>
          <i class="dots" style={{ color: series[0] }} /> along a column
        </li>
      </ul>
    </>
  );
}

function GridPlots({ lab }: { lab: Lab }): JSX.Element {
  void lab.plotted.value;
  const [readings, swept, { series }] = [lab.gridReadings, lab.batch.swept.value, palette.value];
  const steps = readings.map(({ step }) => step);
  const sweep = (of: 'flow' | 'meanSpeed'): JSX.Element => (
    <Plot
      title={`${TITLES[of]}, from the sweep`}
      xLabel={TITLES.density}
      heightPx={160}
      xRange={[0, 1]}
      series={[
        {
          mark: 'dots',
          colour: series[1],
          x: swept.map(({ density }) => density),
          y: swept.map((reading) => reading[of]),
        },
      ]}
    />
  );
  return (
    <>
      <Plot
        title={TITLES.meanSpeed}
        xLabel="Step"
        heightPx={160}
        xRange={[steps[0] ?? 0, Math.max(steps.at(-1) ?? 0, 200)]}
        series={[
          { mark: 'line', colour: series[0], x: steps, y: readings.map(({ meanSpeed }) => meanSpeed) },
        ]}
      />
      {sweep('meanSpeed')}
      {sweep('flow')}
    </>
  );
}

export function GridView({ lab, grid }: { lab: Lab; grid: Grid }): JSX.Element {
  return (
    <>
      <Card lab={lab} id="grid" title="Grid">
        <GridPicture lab={lab} grid={grid} />
      </Card>
      <Card
        lab={lab}
        id="speeds"
        title="Measurements"
        actions={<BatchButton lab={lab} task="sweep" label="Sweep the density" />}
      >
        <GridPlots lab={lab} />
      </Card>
    </>
  );
}
