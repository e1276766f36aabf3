// The tables of what was measured after the warm-up.
import type { JunctionMeasures, Measured, MovementMeasures, Travel } from '@cellway/measures';
import type { TableColumns, Cells } from '@cellway/formats';
import { formatClock, round, SECONDS_PER_HOUR } from '@cellway/base';
import { createProjector, junctionName, type Network } from '@cellway/network';
import { rounded, type Table } from './tables.ts';

const SERVICE_COLUMNS: TableColumns = {
  vehicles: 'whole',
  delay_s: 'number',
  total_delay_h: 'number',
  queue_95_m: 'number',
  level_of_service: 'text',
};

function serviceCells(service: JunctionMeasures | MovementMeasures): Cells {
  const { vehicles, delayS, totalDelayS, queue95M, level } = service;
  return [vehicles, rounded(delayS), round(totalDelayS / SECONDS_PER_HOUR, 3), queue95M, level];
}

export function junctionsTable(network: Network, { junctions }: Measured): Table {
  const { toLonLat } = createProjector(network.projection);
  return {
    columns: {
      junction: 'text',
      name: 'text',
      control: 'text',
      ...SERVICE_COLUMNS,
      lon: 'number',
      lat: 'number',
      caused_delay_h: 'number',
      blocks: 'text',
      density_per_lane_km: 'number',
    },
    rows: junctions.map((one) => {
      const { x, y } = network.graph.getNodeAttributes(one.junction);
      const place = toLonLat([x, y]).map((degrees) => round(degrees, 6));
      const causes = [
        round(one.causedDelayS / SECONDS_PER_HOUR, 3),
        one.blocks.map(({ junction }) => junction).join(' '),
      ];
      return [
        one.junction,
        junctionName(network, one.junction),
        one.control,
        ...serviceCells(one),
        ...place,
        ...causes,
        rounded(one.densityPerLaneKm ?? null),
      ];
    }),
  };
}

function* movementRows({ junctions }: Measured): Iterable<Cells> {
  for (const { junction, movements } of junctions) {
    for (const one of movements)
      yield [junction, one.fromLink, one.toLink, one.turn, ...serviceCells(one), round(one.approachM, 1)];
  }
}

export function movementsTable(measured: Measured): Table {
  return {
    columns: {
      junction: 'text',
      from_link: 'text',
      to_link: 'text',
      turn: 'text',
      ...SERVICE_COLUMNS,
      approach_m: 'number',
    },
    rows: movementRows(measured),
  };
}

export function routesTable({ routeIntervals }: Measured, date?: string): Table {
  return {
    columns: {
      route: 'text',
      start: 'text',
      minutes: 'number',
      length_m: 'number',
      free_time_s: 'number',
      time_s: 'number',
    },
    rows: routeIntervals.map(({ route, startS, durationS, lengthM, freeTimeS, timeS }) => {
      const figures = [lengthM, freeTimeS, timeS].map((value) => rounded(value));
      return [route, formatClock(startS, date), round(durationS / 60, 3), ...figures];
    }),
  };
}

export function networkTable({ network }: Measured, date?: string): Table {
  return {
    columns: {
      start: 'text',
      minutes: 'number',
      driving: 'number',
      waiting: 'whole',
      arrived: 'whole',
      density_per_lane_km: 'number',
      flow_per_lane_h: 'number',
      speed_kmh: 'number',
      vehicle_km: 'number',
      vehicle_hours: 'number',
      fuel_l: 'number',
      co2_kg: 'number',
    },
    rows: network.map((one) => [
      formatClock(one.startS, date),
      round(one.durationS / 60, 3),
      round(one.driving, 1),
      one.waiting,
      one.arrived,
      round(one.densityPerLaneKm, 3),
      round(one.flowPerLaneH, 1),
      rounded(one.speedKmh),
      ...[one.vehicleKm, one.vehicleHours, one.fuelL, one.co2Kg].map((value) => round(value, 3)),
    ]),
  };
}

export function totalsJson({ startS, durationS, travel, trips }: Measured, date?: string): string {
  const sums = Object.keys(travel).map((key) => [key, rounded(travel[key as keyof Travel], 2)]);
  const totals = { start: formatClock(startS, date), durationS, travel: Object.fromEntries(sums), ...trips };
  return `${JSON.stringify(totals, null, 2)}\n`;
}
