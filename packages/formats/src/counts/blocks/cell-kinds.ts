import type { Coded } from '../../table/coded.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import type { SheetRow } from '../../table/sheet.ts';
import { parseMoment } from '../moments.ts';
import { NO_VALUE } from '../vocabulary.ts';

export type CellKind = 'blank' | 'number' | 'moment' | 'text';

const SAMPLE_VALUES = 200;

export function kindOf(cell = ''): CellKind {
  if (NO_VALUE.test(cell)) return 'blank';
  return looksLikeNumber(cell) ? 'number' : parseMoment(cell) ? 'moment' : 'text';
}

/** The kind of most of the cells that are filled. */
export function commonKind({ values, tallies }: Pick<Coded<string>, 'values' | 'tallies'>): CellKind {
  const rows = { blank: 0, moment: 0, number: 0, text: 0 };
  const stride = Math.ceil(values.length / SAMPLE_VALUES);
  for (let code = 0; code < values.length; code += stride) rows[kindOf(values[code])] += tallies[code];
  const [most] = (['moment', 'number', 'text'] as const).toSorted((a, b) => rows[b] - rows[a]);
  return rows[most] === 0 ? 'blank' : most;
}

export function filledCells(row: SheetRow): string[] {
  return row.cells.filter((cell) => cell !== '');
}

export function commonestOf<Value>(values: readonly Value[]): { value: Value; times: number } {
  const tally = new Map<Value, number>();
  for (const value of values) tally.set(value, (tally.get(value) ?? 0) + 1);
  const [value, times] = [...tally].reduce((most, one) => (one[1] > most[1] ? one : most));
  return { value, times };
}
