// Speed over place and time along named routes: as simulated, and as detectors saw it.
import { KMH_PER_MS } from '@cellway/base';
import type { Roads } from '@cellway/engine';
import { type Measured, routeLine, type SpeedContour } from '@cellway/measures';
import type { DetectorRecord, Scenario } from '@cellway/scenario';
import { chart, type Html, paragraph, row, section } from '../page/index.ts';
import { timeAxis } from './charts.ts';

/** From standing to free, as on the map of speeds. */
const SPEED_COLOURS = ['#7f0d1e', '#d6402b', '#f0a43a', '#f3e79b', '#8fc1e3', '#2f74b5'];
const GRID = { columns: 360, rows: 200 };
/** A detector stands for the road up to this far from it. */
const FARTHEST_M = 1000;

type Period = Pick<Measured, 'startS' | 'durationS'>;
type SpeedAt = (alongM: number, timeS: number) => number | null | undefined;

/** A detector's place and what it saw. */
export interface Station extends Pick<DetectorRecord, 'link' | 'series'> {
  positionM: number | null;
}

/** What the plots of one route share. */
interface Plot {
  route: string;
  lengthM: number;
  topKmh: number;
  period: Period;
  stations: (Station & { alongM: number })[];
}

function covering<One extends Period>(intervals: readonly One[], timeS: number): One | undefined {
  return intervals.find(({ startS, durationS }) => timeS >= startS && timeS < startS + durationS);
}

function contourChart({ route, lengthM, topKmh, period }: Plot, what: string, speedAt: SpeedAt): Html {
  const { columns, rows } = GRID;
  const values = new Float32Array(columns * rows).map((_, at) => {
    const alongM = (lengthM * (Math.floor(at / columns) + 0.5)) / rows;
    return speedAt(alongM, period.startS + (period.durationS * ((at % columns) + 0.5)) / columns) ?? NaN;
  });
  return chart({
    title: `${route}: ${what}`,
    x: timeAxis(period),
    y: { label: 'km along the route', min: 0, max: lengthM / 1000 },
    series: [],
    heatmap: { columns, rows, values, colours: SPEED_COLOURS, key: { label: 'km/h', max: topKmh } },
    widthPx: 550,
    heightPx: 380,
  });
}

function simulatedSpeeds({ lengthM, intervals }: SpeedContour): SpeedAt {
  return (alongM, timeS) => {
    const speedsKmh = covering(intervals, timeS)?.speedsKmh;
    return speedsKmh?.[Math.floor((speedsKmh.length * alongM) / lengthM)];
  };
}

function stationSpeeds({ stations }: Plot, side: 'observedSpeedKmh' | 'simulatedSpeedKmh'): SpeedAt {
  return (alongM, timeS) => {
    const offM = (station: Plot['stations'][number]): number => Math.abs(station.alongM - alongM);
    const nearest = stations.reduce((best, other) => (offM(other) < offM(best) ? other : best));
    return offM(nearest) <= FARTHEST_M ? covering(nearest.series, timeS)?.[side] : null;
  };
}

function hasSpeeds({ series }: Station, period: Period): boolean {
  return series.some(
    ({ startS, durationS, observedSpeedKmh }) =>
      typeof observedSpeedKmh === 'number' &&
      startS < period.startS + period.durationS &&
      startS + durationS > period.startS,
  );
}

/** One for each of the scenario's routes, in their order. */
function plotsOf(scenario: Scenario, roads: Roads, period: Period, all: readonly Station[]): Plot[] {
  const { links } = roads.compiled;
  const timed = all.filter((station) => hasSpeeds(station, period));
  return (scenario.measures?.routes ?? []).map((route) => {
    const line = routeLine(roads, route);
    const stations = line.links.flatMap(({ link, startM }) =>
      timed
        .filter((station) => station.link === links[link].id && station.positionM !== null)
        .map((station) => ({ ...station, alongM: startM + station.positionM! })),
    );
    const topKmh = Math.round(
      KMH_PER_MS * Math.max(...line.links.map(({ link }) => links[link].speedLimitMs)),
    );
    return { route: route.name, lengthM: line.lengthM, topKmh, period, stations };
  });
}

function contoursSection(rows: readonly Html[]): Html | false {
  const reading =
    'Traffic drives up the picture, so a jam that grows against it leans down to the right. White has no reading.';
  return rows.length > 0 && section('Speed along the routes', paragraph(reading), rows);
}

function calibratedStations({ calibration, detectors }: Scenario): Station[] {
  return (calibration?.detectors ?? []).flatMap(({ id, series }) =>
    detectors.filter((one) => one.id === id).map(({ link, positionM }) => ({ link, positionM, series })),
  );
}

/** A run's contours, beside the speeds of the counts that its scenario was calibrated to. */
export function runContours(scenario: Scenario, roads: Roads, measured: Measured): Html | false {
  const plots = plotsOf(scenario, roads, measured, calibratedStations(scenario));
  return contoursSection(
    measured.contours.flatMap((contour, i) => {
      const plot = plots.at(i);
      if (!plot) return [];
      return row(
        contourChart(plot, 'simulated', simulatedSpeeds(contour)),
        plot.stations.length > 0 && contourChart(plot, 'measured', stationSpeeds(plot, 'observedSpeedKmh')),
      );
    }),
  );
}

/** Both sides as the detectors saw them, for the routes that pass one with speeds. */
export function detectorContours(
  scenario: Scenario,
  roads: Roads,
  period: Period,
  stations: readonly Station[],
): Html | false {
  return contoursSection(
    plotsOf(scenario, roads, period, stations)
      .filter((plot) => plot.stations.length > 0)
      .map((plot) =>
        row(
          contourChart(plot, 'simulated at the detectors', stationSpeeds(plot, 'simulatedSpeedKmh')),
          contourChart(plot, 'measured', stationSpeeds(plot, 'observedSpeedKmh')),
        ),
      ),
  );
}
