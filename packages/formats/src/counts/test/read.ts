import { formatClock, formatNotice } from '@cellway/base';
import { utils, write } from '@e965/xlsx';
import { type CountOptions, readCounts } from '../index.ts';

type Source = string | Uint8Array;

export const read = (source: Source, options?: CountOptions) =>
  readCounts(typeof source === 'string' ? Buffer.from(source) : source, 'counts.csv', options);

/** For each detector, its first start, that interval's minutes, and all its counts, with any heavy ones in brackets. */
export async function series(source: Source, options?: CountOptions) {
  const { date, counts } = await read(source, options);
  const found: Record<string, string> = {};
  for (const { detector, startS, minutes, count, heavy } of counts) {
    found[detector] ??= `${formatClock(startS, date).slice(0, -3).replace('2024-03-', '')} ${minutes}:`;
    found[detector] += ` ${count}${heavy ? `(${heavy})` : ''}`;
  }
  return found;
}

export async function notes(source: Source, options?: CountOptions) {
  return (await read(source, options)).notices.map(formatNotice).join('\n');
}

/** Each sheet is given as text with commas. */
export function workbook(sheets: Record<string, string>): Uint8Array {
  const book = utils.book_new();
  for (const [name, text] of Object.entries(sheets)) {
    const rows = text.split('\n').map((line) => line.split(','));
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  }
  return write(book, { type: 'buffer', bookType: 'xlsx' });
}

/** Lines of a file, from a template that is indented like the code round it. */
export const text = ([lines]: TemplateStringsArray) => lines.trim().replace(/^ +/gm, '');
