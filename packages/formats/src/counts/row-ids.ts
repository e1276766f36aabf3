// The columns that say whose a row is, which depends on the kind of table.
import type { Across } from './across.ts';
import type { Labels } from './blocks/labels.ts';
import type { Reading } from './count.ts';
import { findIds, type IdPlan, idScore, sampleByTime, tellRowsApart } from './detector-ids.ts';
import { distinctCount, type Column, type Frame } from './frame.ts';
import { optionFor } from './option-names.ts';
import { timeColumns, type TimeDown } from './time-down.ts';
import { junctionIds } from './turns/junction.ts';
import type { TurnColumns } from './turns/turn-columns.ts';
import { vehicleIds } from './vehicles.ts';

interface Shape {
  down: TimeDown;
  across?: Across;
  turns?: TurnColumns;
  isPerVehicle: boolean;
  /** The columns that rightly give one detector several rows for a time, such as that of classes. */
  keys: Column[];
}

/** A column that differs in every row numbers the rows, unless each row may be a detector's only one. */
function serialRule(frame: Frame, down: TimeDown, across?: Across): (column: Column) => boolean {
  const rows = frame.lines.length;
  const timesVary = timeColumns(down).some((column) => distinctCount(column) > 1);
  const isSelfContained = across?.hasClocks === true || (down.duration ?? down.end) !== undefined;
  return (column) => {
    if (rows < 3 || distinctCount(column) < rows) return false;
    const countsUp =
      column.words === 'id' && column.cells.values.every((cell, at, [first]) => +cell === +first + at);
    return countsUp || (timesVary && (!isSelfContained || idScore(column.words) < 3));
  };
}

export function nameTheUnnamed(frame: Frame, ids: IdPlan, labels: Labels, reading: Reading): void {
  if (labels.name === undefined && labels.direction !== undefined) return;
  ids.fixed = labels.name ?? reading.file.replace(/^.*[\\/]|(\.\w{2,4})+$/g, '');
  reading.notices.add(
    `no column names the detector, so it is named after the ${frame.sheet.name ? 'file, sheet' : 'file'} or title (${optionFor('detectorColumns')})`,
    ids.fixed,
  );
}

export function findRowIds(
  frame: Frame,
  free: readonly Column[],
  { down, across, turns, isPerVehicle, keys }: Shape,
  labels: Labels,
  reading: Reading,
): IdPlan {
  const found = findIds(frame, free, serialRule(frame, down, across), reading);
  if (reading.options.detectorColumns) return found;
  const ids = turns ? junctionIds(frame, free, found, turns, labels, reading) : found;
  if (isPerVehicle) return turns ? ids : vehicleIds(ids, free);
  const isUnnamed = across?.hasClocks && ids.columns.length === 0 && !ids.fixed && !down.date;
  const columns = isUnnamed ? free.slice(0, 1) : ids.columns;
  const others = free.filter((column) => !columns.includes(column));
  return tellRowsApart({ ...ids, columns }, others, sampleByTime(frame, [...timeColumns(down), ...keys]));
}
