import type { DecodeOptions } from '../text/decode.ts';

export type DecimalMark = '.' | ',';

export interface SheetRow {
  /** From 1, as an editor or a spreadsheet shows it. */
  line: number;
  /** Trimmed text. A spreadsheet's dates and times are in ISO 8601. */
  cells: string[];
  /** A quotation mark is not closed, so the cells cannot be trusted. */
  isBroken?: boolean;
}

/** A CSV file or one page of a workbook, without its empty rows. Nothing is yet known to be a header. */
export interface Sheet {
  file: string;
  /** A workbook's name for the page. */
  name?: string;
  /** Of a text file. */
  separator?: string;
  /** Where the format or the user says which it is. */
  decimalMark?: DecimalMark;
  rows: SheetRow[];
}

export interface SheetOptions extends DecodeOptions {
  separator?: string;
  /** Settles whether `1.234` is near one or over a thousand. */
  decimalMark?: DecimalMark;
  /** The page of a workbook to read. */
  sheet?: string;
}

/** The start of a message: `od.csv, line 7` or `od.xlsx, sheet "Monday", row 7`. */
export function placeIn(sheet: Pick<Sheet, 'file' | 'name'>, line: number): string {
  return sheet.name === undefined
    ? `${sheet.file}, line ${line}`
    : `${sheet.file}, sheet "${sheet.name}", row ${line}`;
}
