// Finds the table within a sheet by the shape of its cells, whatever its headings are called.
import { InputError, type Notices } from '@cellway/base';
import { looksLikeNumber } from '../table/numbers.ts';
import { placeIn, type Sheet, type SheetRow } from '../table/sheet.ts';
import { rowsBelow } from '../table/table.ts';
import { nameKey, plainWords, quoted, quotedList } from '../text/names.ts';
import { parseMoment } from './moments.ts';
import { slotsAcross } from './time-across.ts';
import { NO_VALUE, WORDS } from './vocabulary.ts';

export type CellKind = 'blank' | 'number' | 'moment' | 'text';

export interface Column {
  index: number;
  heading: string;
  /** The heading and any unit below it, as plain words. */
  words: string;
  kind: CellKind;
  /** One for each of the frame's rows. */
  cells: string[];
}

export interface Frame {
  sheet: Sheet;
  /** The rows above the header. */
  title: SheetRow[];
  header: SheetRow;
  rows: SheetRow[];
  columns: Column[];
}

const MOST_TITLE_ROWS = 100;
const MOST_HEADER_ROWS = 4;
const MOST_COLUMNS = 16_384;
const SAMPLE_CELLS = 60;

function kindOf(cell = ''): CellKind {
  if (NO_VALUE.test(cell)) return 'blank';
  return looksLikeNumber(cell) ? 'number' : parseMoment(cell) ? 'moment' : 'text';
}

function commonKind(cells: readonly string[]): CellKind {
  const filled = cells.filter((cell) => cell !== '');
  const stride = Math.ceil(filled.length / SAMPLE_CELLS);
  const kinds = filled.filter((_, at) => at % stride === 0).map(kindOf);
  const tally = (kind: CellKind): number => kinds.filter((other) => other === kind).length;
  const ranked = (['moment', 'number', 'text'] as const).toSorted((a, b) => tally(b) - tally(a));
  return tally(ranked[0]) === 0 ? 'blank' : ranked[0];
}

/** How a row agrees with the kinds of the columns that hold numbers and times. */
function agreement(row: SheetRow, kinds: readonly CellKind[]): { fits: number; clashes: number } {
  let [fits, clashes] = [0, 0];
  kinds.forEach((kind, at) => {
    const found = kindOf(row.cells[at]);
    if (kind === 'text' || kind === 'blank' || found === 'blank') return;
    if (found === kind) fits++;
    // A word above the times marks a header, even one whose other headings are numbers.
    else clashes += kind === 'moment' ? kinds.length : 1;
  });
  return { fits, clashes };
}

const filledCells = (row: SheetRow): string[] => row.cells.filter((cell) => cell !== '');

function firstDataRow(rows: readonly SheetRow[], kinds: readonly CellKind[]): number {
  const needed = Math.min(2, kinds.filter((kind) => kind === 'number' || kind === 'moment').length);
  let widestAbove = 0;
  return rows.slice(0, MOST_TITLE_ROWS).findIndex((row) => {
    const { fits, clashes } = agreement(row, kinds);
    const filled = filledCells(row).length;
    const hasHeader = widestAbove > filled / 2;
    widestAbove = Math.max(widestAbove, filled);
    return needed > 0 && fits >= needed && fits > clashes && (hasHeader || !slotsAcross(row.cells));
  });
}

function headerScore(row: SheetRow, kinds: readonly CellKind[]): number {
  const { fits } = agreement(row, kinds);
  const headings = new Set(filledCells(row).map(plainWords));
  const keyWords = [WORDS.date, WORDS.time, WORDS.hour, WORDS.detector, WORDS.site, WORDS.count];
  const known = [...headings].filter((words) => keyWords.some((pattern) => pattern.test(words)));
  return headings.size + known.length - fits / 2;
}

/** Where headings repeat under merged cells, as in "Northbound" over "Volume" and "Speed", both are needed. */
function groupedHeadings(header: SheetRow, above?: SheetRow): string[] {
  const names = filledCells(header);
  if (!above || new Set(names).size === names.length) return header.cells;
  let group = '';
  return header.cells.map((name, at) => {
    group = above.cells[at] || group;
    const repeats = name === '' || names.indexOf(name) !== names.lastIndexOf(name);
    return repeats ? `${name === '' ? (above.cells[at] ?? '') : group} ${name}`.trim() : name;
  });
}

