// One table of a sheet, column by column.
import { InputError } from '@cellway/base';
import type { Coded } from '../table/coded.ts';
import { placeIn, type Sheet, type SheetRow } from '../table/sheet.ts';
import { nameKey, quoted, quotedList } from '../text/names.ts';
import type { CellKind } from './blocks/cell-kinds.ts';
import type { Heading } from './blocks/headings.ts';
import type { CorruptRows } from './corrupt-rows.ts';

export interface Column extends Heading {
  index: number;
  kind: CellKind;
  /** One for each of the frame's rows. */
  cells: Coded<string>;
}

export interface Frame {
  /** Of a long file, only the first rows. */
  sheet: Sheet;
  /** The rows above the headings. */
  title: SheetRow[];
  /** Titles further away that may also apply: those of the blocks above, the nearest first. */
  earlier: SheetRow[];
  /** The top of other sheets, which may name its detector. */
  notes: SheetRow[];
  header: SheetRow;
  /** False where the columns are merely numbered. */
  hasHeader: boolean;
  /** The line of each row. */
  lines: ArrayLike<number>;
  columns: Column[];
  /** The rows that could not even be put into the columns. */
  skippedRows: number;
  corrupt: CorruptRows;
  /** What columns have been taken for so far, by their index. */
  roles: Map<number, string>;
}

export function headerError(frame: Frame, problem: string): InputError {
  return new InputError(`${placeIn(frame.sheet, frame.header.line)}: ${problem}`);
}

export function cellProblem(column: Column, row: number, problem: string): string {
  return `${quoted(column.cells.at(row))} under ${quoted(column.heading)} ${problem}`;
}

export function cellError(frame: Frame, column: Column, row: number, problem: string): InputError {
  return new InputError(`${placeIn(frame.sheet, frame.lines[row])}: ${cellProblem(column, row, problem)}`);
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
  return column.cells.values.length;
}

export function setRole(frame: Frame, role: string, columns: readonly (Column | undefined)[]): void {
  for (const column of columns) if (column) frame.roles.set(column.index, role);
}
