import type { CsvCell } from '../text/csv-writer.ts';

const WIDEST_COLUMN = 48;

/** An Excel file with a sheet for each table, whose first row is its header. Text is stored as text, never as a formula. */
export async function workbookBytes(tables: Record<string, CsvCell[][]>): Promise<Uint8Array> {
  // The library is over a megabyte of code.
  const { utils, write } = await import('@e965/xlsx');
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(tables)) {
    const sheet = utils.aoa_to_sheet(rows);
    sheet['!cols'] = rows[0].map((_, column) => {
      const widest = rows.reduce((most, row) => Math.max(most, String(row[column] ?? '').length), 0);
      return { wch: Math.min(widest + 3, WIDEST_COLUMN) };
    });
    sheet['!autofilter'] = { ref: sheet['!ref']! };
    utils.book_append_sheet(book, sheet, name);
  }
  return new Uint8Array(write(book, { type: 'array', bookType: 'xlsx', compression: true }));
}
