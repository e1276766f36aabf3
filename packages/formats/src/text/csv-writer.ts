export type CsvCell = string | number | boolean | null | undefined;

/** A leading sign before a plain id, as in `-2328#1`, cannot call anything in a spreadsheet. */
const HARMLESS_SIGNED_ID = /^[-+][\w#.:~/-]*$/;

export function csvCell(cell: CsvCell): string {
  if (cell === null || cell === undefined) return '';
  if (typeof cell !== 'string') return Number.isNaN(cell) ? '' : String(cell);
  const isFormula = /^\s*[-+=@]|^[\t\r]/.test(cell) && !HARMLESS_SIGNED_ID.test(cell);
  const text = isFormula ? `'${cell}` : cell;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line, with its line end. Text that a spreadsheet would run gets a leading apostrophe. */
export function csvLine(cells: readonly CsvCell[]): string {
  return `${cells.map(csvCell).join(',')}\n`;
}

export function csvTable(header: readonly string[], rows: Iterable<readonly CsvCell[]>): string {
  let text = csvLine(header);
  for (const row of rows) text += csvLine(row);
  return text;
}
