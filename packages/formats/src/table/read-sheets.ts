import { InputError } from '@cellway/base';
import { unpackGzip } from '../text/gzip.ts';
import { nameKey, quotedList } from '../text/names.ts';
import { parseCsvSheet } from './csv.ts';
import type { Sheet, SheetOptions } from './sheet.ts';

const SIGNATURES = [
  [0x50, 0x4b, 0x03, 0x04], // zip: xlsx and ods
  [0xd0, 0xcf, 0x11, 0xe0], // compound file: xls
];

export function isWorkbook(bytes: Uint8Array): boolean {
  return SIGNATURES.some((signature) => signature.every((byte, at) => bytes[at] === byte));
}

/** Every page with something on it. The contents tell the format, whatever the file's name. */
export async function readSheets(
  bytes: Uint8Array,
  file: string,
  options: SheetOptions = {},
): Promise<Sheet[]> {
  const plain = unpackGzip(bytes, file);
  if (!isWorkbook(plain)) return [parseCsvSheet(plain, file, options)];
  return workbookSheets(plain, file);
}

export async function workbookSheets(source: Uint8Array | string, file: string): Promise<Sheet[]> {
  const { parseWorkbook } = await import('./workbook.ts');
  const sheets = parseWorkbook(source, file).filter((sheet) => sheet.rows.length > 0);
  if (sheets.length === 0) throw new InputError(`${file}: it is empty; give a table with a header and rows`);
  return sheets;
}

/** The page that the user named, or else all of them. */
export function chosenSheets(sheets: readonly Sheet[], name?: string): readonly Sheet[] {
  if (name === undefined || sheets[0].name === undefined) return sheets;
  const chosen = sheets.filter((sheet) => nameKey(sheet.name ?? '') === nameKey(name));
  if (chosen.length > 0) return chosen;
  const names = quotedList(sheets.map((sheet) => sheet.name ?? ''));
  throw new InputError(`${sheets[0].file}: there is no sheet "${name}"; choose one of ${names}`);
}
