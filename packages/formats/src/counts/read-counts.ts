import { InputError, Notices } from '@cellway/base';
import { IANAZone } from 'luxon';
import { type Files, filesInMemory, joinChunks, slices, unpackedChunks } from '../files.ts';
import { streamCsvSheet } from '../table/csv.ts';
import { chosenSheets, isWorkbook, workbookSheets } from '../table/read-sheets.ts';
import { decodePieces } from '../text/decode.ts';
import { MOST_TEXT_BYTES, tooLarge } from '../text/gzip.ts';
import { isZip, openZip } from '../zip.ts';
import { findBlocks } from './blocks/find-blocks.ts';
import { readBlocks } from './blocks/read-blocks.ts';
import { toCountSeries } from './count-series.ts';
import { type CountFile, type CountOptions, type CountSeries, isDate, type Reading } from './count.ts';
import { periodOf } from './period.ts';
import { isXml, readSumoCounts } from './sumo-counts.ts';
import type { TableCounts } from './parts.ts';

const SEPARATOR_NAMES: Record<string, string> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  ' ': 'spaces',
};

/** The first item and then all of them, from a source that can be gone through only once. */
function peeked<Item>(items: Iterable<Item>): [Item | undefined, Iterable<Item>] {
  const later = items[Symbol.iterator]();
  const first = later.next();
  function* all(): Iterable<Item> {
    for (let next = first; !next.done; next = later.next()) yield next.value;
  }
  return [first.value, all()];
}

function* limited<Piece extends { length: number }>(pieces: Iterable<Piece>, file: string): Iterable<Piece> {
  let total = 0;
  for (const piece of pieces) {
    if ((total += piece.length) > MOST_TEXT_BYTES) throw tooLarge(file, MOST_TEXT_BYTES);
    yield piece;
  }
}

async function readWorkbook(source: Uint8Array | string, reading: Reading): Promise<TableCounts> {
  const sheets = (reading.sheets = await workbookSheets(source, reading.file));
  const chosen = chosenSheets(sheets, reading.options.sheet);
  const blocks = findBlocks(
    chosen.map((sheet) => ({ sheet })),
    reading,
  );
  const used = sheets.filter((sheet) => blocks.some((block) => block.sheet === sheet));
  reading.recognised.format = `workbook, sheet ${used.map(({ name }) => `"${name}"`).join(', ')}`;
  const others = sheets.filter((sheet) => !used.includes(sheet));
  for (const { name } of others) reading.notices.add('no counts were read from sheets', name);
  // Other sheets may describe the only one with counts.
  if (used.length === 1 && chosen.length > 1)
    for (const block of blocks) block.notes = others.flatMap(({ rows }) => rows.slice(0, 100));
  return readBlocks(blocks, reading);
}

async function readText(chunks: Iterable<Uint8Array>, reading: Reading): Promise<TableCounts> {
  const { file, options, notices, recognised } = reading;
  const [first = '', pieces] = peeked(decodePieces(chunks, file, { ...options, notices }));
  if (isXml(first)) {
    const text = [...limited(pieces, file)].join('');
    return /<(table|Workbook)\b/i.test(first)
      ? readWorkbook(text.trimStart(), reading)
      : readSumoCounts(text, reading);
  }
  if (/^\s*(\{\s*"|\[\s*[{[])/.test(first))
    throw new InputError(`${file}: this is JSON; export the counts as CSV or xlsx`);
  const streamed = streamCsvSheet(pieces, file, options);
  const { separator } = streamed.sheet;
  recognised.format = `text, separated by ${SEPARATOR_NAMES[separator!] ?? `"${separator}"`}`;
  reading.sheets = [streamed.sheet];
  return readBlocks(findBlocks([streamed], reading), reading);
}

function* sliced(chunks: Iterable<Uint8Array>): Iterable<Uint8Array> {
  for (const chunk of chunks) yield* slices(chunk);
}

async function readFile(files: Files, path: string, reading: Reading): Promise<TableCounts> {
  const [head = new Uint8Array(), chunks] = peeked(sliced(unpackedChunks(files, path)));
  if (!isWorkbook(head)) return readText(chunks, reading);
  const bytes = joinChunks(limited(chunks, path));
  // A workbook is a zip of several files, so a zip of one is an archive.
  const archive =
    isZip(head) && path === reading.file ? openZip(filesInMemory({ [path]: bytes }), path) : undefined;
  return archive?.paths.length === 1
    ? readFile(archive.files, archive.paths[0], reading)
    : readWorkbook(bytes, reading);
}

/** As `readCounts`, but text is streamed, and the counts are given one detector at a time. */
export async function readCountSeries(
  files: Files,
  file: string,
  options: CountOptions = {},
): Promise<CountSeries> {
  if (options.timeZone !== undefined && !IANAZone.isValidZone(options.timeZone)) {
    throw new InputError(`"${options.timeZone}" is not a time zone; name one like Europe/Paris`);
  }
  if (options.date !== undefined && !isDate(options.date)) {
    throw new InputError(`"${options.date}" is not a date; write it like 2024-01-31`);
  }
  periodOf(options);
  const reading: Reading = { file, options, notices: new Notices(), recognised: {} };
  return toCountSeries(await readFile(files, file, reading), reading);
}

export function wholeFile({
  detectors,
  countsOf,
  date,
  isSimulated,
  sites,
  recognised,
  notices,
}: CountSeries): CountFile {
  const counts = detectors.flatMap((detector) => countsOf(detector));
  return { ...(date && { date }), counts, isSimulated, sites, recognised, notices };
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
  return wholeFile(await readCountSeries(filesInMemory({ [file]: bytes }), file, options));
}
