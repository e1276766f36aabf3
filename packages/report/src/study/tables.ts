// A study's figures as flat tables, for CSV files and the workbook.
import { round } from '@cellway/base';
import type { Service, StudiedJunction, StudiedMovement, StudiedPhase, Study } from '@cellway/experiments';
import type { CsvCell } from '@cellway/formats';
import { clock, controlText, latest, lengthIn, lengthUnit, sideBySide, type StudyUnits } from './words.ts';

type Columns<Row> = Record<string, (row: Row) => CsvCell>;

const SERVICE: Columns<Service> = {
  demand_per_h: (row) => row.demandPerH,
  served_per_h: (row) => row.servedPerH,
  delay_s: (row) => row.delayS,
  delay_low_s: (row) => row.delayLowS,
  delay_high_s: (row) => row.delayHighS,
  level: (row) => row.level,
  peak_delay_s: (row) => row.peakDelayS,
  peak_level: (row) => row.peakLevel,
  change_s: (row) => row.changeS?.mean,
  worse: (row) => (row.changeS ? row.worse : null),
};

const PHASE: Columns<StudiedPhase> = {
  phase: (row) => row.number,
  mean_green_s: (row) => row.meanGreenS,
  shortest_green_s: (row) => row.shortestGreenS,
  longest_green_s: (row) => row.longestGreenS,
  greens_per_h: (row) => row.greensPerH,
  gap_out_share: (row) => row.gapOutShare,
  max_out_share: (row) => row.maxOutShare,
  force_off_share: (row) => row.forceOffShare,
};

function movementColumns(units: StudyUnits): Columns<StudiedMovement> {
  const unit = lengthUnit(units);
  return {
    movement: (row) => row.name,
    control: (row) => row.control,
    lanes: (row) => row.lanes.length,
    ...SERVICE,
    formula_delay_s: (row) => row.formulaDelayS,
    capacity_per_h: (row) => row.capacityPerH && round(row.capacityPerH, 0),
    volume_to_capacity: (row) => row.volumeToCapacity,
    [`queue_mean_${unit}`]: (row) => lengthIn(units, row.queueMeanM),
    [`queue_95_${unit}`]: (row) => lengthIn(units, row.queue95M),
    [`storage_${unit}`]: (row) => lengthIn(units, row.storageM),
    overflow_share: (row) => row.overflowShare,
    blocked_share: (row) => row.blockedShare,
  };
}

function tableOf<Row>(
  study: Study,
  columns: Columns<Row>,
  rowsOf: (junction: StudiedJunction) => Row[],
): CsvCell[][] {
  const rows = study.cases.flatMap(({ name, junctions }) =>
    junctions.flatMap((junction) =>
      rowsOf(junction).map((row) => [
        name,
        junction.id,
        junction.name,
        ...Object.values(columns).map((read) => read(row)),
      ]),
    ),
  );
  return [['case', 'junction', 'name', ...Object.keys(columns)], ...rows];
}

/** By name, each with its header first. */
export function studyTables(study: Study, units: StudyUnits): Record<string, CsvCell[][]> {
  const junction: Columns<StudiedJunction> = {
    control: controlText,
    predicted: (row) => row.predicted,
    ...SERVICE,
    peak_from: (row) => clock(row.peakFromS),
    peak_hour_factor: (row) => row.peakHourFactor,
    heavy_share: (row) => row.heavyShare,
  };
  return {
    junctions: tableOf(study, junction, (row) => [row]),
    approaches: tableOf<StudiedJunction['approaches'][number]>(
      study,
      { approach: (row) => row.name, street: (row) => row.street, ...SERVICE },
      (row) => row.approaches,
    ),
    movements: tableOf(study, movementColumns(units), (row) => row.movements),
    phases: tableOf(study, PHASE, (row) => row.phases ?? []),
  };
}

/** A row for each movement, with the main figures of every case. */
export function casesTable(study: Study, units: StudyUnits): CsvCell[][] {
  const columns = movementColumns(units);
  const shown = [
    'demand_per_h',
    'volume_to_capacity',
    'delay_s',
    'level',
    `queue_95_${lengthUnit(units)}`,
    `storage_${lengthUnit(units)}`,
  ];
  const rows = sideBySide(study).flatMap((own) =>
    [...new Set(own.flatMap((junction) => junction?.movements.map(({ name }) => name) ?? []))].map((name) => {
      const movements = own.map((junction) => junction?.movements.find((one) => one.name === name));
      return [
        latest(own).id,
        latest(own).name,
        name,
        ...movements.flatMap((one) => shown.map((key) => one && columns[key](one))),
      ];
    }),
  );
  return [
    [
      'junction',
      'name',
      'movement',
      ...study.cases.flatMap(({ name }) => shown.map((key) => `${name}: ${key}`)),
    ],
    ...rows,
  ];
}
