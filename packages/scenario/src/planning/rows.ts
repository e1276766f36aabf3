// What the planners' tables share.
import type { TableRow } from '@cellway/formats';
import { InputError, LONGEST_S, parseClockS } from '@cellway/base';

export const ORIGIN = [
  'origin',
  'from',
  'o',
  'orig',
  'origin zone',
  'origin id',
  'from zone',
  'from taz',
  'o zone id',
  'source',
  'von',
  'quelle',
  'origine',
  'origen',
];
export const DESTINATION = [
  'destination',
  'to',
  'd',
  'dest',
  'destination zone',
  'destination id',
  'to zone',
  'to taz',
  'd zone id',
  'target',
  'nach',
  'ziel',
  'destinazione',
  'destino',
];
export const TYPE = { also: ['vehicle type', 'class', 'vehicle class'], optional: true };

/** Does work that knows nothing of the table, and puts the row's place on its error. */
export function inRow<T, Name extends string>(row: TableRow<Name>, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? row.error(error.message) : error;
  }
}

/** A time of day, as `08:00`, `8:00 AM` or seconds from midnight. */
export function timeIn<Name extends string>(row: TableRow<Name>, column: Name): number {
  const text = row.text(column);
  if (!text.includes(':')) return row.number(column, { min: 0, max: LONGEST_S });
  const [, clock, half] = /^(.*?)\s*(?:([ap])\.?m\.?)?$/is.exec(text)!;
  const timeS = inRow(row, () => parseClockS(clock.replace(',', '.')));
  return half ? (timeS % 43_200) + (half.toLowerCase() === 'p' ? 43_200 : 0) : timeS;
}
