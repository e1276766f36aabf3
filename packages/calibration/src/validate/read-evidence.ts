// The small tables that name screenlines and give measured journey times.
import { nameKey, parseCsvSheet, placeIn } from '@cellway/formats';
import { InputError, parseDurationS } from '@cellway/base';
import { groupBy } from '@cellway/network';
import type { JourneyTime, Screenline } from './other-evidence.ts';

function rowsOf(
  bytes: Uint8Array,
  file: string,
  columns: readonly string[],
): { cells: string[]; place: string }[] {
  const sheet = parseCsvSheet(bytes, file);
  const [header, ...rows] = sheet.rows;
  const indices = columns.map(
    (name) => header?.cells.findIndex((cell) => nameKey(cell) === nameKey(name)) ?? -1,
  );
  if (indices.includes(-1) || rows.length === 0)
    throw new InputError(`${file}: give it the header ${columns.join(',')} and a row or more below`);
  return rows.map((row) => {
    const [cells, place] = [indices.map((index) => row.cells[index] ?? ''), placeIn(sheet, row.line)];
    if (cells.includes(''))
      throw new InputError(`${place}: its ${columns[cells.indexOf('')]} is blank; fill it in`);
    return { cells, place };
  });
}

export function readScreenlines(bytes: Uint8Array, file: string): Screenline[] {
  const lines = groupBy(rowsOf(bytes, file, ['screenline', 'detector']), ({ cells }) => [cells[0]]);
  return [...lines].map(([name, rows]) => ({ name, detectors: rows.map(({ cells }) => cells[1]) }));
}

function timeS(text: string): number {
  try {
    return parseDurationS(text);
  } catch {
    return NaN;
  }
}

export function readJourneyTimes(bytes: Uint8Array, file: string): JourneyTime[] {
  return rowsOf(bytes, file, ['journey', 'via', 'time']).map(({ cells: [name, places, time], place }) => {
    const [via, observedS] = [places.split(/\s+/), timeS(time)];
    if (via.length < 2)
      throw new InputError(`${place}: give two or more ids of links or detectors, with spaces between`);
    if (!(observedS > 0))
      throw new InputError(`${place}: "${time}" is not a journey's time; write it like 340 or 5m40s`);
    return { name, via, observedS };
  });
}
