// Reads the rows of one table of counts, once the roles of its columns are known.
import { SECONDS_PER_DAY } from '@cellway/base';
import { looksLikeNumber } from '../table/numbers.ts';
import type { Sheet } from '../table/sheet.ts';
import { plainWords } from '../text/names.ts';
import { type Count, type DetectorSite, type Reading } from './count.ts';
import { cellError, findFrame, headerError, headingsOf, type Column, type Frame } from './frame.ts';
import { idCells } from './id-spelling.ts';
import { toCounts, type Entry } from './intervals.ts';
import { findLayout, type Layout } from './layout.ts';
import { RowTimes } from './row-times.ts';
import { sitesBesideCounts } from './sites.ts';
import { addUp, ValueReader } from './values.ts';
import { isOnly, without, WORDS } from './vocabulary.ts';

export interface TableCounts {
  counts: Count[];
  isDated: boolean;
  isSimulated?: boolean;
  sites: DetectorSite[];
}

const isTotal = (cell: string): boolean =>
  isOnly(WORDS.total, plainWords(cell).replace(/^grand | (lanes|directions)$/, ''));

/** The cells of an id column, where a report that writes each id once has it on every row. */
function filledIdCells(frame: Frame, column: Column, { notices }: Reading): string[] {
  const cells = idCells(frame, column, notices);
  const isSparse = cells[0] !== '' && cells.filter((cell) => cell === '').length > cells.length / 2;
  if (!isSparse) return cells;
  notices.add(`rows with nothing under ${headingsOf([column])} were given the value above`);
  let last = '';
  return cells.map((cell) => (last = cell || last));
}

/** Each row's detector; none for a row that sums up others. */
function rowDetectors(frame: Frame, { ids }: Layout, reading: Reading): (string | undefined)[] {
  const columns = ids.columns.map((column) => {
    const cells = filledIdCells(frame, column, reading);
    const values = [...new Set(cells)];
    const totals = values.filter(isTotal);
    return { cells, totals: new Set(totals.length < values.length ? totals : []) };
  });
  return frame.rows.map((_, row) => {
    if (columns.some(({ cells, totals }) => totals.has(cells[row]))) return undefined;
    return [ids.fixed, ...columns.map(({ cells }) => cells[row])].filter(Boolean).join('/');
  });
}

/** The classes whose rows are added up: the total if there is one, else every motor vehicle. */
function countedClasses(column: Column): Set<string> {
  const classes = [...new Set(column.cells)];
  const isAll = (cell: string): boolean =>
    cell !== '' && without(plainWords(cell), WORDS.total, WORDS.count, /\bmotor\b/) === '';
  const isMotor = (cell: string): boolean => !WORDS.unmotorised.test(plainWords(cell)) || /motor/i.test(cell);
  return new Set(classes.some(isAll) ? [classes.find(isAll)!] : classes.filter(isMotor));
}

/** Why a row gives no count, if it does not. */
function rowFilter(
  frame: Frame,
  layout: Layout,
  times: RowTimes,
): (row: number, detector?: string) => string | undefined {
  const { classColumn, measureColumn, series, ids } = layout;
  const classes = classColumn && countedClasses(classColumn);
  const hasFigures = (row: number): boolean =>
    series.some(({ parts }) => looksLikeNumber(parts[0].count.cells[row]));
  return (row, detector) => {
    if (detector === undefined) return 'rows that total other rows were left out';
    if (!times.isTimed(row)) {
      const error = hasFigures(row) ? times.unreadable(row) : undefined;
      if (error) throw error;
      return 'rows without a date or time, such as totals and remarks, were left out';
    }
    if (detector === '' && ids.columns.length > 0) {
      if (hasFigures(row))
        throw cellError(frame, ids.columns[0], row, 'names no detector; fill it in or remove the row');
      return 'rows without a detector or a count were left out';
    }
    if (measureColumn && !WORDS.count.test(plainWords(measureColumn.cells[row])))
      return 'rows of other measures than counts were left out';
    return classes?.has(classColumn!.cells[row]) === false
      ? 'rows of classes within the total or without a motor were left out'
      : undefined;
  };
}

function agencyFlag({ flagColumn, observedColumn }: Layout, row: number): string | undefined {
  const observedPercent = parseFloat(observedColumn?.cells[row] ?? '');
  if (observedPercent < 50) return `estimated: the agency observed ${observedPercent}% of it`;
  return flagColumn?.cells[row] || undefined;
}