/** A last line that is shorter than every other was cut off, perhaps in the middle of a number. */
function dropCutRow(rows: SheetRow[], sheet: Sheet, notices: Notices): void {
  const last = rows.at(-1);
  if (!last || rows.length < 3 || sheet.separator === undefined) return;
  if (rows.some((row) => row !== last && row.cells.length <= last.cells.length)) return;
  notices.add(
    'the last row is shorter than the rest and was left out; the file may be cut off',
    `line ${last.line}`,
  );
  rows.pop();
}

const SUMMARY = /^((grand|sub) ?)?(total\w*|totaal|sum|summe|gesamt|average|mean)$/;

/** Totals at the foot add up hours, ids and coordinates along with the counts, and would disguise those columns. */
function dropFooter(rows: SheetRow[], notices: Notices): void {
  while (rows.length > 1) {
    const last = rows.at(-1)!;
    const at = last.cells.findIndex((cell) => cell !== '');
    const isLone = (): boolean => rows.every((row) => row === last || row.cells[at] !== last.cells[at]);
    if (!SUMMARY.test(plainWords(last.cells[at])) || !isLone()) return;
    notices.add('rows that total other rows were left out', `line ${last.line}`);
    rows.pop();
  }
}

export function frameAt(
  sheet: Sheet,
  header: SheetRow,
  unitRows: readonly SheetRow[],
  notices: Notices,
): Frame {
  const title = sheet.rows.slice(0, sheet.rows.indexOf(header));
  const rows = rowsBelow(sheet, header, notices).filter((row) => !unitRows.includes(row));
  dropFooter(rows, notices);
  const columns = groupedHeadings(header, title.at(-1)).map((heading, index) => {
    const cells = rows.map((row) => row.cells[index] ?? '');
    const words = plainWords([heading, ...unitRows.map((row) => row.cells[index] ?? '')].join(' '));
    return { index, heading, words, kind: commonKind(cells), cells };
  });
  return { sheet, title, header, rows, columns };
}

export function findFrame(whole: Sheet, notices: Notices): Frame {
  const sheet = { ...whole, rows: [...whole.rows] };
  const tail = sheet.rows.slice(sheet.rows.length >> 1).slice(0, 500);
  const width = Math.min(MOST_COLUMNS, Math.max(...tail.map((row) => row.cells.length)));
  const kinds = Array.from({ length: width }, (_, at) => commonKind(tail.map((row) => row.cells[at] ?? '')));
  const first = firstDataRow(sheet.rows, kinds);
  if (first < 1) {
    const problem =
      first === 0 ? 'there is no header above the figures' : 'there are no rows of times and counts';
    throw new InputError(
      `${placeIn(sheet, sheet.rows[0].line)}: ${problem}; give a table with a header such as detector,start,minutes,count`,
    );
  }
  const above = sheet.rows.slice(0, first);
  const nearest = above.filter((row) => agreement(row, kinds).clashes > 0).slice(-MOST_HEADER_ROWS);
  const candidates = [above[first - 1], ...nearest.toReversed()];
  const header = candidates.toSorted((a, b) => headerScore(b, kinds) - headerScore(a, kinds))[0];
  const unitRows = above.slice(above.indexOf(header) + 1).filter((row) => {
    const { fits, clashes } = agreement(row, kinds);
    return fits === 0 && clashes > 0;
  });
  for (const row of unitRows) notices.add('rows below the header were read as its units', `line ${row.line}`);
  const body = sheet.rows.splice(first);
  dropCutRow(body, sheet, notices);
  return frameAt({ ...sheet, rows: sheet.rows.concat(body) }, header, unitRows, notices);
}

export function headerError(frame: Frame, problem: string): InputError {
  return new InputError(`${placeIn(frame.sheet, frame.header.line)}: ${problem}`);
}

export function cellError(frame: Frame, column: Column, row: number, problem: string): InputError {
  const place = placeIn(frame.sheet, frame.rows[row].line);
  return new InputError(`${place}: ${quoted(column.cells[row])} under ${quoted(column.heading)} ${problem}`);
}

export function headingsOf(columns: readonly Column[], most?: number): string {
  const headings = columns.map((column) => column.heading);
  return quotedList(headings, most);
}

/** The column that a flag names, by heading or by number. */
export function namedColumn(frame: Frame, name: string): Column {
  const byHeading = frame.columns.find((column) => nameKey(column.heading) === nameKey(name));
  const column = byHeading ?? frame.columns[Number(name) - 1];
  if (column) return column;
  throw headerError(
    frame,
    `there is no column ${quoted(name)}; choose among ${headingsOf(frame.columns, 40)}`,
  );
}

export function distinctCount(column: Column): number {
  return new Set(column.cells).size;
}
