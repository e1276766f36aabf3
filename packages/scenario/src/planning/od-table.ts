// Origin-destination tables: a row per pair, or a matrix with origins down and destinations across.
import { type MatrixCell, MOST_TRIPS } from '@cellway/demand';
import {
  decimalMarkOf,
  findTable,
  looksLikeNumber,
  nameKey,
  parseNumber,
  placeIn,
  quoted,
  rowsBelow,
  type Sheet,
  type SheetRow,
} from '@cellway/formats';
import { InputError } from '@cellway/base';
import { DESTINATION, inRow, ORIGIN, timeIn, TYPE } from './rows.ts';
import type { Zones } from './zones.ts';

/** The cells of one period and type. What the table leaves unsaid, the scenario file says. */
export interface TablePart {
  beginS?: number;
  endS?: number;
  type?: string;
  cells: MatrixCell[];
}

const LONG_COLUMNS = {
  origin: { also: ORIGIN },
  destination: { also: DESTINATION },
  trips: { also: ['count', 'volume', 'demand', 'flow', 'vehicles', 'value', 'total', 'fahrten', 'anzahl'] },
  begin: { also: ['start', 'start time', 'begin time'], optional: true },
  end: { also: ['end time'], optional: true },
  type: TYPE,
};
const MOST_TITLE_ROWS = 50;
const REMARKS = 'rows with no zone and no trips, such as units and remarks, were skipped';
const NO_TRIPS = /^[-–—]?$/;

function longParts(sheet: Sheet, zones: Zones): TablePart[] {
  const table = findTable([sheet], LONG_COLUMNS, zones.notices);
  const parts = new Map<string, TablePart>();
  for (const row of table.rows) {
    const ids = (['origin', 'destination'] as const).map((column) => row.optionalText(column) ?? '');
    if (ids.some((id) => zones.isTotal(id))) {
      zones.notices.add(`${sheet.file}: totals were skipped`, `line ${row.line}`);
      continue;
    }
    // Units, a source or a remark name no pair and have no trips.
    if (ids[1] === '' && !zones.find(ids[0]) && !looksLikeNumber(row.optionalText('trips') ?? '')) {
      zones.notices.add(`${sheet.file}: ${REMARKS}`, `line ${row.line}`);
      continue;
    }
    const [beginS, endS] = (['begin', 'end'] as const).map((column) =>
      row.optionalText(column) ? timeIn(row, column) : undefined,
    );
    if ((beginS === undefined) !== (endS === undefined) || endS! <= beginS!)
      throw row.error('give both a begin and a later end, as times of day like 08:00');
    const type = row.optionalText('type');
    const key = `${beginS} ${endS} ${type}`;
    if (!parts.has(key)) parts.set(key, { beginS, endS, type, cells: [] });
    const [origin, destination] = [row.text('origin'), row.text('destination')].map((id) =>
      inRow(row, () => zones.get(id)),
    );
    const trips = NO_TRIPS.test(row.optionalText('trips') ?? '')
      ? 0
      : row.number('trips', { min: 0, max: MOST_TRIPS });
    if (!row.optionalText('trips'))
      zones.notices.add(`${sheet.file}: blank trips were taken as 0`, `line ${row.line}`);
    if (trips > 0) parts.get(key)!.cells.push({ origin, destination, trips });
  }
  return [...parts.values()];
}

/** Beside `37.5`, a `1.200` has to be a decimal, but few would write one so. */
function noteThousands(figures: readonly string[], mark: string, { file }: Sheet, { notices }: Zones): void {
  if (!figures.some((cell) => cell !== '0' && /^\d+([.,]\d\d?)?$/.test(cell))) return;
  for (const cell of figures.filter((one) => /^[1-9]\d{0,2}[.,]\d\d0$/.test(one) && one.includes(mark)))
    notices.add(`${file}: figures that look like thousands were read as decimals, as the others are`, cell);
}

/** Padded by a spreadsheet, a short row shows only by its blank end, in a matrix that has no other blanks. */
function notePaddedRows(
  rows: readonly SheetRow[],
  header: readonly string[],
  { file }: Sheet,
  zones: Zones,
): void {
  const origins = rows.filter(({ cells }) => zones.find(cells[0]));
  const isBlank = ({ cells }: SheetRow, at: number): boolean => cells[at] === '' && header[at] !== cells[0];
  if (origins.some((row) => header.slice(0, -1).some((_, at) => isBlank(row, at)))) return;
  for (const { line } of origins.filter((row) => isBlank(row, header.length - 1)))
    zones.notices.add(
      `${file}: rows end in a blank, taken as 0; check that no cell is missing before it`,
      `line ${line}`,
    );
}

