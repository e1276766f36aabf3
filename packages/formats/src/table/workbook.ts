// Loaded only when a workbook is met: the library is over a megabyte of code.
import { InputError, SECONDS_PER_DAY } from '@cellway/base';
import { read, set_cptable, SSF, type CellObject, type WorkBook } from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel.full.mjs';
import { unzipSync, zipSync } from 'fflate';
import { MOST_TEXT_BYTES, tooLarge } from '../text/gzip.ts';
import type { Sheet, SheetRow } from './sheet.ts';

/** The spreadsheet day number of 1 January 1970, in workbooks that count from 1900 and from 1904. */
const UNIX_DAY = { from1900: 25_569, from1904: 24_107 };
const LAST_DAY = 2_958_465;
const MOST_CELLS = 50_000_000;

/** @param source As text, a page's tables or Excel's XML, which web sites hand out under the name of a workbook. */
export function parseWorkbook(source: Uint8Array | string, file: string): Sheet[] {
  const book = openWorkbook(source, file);
  const isPage = typeof source === 'string' && !source.includes('<Workbook');
  const unixDay = book.Workbook?.WBProps?.date1904 ? UNIX_DAY.from1904 : UNIX_DAY.from1900;
  return book.SheetNames.map((name) => {
    const grid = book.Sheets[name]?.['!data'] ?? [];
    if (grid.reduce((sum, row) => sum + row.length, 0) > MOST_CELLS) {
      throw new InputError(
        `${file}: sheet "${name}" spans over ${MOST_CELLS} cells; split it, or save it as CSV`,
      );
    }
    const rows: SheetRow[] = [];
    grid.forEach((row, index) => {
      const cells = Array.from(row, (cell) => cellText(cell, unixDay));
      if (cells.some((cell) => cell !== '')) rows.push({ line: index + 1, cells });
    });
    return { file, name, decimalMark: isPage ? undefined : '.', rows };
  });
}

function openWorkbook(source: Uint8Array | string, file: string): WorkBook {
  try {
    set_cptable(codePages);
    const options = { dense: true, cellNF: true, cellText: false, cellFormula: false, cellHTML: false };
    // Raw, or the library would guess at dates.
    if (typeof source === 'string') return read(source, { ...options, type: 'string', raw: true });
    return read(source[0] === 0x50 ? storedCopy(source, file) : source, options);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${file}: this is not a workbook, or is damaged or locked by a password; ` +
        'unpack it if it is an archive, or save it again as xlsx or CSV',
    );
  }
}

/** Unpacks no part beyond its stated size, so that the library never meets a compression bomb. */
function storedCopy(zip: Uint8Array, file: string): Uint8Array {
  let total = 0;
  const parts = unzipSync(zip, {
    filter: ({ originalSize, size }) => {
      total += Math.max(originalSize, size);
      if (total > MOST_TEXT_BYTES) throw tooLarge(file, MOST_TEXT_BYTES);
      return true;
    },
  });
  return zipSync(parts, { level: 0 });
}

function cellText(cell: CellObject | undefined, unixDay: number): string {
  if (cell?.t === 'e') return '#N/A';
  if (cell?.v === undefined) return '';
  if (cell.v instanceof Date) return cell.v.toJSON()?.slice(0, 19) ?? '';
  if (typeof cell.v !== 'number' || typeof cell.z !== 'string') return String(cell.v).trim();
  if (SSF.is_date(cell.z) && cell.v >= 0 && cell.v <= LAST_DAY) return momentText(cell.v, cell.z, unixDay);
  // An id shown with leading zeros keeps them.
  const isPadded = /^0+$/.test(cell.z) && Number.isInteger(cell.v) && cell.v >= 0;
  return String(cell.v).padStart(isPadded ? cell.z.length : 0, '0');
}

function momentText(days: number, format: string, unixDay: number): string {
  const timeS = Math.round(days * SECONDS_PER_DAY);
  const codes = format.replace(/"[^"]*"|\[\$[^\]]*\]/g, '');
  if (days < 2 && !/y/i.test(codes)) {
    const parts = [Math.floor(timeS / 3600), Math.floor(timeS / 60) % 60, timeS % 60];
    return parts.map((part) => String(part).padStart(2, '0')).join(':');
  }
  const iso = new Date((timeS - unixDay * SECONDS_PER_DAY) * 1000).toISOString();
  return iso.slice(0, timeS % SECONDS_PER_DAY === 0 && !/h/i.test(codes) ? 10 : 19);
}
