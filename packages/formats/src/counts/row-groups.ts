// Sorts a table's rows into those with the same labels, and those that give no count.
import { type Coded, combined } from '../table/coded.ts';
import { plainWords } from '../text/names.ts';
import { TOTAL_ROWS } from './blocks/build-frame.ts';
import { lineIn } from './corrupt-rows.ts';
import type { Reading } from './count.ts';
import { idScore } from './detector-ids.ts';
import { cellProblem, headingsOf, type Column, type Frame } from './frame.ts';
import { idCells } from './id-spelling.ts';
import type { Layout } from './layout.ts';
import type { RowTimes } from './row-times.ts';
import type { ValueReader } from './values.ts';
import { isOnly, WORDS } from './vocabulary.ts';

export interface RowGroup {
  /** One for each column of ids. */
  ids: string[];
  vehicleClass?: string;
  /** For each column that names movements, a row that has the group's cell. */
  labelRows: number[];
  rows: Uint32Array;
}

const SUMMARY = /total|sum|peak|average|gesamt/i;
/** A day of five minutes, and some. */
const MOST_SUMMED_ROWS = 400;
const MOST_TOTALS_TRIED = 2000;

const isTotal = (cell: string): boolean =>
  isOnly(WORDS.total, plainWords(cell).replace(/^grand | (lanes|directions)$/, ''));

/** Reports write a label once, beside the first of its rows. */
function filledDown(column: Column, cells: Coded<string>, { notices }: Reading): Coded<string> {
  if (cells.at(0) === '' || cells.count((cell) => cell === '') <= cells.length / 2) return cells;
  notices.add(`rows with nothing under ${headingsOf([column])} were given the value above`);
  return cells.filledDown((cell) => cell === '');
}

class RowSieve {
  private totalsTried = 0;

  constructor(
    private readonly frame: Frame,
    private readonly layout: Layout,
    private readonly times: RowTimes,
    private readonly values: ValueReader,
    private readonly reading: Reading,
  ) {}

  /** @param reason Why the row's labels give no count, if they do not. */
  keeps(row: number, reason: string | undefined, isNameless: boolean): boolean {
    const { frame, times } = this;
    if (reason) return this.leave(row, reason);
    const problem = times.problemIn(row);
    if (!times.isTimed(row)) {
      if (!problem || !this.hasFigures(row) || frame.columns.some(({ cells }) => SUMMARY.test(cells.at(row))))
        return this.leave(row, 'rows without a date or time, such as totals and remarks, were left out');
      if (this.addsUp(row)) return this.leave(row, TOTAL_ROWS);
    }
    if (problem) return this.skip(row, problem);
    if (isNameless && !this.hasFigures(row))
      return this.leave(row, 'rows without a detector or a count were left out');
    if (isNameless)
      return this.skip(
        row,
        cellProblem(this.layout.ids.columns[0], row, 'names no detector; fill it in or remove the row'),
      );
    const spoilt = this.values.problemIn(row);
    if (spoilt) frame.corrupt.add(frame.lines[row], spoilt, 'corrupt figures were read as not measured');
    return true;
  }

  private leave(row: number, reason: string): false {
    this.reading.notices.add(reason, lineIn(this.frame.sheet, this.frame.lines[row]));
    return false;
  }

  private skip(row: number, problem: string): false {
    this.frame.corrupt.add(this.frame.lines[row], problem);
    return false;
  }

  private hasFigures(row: number): boolean {
    return this.layout.series.some(
      ({ parts }) => parts.length === 0 || this.values.value(parts[0].count, row) >= 0,
    );
  }

  /** Whether the row is the sum of some stretch of the rows above, and more than any one of them. */
  private addsUp(row: number): boolean {
    if (this.totalsTried++ > MOST_TOTALS_TRIED) return false;
    const columns = this.layout.series.flatMap(({ parts }) => parts.map(({ count }) => count)).slice(0, 8);
    const weighed = (at: number): number =>
      columns.reduce((sum, column, order) => sum + (order + 1) * (this.values.value(column, at) || 0), 0);
    const total = weighed(row);
    const sums = new Set([0]);
    let [sum, most] = [0, 0];
    for (let at = row - 1; at >= Math.max(0, row - MOST_SUMMED_ROWS); at--) {
      if (!this.times.isTimed(at)) continue;
      most = Math.max(most, weighed(at));
      if (sums.add((sum += weighed(at))).has(sum - total)) return total > most;
    }
    return false;
  }
}

export function groupRows(
  frame: Frame,
  layout: Layout,
  times: RowTimes,
  values: ValueReader,
  reading: Reading,
): RowGroup[] {
  const { ids, classColumn, measureColumn, turns } = layout;
  const named = ids.columns.map((column) =>
    filledDown(column, idCells(frame, column, reading.notices), reading),
  );
  const movements = (turns?.labels ?? []).map(({ column }) => filledDown(column, column.cells, reading));
  const kinds = [classColumn, measureColumn].flatMap((column) => column?.cells ?? []);
  const labels = combined([...named, ...movements, ...kinds], frame.lines.length);
  // Among lanes or directions "Total northbound" is a total, but a site may be called anything.
  const sumsUp = (cell: string, at: number): boolean =>
    isTotal(cell) || (idScore(ids.columns[at].words) === 0 && /^(total\w*|summe|gesamt) /i.test(cell));
  const hasParts = named.map(({ values: cells }, at) => cells.some((cell) => !sumsUp(cell, at)));
  const reasons = labels.values.map((cells) => {
    if (hasParts.some((has, at) => has && sumsUp(cells[at], at))) return TOTAL_ROWS;
    const isOther = measureColumn && !WORDS.count.test(plainWords(cells.at(-1)!));
    return isOther ? 'rows of other measures than counts were left out' : undefined;
  });
  const areNameless = labels.values.map(
    (cells) => !ids.fixed && named.length > 0 && named.every((_, at) => cells[at] === ''),
  );
  const sieve = new RowSieve(frame, layout, times, values, reading);
  const rows = labels.tallies.map((tally) => new Uint32Array(tally));
  const kept = rows.map(() => 0);
  labels.codes.forEach((code, row) => {
    if (sieve.keeps(row, reasons[code], areNameless[code])) rows[code][kept[code]++] = row;
  });
  frame.corrupt.refuseMany(frame.lines.length + frame.skippedRows);
  const groups = labels.values.map((cells, code) => ({
    ids: cells.slice(0, named.length),
    vehicleClass: classColumn && cells[named.length + movements.length],
    labelRows: (turns?.labels ?? []).map(({ column }, at) => column.cells.rowOf(cells[named.length + at])),
    rows: rows[code].subarray(0, kept[code]),
  }));
  return groups.filter((group) => group.rows.length > 0);
}