function addUpClasses(entries: readonly Entry[]): Entry[] {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const key = `${entry.stampS} ${entry.offsetS} ${entry.detector}`;
    groups.set(key, [...(groups.get(key) ?? []), entry]);
  }
  return [...groups.values()].map((group) => ({ ...group[0], ...addUp(group, 'classes') }));
}

/** Moves times on by a day wherever a detector's clock falls back over midnight. */
function runOn(entries: Entry[], { notices }: Reading): void {
  const latest = new Map<string, number>();
  for (const entry of entries) {
    const lastS = latest.get(entry.detector) ?? entry.stampS;
    const days = Math.max(0, Math.round((lastS - entry.stampS) / SECONDS_PER_DAY));
    if (days > 0) notices.add('times after midnight were put on the next day');
    latest.set(entry.detector, (entry.stampS += days * SECONDS_PER_DAY));
  }
}

/** Many differing counts for one detector and time mean that some column of ids went unnoticed. */
function refuseMergedDetectors(frame: Frame, counts: readonly Count[]): void {
  const firsts = new Map<string, number | null>();
  const clashes = counts.filter(({ detector, startS, count }) => {
    const key = `${startS} ${detector}`;
    if (!firsts.has(key)) firsts.set(key, count);
    return firsts.get(key) !== count;
  });
  if (clashes.length < Math.max(4, counts.length / 4)) return;
  throw headerError(
    frame,
    `many rows give different counts for one detector and time; name the columns that tell them apart ` +
      `with --detector-column, or that of their days with --date-column, among ${headingsOf(frame.columns)}`,
  );
}

function unusedColumns(frame: Frame, layout: Layout, values: ValueReader): Column[] {
  const { down, ids, classColumn, measureColumn, observedColumn, flagColumn } = layout;
  const others = [classColumn, measureColumn, observedColumn, flagColumn];
  const timeColumns = [down.date, down.clock, down.end].flatMap((source) => source?.columns ?? []);
  const used = new Set([...timeColumns, down.duration, ...ids.columns, ...values.columns, ...others]);
  return frame.columns.filter((column) => !used.has(column) && column.kind !== 'blank');
}

/**
 * @param notes Other sheets, which may describe this one.
 * @param sheetId Stands for the detector where the sheet is one of several and names none.
 */
export function readTableCounts(
  sheet: Sheet,
  notes: readonly Sheet[],
  reading: Reading,
  sheetId?: string,
): TableCounts {
  const frame = findFrame(sheet, reading.notices);
  if (frame.rows.length === 0)
    throw headerError(frame, 'there are no rows below the header; export the counts again');
  const layout = findLayout(frame, notes, reading, sheetId);
  const times = new RowTimes(frame, layout.down, layout.series, reading);
  const values = new ValueReader(frame, layout.series, reading);
  const detectors = rowDetectors(frame, layout, reading);
  const reasonToSkip = rowFilter(frame, layout, times);
  const entries: Entry[] = [];
  const firstRows = new Map<string, number>();
  detectors.forEach((rowDetector, row) => {
    const reason = reasonToSkip(row, rowDetector);
    if (reason) return reading.notices.add(reason, `line ${frame.rows[row].line}`);
    for (const series of layout.series) {
      const detector =
        series.label === undefined ? rowDetector! : [rowDetector, series.label].filter(Boolean).join('/');
      if (!firstRows.has(detector)) firstRows.set(detector, row);
      const { stampS, clockS, lengthS, offsetS } = times.stamp(row, series.moment);
      const { count, speedKmh, occupancy } = values.measure(series, row);
      entries.push({
        detector,
        stampS,
        clockS,
        lengthS,
        offsetS,
        count,
        speedKmh,
        occupancy,
        flag: agencyFlag(layout, row),
      });
    }
  });
  if (entries.length === 0) throw headerError(frame, 'no row below has a time and a count; check the export');
  if (times.runsOn) runOn(entries, reading);
  const counts = toCounts(layout.classColumn ? addUpClasses(entries) : entries, layout.hints, reading);
  if (!reading.options.detectorColumns && !layout.flagColumn) refuseMergedDetectors(frame, counts);
  const unused = unusedColumns(frame, layout, values);
  if (unused.length > 0) reading.recognised.unused = headingsOf(unused, 8);
  return { counts, isDated: times.isDated, sites: sitesBesideCounts(frame, firstRows, reading) };
}
