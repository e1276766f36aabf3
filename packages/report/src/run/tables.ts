// The columns and rows of a run's tables.
import type { LinkInterval } from '@cellway/measures';
import type { LinkTotals, Simulation } from '@cellway/engine';
import type { TableColumns, Cells } from '@cellway/formats';
import { formatClock, KMH_PER_MS, round } from '@cellway/base';
import { createProjector } from '@cellway/network';

export interface Table {
  columns: TableColumns;
  rows: Iterable<Cells>;
}

export function rounded(value: number | null, decimals = 1): number | null {
  return value === null ? null : round(value, decimals);
}

export function meanSpeedKmh({ vehicleM, vehicleS }: LinkTotals, link: number): number | null {
  return vehicleS[link] > 0 ? round((KMH_PER_MS * vehicleM[link]) / vehicleS[link], 1) : null;
}

function* tripRows(simulation: Simulation): Iterable<Cells> {
  for (const trip of simulation.trips()) {
    const { vehicle, plannedS, departS, arriveS, state, type, stops } = trip;
    const driven = [trip.durationS, trip.timeLossS, trip.routeM].map((value) =>
      departS === null ? null : round(value, 1),
    );
    yield [vehicle, round(plannedS, 2), departS, arriveS, ...driven, state, type, stops];
  }
}

export function tripsTable(simulation: Simulation): Table {
  return {
    columns: {
      vehicle: 'text',
      planned_s: 'number',
      depart_s: 'number',
      arrive_s: 'number',
      duration_s: 'number',
      time_loss_s: 'number',
      route_m: 'number',
      state: 'text',
      type: 'text',
      stops: 'whole',
    },
    rows: tripRows(simulation),
  };
}

export function linksTable({ roads }: Simulation, totals: LinkTotals): Table {
  return {
    columns: { link: 'text', entered: 'whole', left: 'whole', mean_speed_kmh: 'number', name: 'text' },
    rows: roads.compiled.links.map(({ id, name }, i) => {
      return [id, totals.entered[i], totals.left[i], meanSpeedKmh(totals, i), name];
    }),
  };
}

export function detectorsTable(simulation: Simulation, date?: string): Table {
  return {
    columns: {
      detector: 'text',
      start: 'text',
      minutes: 'number',
      count: 'whole',
      speed_kmh: 'number',
      occupancy: 'number',
    },
    rows: simulation.detectorCounts().map(({ detector, startS, durationS, count, speedKmh, occupancy }) => {
      const [start, minutes] = [formatClock(startS, date), round(durationS / 60, 3)];
      return [detector, start, minutes, count, rounded(speedKmh), round(occupancy, 4)];
    }),
  };
}

export const LINK_INTERVAL_COLUMNS: TableColumns = {
  link: 'text',
  start: 'text',
  minutes: 'number',
  entered: 'whole',
  left: 'whole',
  flow_per_h: 'number',
  speed_kmh: 'number',
  density_per_lane_km: 'number',
  mean_queue_m: 'number',
  longest_queue_m: 'number',
};

/** Gives a function that makes an interval's row. */
export function linkIntervalRows(date?: string): (interval: LinkInterval) => Cells {
  let [startS, start] = [NaN, ''];
  return (one) => {
    if (one.startS !== startS) [startS, start] = [one.startS, formatClock(one.startS, date)];
    return [
      one.link,
      start,
      round(one.durationS / 60, 3),
      one.entered,
      one.left,
      round(one.flowPerH, 1),
      rounded(one.speedKmh),
      round(one.densityPerLaneKm, 2),
      round(one.meanQueueM, 1),
      one.longestQueueM,
    ];
  };
}

export const SIGNAL_EVENT_COLUMNS: TableColumns = {
  time_s: 'number',
  signal: 'text',
  phase: 'whole',
  event: 'text',
};

export const TRAJECTORY_COLUMNS: TableColumns = {
  time_s: 'number',
  vehicle: 'text',
  link: 'text',
  lane: 'whole',
  position_m: 'number',
  speed_ms: 'number',
  length_m: 'number',
  lon: 'number',
  lat: 'number',
};

/** Gives a function that makes the rows of the present step. */
export function trajectoryRows(simulation: Simulation): () => Cells[] {
  const { toLonLat } = createProjector(simulation.setup.network.projection);
  return () => {
    const frame = simulation.vehicles();
    const entries = Array.from({ length: frame.count }, (_, i) => i);
    const timeS = round(simulation.timeS, 2);
    return entries
      .sort((a, b) => frame.trip[a] - frame.trip[b])
      .map((i) => {
        const { link, lane } = frame.placeOf(frame.segment[i]);
        const measures = [frame.positionM[i], frame.speedMs[i], frame.lengthM[i]].map((one) => round(one, 2));
        const place = toLonLat(frame.locate(i).point).map((degrees) => round(degrees, 6));
        return [timeS, simulation.vehicleId(frame.trip[i]), link, lane, ...measures, ...place];
      });
  };
}
