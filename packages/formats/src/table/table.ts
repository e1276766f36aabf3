// A table with named columns, for origin-destination tables, detector tables and the like.
import { InputError, type Notices } from '@cellway/base';
import { nameKey, quoted, quotedList } from '../text/names.ts';
import { parseCsvSheet } from './csv.ts';
import { decimalMarkOf, parseNumber } from './numbers.ts';
import { chosenSheets, isWorkbook, readSheets } from './read-sheets.ts';
import { placeIn, type DecimalMark, type Sheet, type SheetOptions, type SheetRow } from './sheet.ts';

export interface ColumnSpec {
  /** Other headings that mean the same. Case, accents, spaces and punctuation never matter. */
  also?: readonly string[];
  optional?: boolean;
}

export interface NumberRange {
  min?: number;
  max?: number;
  whole?: boolean;
}

const MOST_TITLE_ROWS = 50;

export class Table<Name extends string> {
  readonly rows: TableRow<Name>[];
  private readonly marks = new Map<Name, DecimalMark>();

  constructor(
    readonly sheet: Sheet,
    readonly header: SheetRow,
    readonly positions: ReadonlyMap<Name, number>,
    notices?: Notices,
  ) {
    this.rows = rowsBelow(sheet, header, notices).map((row) => new TableRow(this, row));
  }

  has(column: Name): boolean {
    return this.positions.has(column);
  }

  /** The column as the file names it. */
  heading(column: Name): string {
    return this.header.cells[this.positions.get(column) ?? -1] ?? column;
  }

  decimalMark(column: Name, areWhole = false): DecimalMark {
    const known = this.marks.get(column);
    if (known) return known;
    const cells = this.rows.map((row) => row.optionalText(column) ?? '');
    const mark = decimalMarkOf(cells, this.sheet, areWhole);
    if (typeof mark !== 'string') {
      throw this.rows[cells.indexOf(mark.ambiguous)].error(
        `${quoted(mark.ambiguous)} under ${quoted(this.heading(column))} may be a decimal or thousands; ` +
          'write thousands without a mark, or add a zero to the decimals',
      );
    }
    this.marks.set(column, mark);
    return mark;
  }
}

export class TableRow<Name extends string> {
  constructor(
    private readonly table: Table<Name>,
    private readonly row: SheetRow,
  ) {}

  get line(): number {
    return this.row.line;
  }

  /** An error to throw, which starts with the file and line. Say what is wrong, then the remedy. */
  error(problem: string): InputError {
    return new InputError(`${placeIn(this.table.sheet, this.line)}: ${problem}`);
  }

  optionalText(column: Name): string | undefined {
    return this.row.cells[this.table.positions.get(column) ?? -1] || undefined;
  }

  text(column: Name): string {
    const text = this.optionalText(column);
    if (text !== undefined) return text;
    throw this.error(`${quoted(this.table.heading(column))} is empty; fill it in or remove the row`);
  }

  optionalNumber(column: Name, range: NumberRange = {}): number | undefined {
    return this.optionalText(column) === undefined ? undefined : this.number(column, range);
  }

