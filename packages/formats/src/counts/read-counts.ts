import { InputError, Notices } from '@cellway/base';
import { IANAZone } from 'luxon';
import { chosenSheets, isWorkbook, readSheets } from '../table/read-sheets.ts';
import type { Sheet } from '../table/sheet.ts';
import { decodeText } from '../text/decode.ts';
import { unpackGzip } from '../text/gzip.ts';
import { parseCsvSheet } from '../table/csv.ts';
import { isDate, toCountSet, type CountFile, type CountOptions, type Reading } from './count.ts';
import { findFrame } from './frame.ts';
import { findLayout } from './layout.ts';
import { isXml, readSumoCounts } from './sumo-counts.ts';
import { readTableCounts, type TableCounts } from './table-counts.ts';

const SEPARATOR_NAMES: Record<string, string> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  ' ': 'spaces',
};

function holdsCounts(sheet: Sheet, reading: Reading): boolean {
  const trial = { ...reading, notices: new Notices(), recognised: {} };
  try {
    findLayout(findFrame(sheet, trial.notices), [], trial);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Reads every sheet of counts, since agencies give each site, direction or day its own. */
function readWorkbook(sheets: readonly Sheet[], reading: Reading): TableCounts {
  const chosen = chosenSheets(sheets, reading.options.sheet);
  const tables = chosen.length > 1 ? chosen.filter((sheet) => holdsCounts(sheet, reading)) : [];
  // With none that holds counts, the longest tells best what is wrong.
  if (tables.length === 0) tables.push(chosen.toSorted((a, b) => b.rows.length - a.rows.length)[0]);
  reading.recognised.format = `workbook, sheet ${tables.map((sheet) => `"${sheet.name}"`).join(', ')}`;
  const others = sheets.filter((sheet) => !tables.includes(sheet));
  for (const sheet of others) reading.notices.add('no counts were read from sheets', sheet.name);
  if (tables.length === 1) return readTableCounts(tables[0], chosen.length > 1 ? others : [], reading);
  const parts = tables.map((sheet) => readTableCounts(sheet, [], reading, sheet.name));
  const keysOf = (part: TableCounts): string[] => [
    ...new Set(part.counts.map((count) => `${count.startS} ${count.detector}`)),
  ];
  const keys = parts.flatMap(keysOf);
  if (new Set(keys).size < 0.9 * keys.length || parts.some((part) => part.isDated !== parts[0].isDated)) {
    throw new InputError(
      `${reading.file}: its sheets count the same detectors and times, or only some have dates; choose one with --sheet`,
    );
  }
  return {
    counts: parts.flatMap((part) => part.counts),
    sites: parts.flatMap((part) => part.sites),
    isDated: parts[0].isDated,
  };
}

function readText(bytes: Uint8Array, reading: Reading): TableCounts {
  const { file, options, notices, recognised } = reading;
  const text = decodeText(bytes, file, { ...options, notices });
  if (isXml(text)) return readSumoCounts(text, reading);
  if (/^\s*(\{\s*"|\[\s*[{[])/.test(text))
    throw new InputError(`${file}: this is JSON; export the counts as CSV or xlsx`);
  const sheet = parseCsvSheet(text, file, options);
  recognised.format = `text, separated by ${SEPARATOR_NAMES[sheet.separator!] ?? `"${sheet.separator}"`}`;
  return readTableCounts(sheet, [], reading);
}

/**
 * Reads traffic counts as an agency or SUMO wrote them, going by the file's structure.
 * @param file The name to use in messages.
 * @throws InputError where the file can be read in more than one way, naming the option that settles it.
 */
export async function readCounts(
  bytes: Uint8Array,
  file: string,
  options: CountOptions = {},
): Promise<CountFile> {
  if (options.timeZone !== undefined && !IANAZone.isValidZone(options.timeZone)) {
    throw new InputError(`"${options.timeZone}" is not a time zone; name one like Europe/Paris`);
  }
  if (options.date !== undefined && !isDate(options.date)) {
    throw new InputError(`"${options.date}" is not a date; write it like 2024-01-31`);
  }
  const reading: Reading = { file, options, notices: new Notices(), recognised: {} };
  const plain = unpackGzip(bytes, file);
  const { counts, isDated, isSimulated, sites } = isWorkbook(plain)
    ? readWorkbook(await readSheets(plain, file), reading)
    : readText(plain, reading);
  const early = isDated ? undefined : counts.find(({ startS }) => startS < 0);
  if (early)
    throw new InputError(
      `${file}: an interval of "${early.detector}" starts before midnight; give the day with --date`,
    );
  return {
    ...toCountSet(counts, isDated),
    isSimulated,
    sites,
    recognised: reading.recognised,
    notices: reading.notices.list(),
  };
}