function matrixCells(sheet: Sheet, given: SheetRow, zones: Zones): MatrixCell[] {
  const below = sheet.rows[sheet.rows.indexOf(given) + 1];
  const width = ({ cells }: SheetRow): number => cells.findLastIndex((cell) => cell !== '') + 1;
  // Some programs write no corner cell.
  const lacksCorner = below && width(below) === width(given) + 1 && zones.find(given.cells[0]);
  const header = lacksCorner ? { ...given, cells: ['', ...given.cells] } : given;
  const rows = rowsBelow(
    { ...sheet, rows: sheet.rows.map((row) => (row === given ? header : row)) },
    header,
    zones.notices,
  );
  const fault = (line: number, problem: string): InputError =>
    new InputError(`${placeIn(sheet, line)}: ${problem}`);
  const zoneAt = (line: number, id: string): MatrixCell['origin'] | undefined => {
    if (zones.isTotal(id))
      return void zones.notices.add(`${sheet.file}: totals were skipped`, `line ${line}`);
    try {
      return zones.get(id);
    } catch (error) {
      throw fault(line, (error as InputError).message);
    }
  };
  const destinations = header.cells.slice(1, width(header)).map((id) => zoneAt(header.line, id));
  const figures = rows.flatMap(({ cells }) => cells.slice(1));
  const mark = decimalMarkOf(figures, sheet);
  if (typeof mark !== 'string') {
    const { line } = rows.find((row) => row.cells.includes(mark.ambiguous))!;
    throw fault(
      line,
      `${quoted(mark.ambiguous)} may be a decimal or thousands; write thousands without a mark, or add a zero to the decimals`,
    );
  }
  noteThousands(figures, mark, sheet, zones);
  notePaddedRows(rows, header.cells.slice(0, width(header)), sheet, zones);
  return rows.flatMap(({ line, cells: [id, ...values] }) => {
    if (!zones.find(id) && !zones.isTotal(id) && !values.some(looksLikeNumber)) {
      zones.notices.add(`${sheet.file}: ${REMARKS}`, `line ${line}`);
      return [];
    }
    const origin = zoneAt(line, id);
    if (origin && sheet.separator !== undefined && values.length < destinations.length) {
      throw fault(
        line,
        `the row of ${quoted(id)} has ${values.length} cells for ${destinations.length} columns, so its trips may have slipped; write 0 for each pair with none`,
      );
    }
    return destinations.flatMap((destination, column) => {
      const text = values[column] ?? '';
      if (!origin || !destination || NO_TRIPS.test(text)) return [];
      const trips = parseNumber(text, mark);
      if (!(trips >= 0 && trips <= MOST_TRIPS))
        throw fault(
          line,
          `the trips to ${quoted(destination.id)} are ${quoted(text)}; give a number from 0 up to ${MOST_TRIPS}`,
        );
      return trips > 0 ? { origin, destination, trips } : [];
    });
  });
}

export function odTableParts(sheet: Sheet, zones: Zones): TablePart[] {
  const top = sheet.rows.slice(0, MOST_TITLE_ROWS);
  const names = (row: SheetRow, headings: string[]): boolean =>
    row.cells.some(
      (cell) => headings.some((heading) => nameKey(heading) === nameKey(cell)) && !zones.find(cell),
    );
  const isLong = (row: SheetRow): boolean => names(row, ORIGIN) && names(row, DESTINATION);
  const isMatrix = ({ cells: [, ...ids] }: SheetRow): boolean => {
    const known = ids.filter((id) => zones.find(id)).length;
    return known > 0 && 2 * known >= ids.filter((id) => id !== '' && !zones.isTotal(id)).length;
  };
  const header = top.find((row) => isLong(row) || isMatrix(row));
  if (!header)
    throw new InputError(
      `${placeIn(sheet, top[0].line)}: no header was found; name the columns origin, destination and trips, or put the ids of defined zones across the top`,
    );
  return isLong(header) ? longParts(sheet, zones) : [{ cells: matrixCells(sheet, header, zones) }];
}