  number(column: Name, range: NumberRange = {}): number {
    const { min = -Infinity, max = Infinity, whole = false } = range;
    const text = this.text(column);
    const mark = this.table.decimalMark(column, whole);
    const value = parseNumber(text, mark);
    if (value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
    const kind = whole ? 'a whole number' : Number.isNaN(value) ? `a number like 12${mark}5` : 'a number';
    const bounds = (min > -Infinity ? ` from ${min}` : '') + (max < Infinity ? ` up to ${max}` : '');
    throw this.error(`${quoted(this.table.heading(column))} is ${quoted(text)}; give ${kind}${bounds}`);
  }
}

/** A header comes again where files were joined. */
export function isCommentOrHeader({ cells }: SheetRow, header: SheetRow): boolean {
  const first = cells[0];
  if (first[0] === '#' || first[0] === '/') {
    if (
      /^(#(?! \d+$)|\/\/)(\s|$)/.test(first) ||
      (cells.length === 1 && header.cells.length > 1 && first[0] === '#')
    )
      return true;
  }
  return header.cells[0] === first && header.cells.every((heading, at) => heading === (cells[at] ?? ''));
}

/** The problem, if a row has cells beyond its header. */
export function tooManyCells({ separator }: Sheet, { cells }: SheetRow, width: number): string | undefined {
  // A workbook's cells cannot slip into the next column, so a remark beside its table does no harm.
  if (separator === undefined || cells.length <= width || cells.findLastIndex((cell) => cell !== '') < width)
    return undefined;
  return `it has ${cells.length} cells and the header has ${width}; put quotation marks round any value that holds "${separator}"`;
}

/** The rows under a header, without comments and the header's repeats. */
export function rowsBelow(sheet: Sheet, header: SheetRow, notices?: Notices): SheetRow[] {
  return sheet.rows.slice(sheet.rows.indexOf(header) + 1).filter((row) => {
    if (isCommentOrHeader(row, header)) {
      notices?.add(`${sheet.file}: comments and repeated headers were skipped`, `line ${row.line}`);
      return false;
    }
    const problem = tooManyCells(sheet, row, header.cells.length);
    if (problem) throw new InputError(`${placeIn(sheet, row.line)}: ${problem}`);
    return true;
  });
}

function positionsIn<Name extends string>(
  row: SheetRow,
  columns: Record<Name, ColumnSpec>,
): Map<Name, number> {
  const keys = row.cells.map(nameKey);
  const positions = new Map<Name, number>();
  for (const name of Object.keys(columns) as Name[]) {
    const spellings = [name, ...(columns[name].also ?? [])];
    const at = spellings.map((spelling) => keys.indexOf(nameKey(spelling))).find((found) => found >= 0);
    if (at !== undefined) positions.set(name, at);
  }
  return positions;
}

/** Finds the header by its names, below any title and on any page. */
export function findTable<Name extends string>(
  sheets: readonly Sheet[],
  columns: Record<Name, ColumnSpec>,
  notices?: Notices,
): Table<Name> {
  const needed = (Object.keys(columns) as Name[]).filter((name) => !columns[name].optional);
  const candidates = sheets.flatMap((sheet) =>
    sheet.rows.slice(0, MOST_TITLE_ROWS).map((header) => {
      const positions = positionsIn(header, columns);
      return { sheet, header, positions, missing: needed.filter((name) => !positions.has(name)) };
    }),
  );
  candidates.sort((a, b) => a.missing.length - b.missing.length || b.positions.size - a.positions.size);
  const { sheet, header, positions, missing } = candidates[0];
  const place = placeIn(sheet, header.line);
  if (missing.length > 0 || positions.size === 0) {
    throw new InputError(
      `${place}: there is no column ${quotedList(missing.length > 0 ? missing : Object.keys(columns))} ` +
        `among ${quotedList(header.cells)}; the header should name ${Object.keys(columns).join(', ')}`,
    );
  }
  const keys = header.cells.map(nameKey);
  const twice = [...positions.values()].find((at) => keys.lastIndexOf(keys[at]) !== at);
  if (twice !== undefined) {
    throw new InputError(
      `${place}: two columns are named ${quoted(header.cells[twice])}; rename or remove one`,
    );
  }
  for (const other of candidates.filter((rival) => rival.sheet !== sheet && rival.missing.length === 0)) {
    if (other.positions.size > 0)
      notices?.add(`${sheet.file}: only sheet "${sheet.name}" was read`, other.sheet.name);
  }
  return new Table(sheet, header, positions, notices);
}

/**
 * Reads a CSV table, gzipped or not, that has the given columns in any order among any others.
 * @example
 * const table = parseTable(bytes, 'od.csv', { origin: { also: ['from'] }, trips: {} });
 * for (const row of table.rows) add(row.text('origin'), row.number('trips', { min: 0 }));
 */
export function parseTable<Name extends string>(
  source: Uint8Array | string,
  file: string,
  columns: Record<Name, ColumnSpec>,
  options: SheetOptions = {},
): Table<Name> {
  if (typeof source !== 'string' && isWorkbook(source)) {
    throw new InputError(`${file}: a workbook cannot be read here; save the sheet as CSV`);
  }
  return findTable([parseCsvSheet(source, file, options)], columns, options.notices);
}

/** As `parseTable`, and reads xlsx and xls too. */
export async function readTable<Name extends string>(
  bytes: Uint8Array,
  file: string,
  columns: Record<Name, ColumnSpec>,
  options: SheetOptions = {},
): Promise<Table<Name>> {
  const sheets = chosenSheets(await readSheets(bytes, file, options), options.sheet);
  return findTable(sheets, columns, options.notices);
}
