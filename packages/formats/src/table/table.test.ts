import { InputError } from '@cellway/base';
import { utils, write } from '@e965/xlsx';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { csvTable } from '../text/csv-writer.ts';
import { readSheets } from './read-sheets.ts';
import { parseTable, readTable } from './table.ts';

const COLUMNS = { origin: { also: ['from'] }, trips: {}, note: { optional: true } };
const values = (table) => table.rows.map((row) => [row.text('origin'), row.number('trips', { min: 0 })]);
const read = (text) => values(parseTable(text, 'od.csv', COLUMNS));

test.each([
  ['commas', 'origin,trips\n007,1.5\nB,1200'],
  ['semicolons and decimal commas', 'origin;trips\n007;1,5\nB;1.200'],
  ['quoted decimal commas', 'origin,trips\n007,"1,5"\nB,1200'],
  ['tabs', 'origin\ttrips\n007\t1.5\nB\t1,200'],
  ['bars', 'origin|trips\n007|1.5\nB|1 200'],
  ['aligned columns', 'origin  trips\n 007     1.5\n B      1200 '],
  ['case, spaces and another name', ' TRIPS , From \n 1.5 , "007" \n1.2e3,B'],
  ['a title and empty rows', 'Trips, by zone, 2024\nSurvey, final\n\norigin;trips\n;\n007;1,5\n\nB;1200\n\n'],
  ['the hint of Excel', 'sep=:\norigin:trips\n="007":1.5\nB:1200'],
  ['comments and joined files', 'origin,trips,\n007,1.5,\n# more\norigin,trips,\nB,1200,'],
])('reads %s', (_, text) => {
  expect(read(text)).toEqual([
    ['007', 1.5],
    ['B', 1200],
  ]);
});

test.each([
  ['', /od\.csv: it is empty/],
  ['Title\norigin,tirps\nA,1', /line 2: there is no column "trips" among "origin", "tirps"/],
  ['origin,trips\n"A\nB",1\n\nC,many', /line 5: "trips" is "many"; give a number/],
  ['origin,trips\nA,-1', /line 2.*from 0/],
  ['origin,trips\nA,1e999', /line 2/],
  ['origin,trips\nA,', /line 2: "trips" is empty/],
  ['origin,trips\nA,1,5', /line 2: it has 3 cells/],
  ['origin,trips\nA,1\n"B,2\nC,3', /line 3: a quotation mark/],
  ['origin,trips,Trips\nA,1,2', /two columns/],
  ['origin;trips\nA;12\nB;1.234', /line 3: "1.234".*decimal or thousands/],
])('explains what is wrong with %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test.each(['xlsx', 'xls'])('reads %s, on any page, with dates and times as ISO text', async (bookType) => {
  const book = utils.book_new();
  const times = [
    { t: 'n', v: 45292 + 1 / 3, z: 'm/d/yy h:mm' },
    { t: 'n', v: 45292, z: 'm/d/yy' },
    { t: 'n', v: 0.75, z: 'h:mm' },
  ];
  utils.book_append_sheet(book, utils.aoa_to_sheet([times]), 'About');
  utils.book_append_sheet(
    book,
    utils.aoa_to_sheet([['Trips'], [], ['From', 'Trips'], ['Süd', 1.234]]),
    'Data',
  );
  const bytes = write(book, { type: 'buffer', bookType });
  expect(values(await readTable(bytes, 'od', COLUMNS))).toEqual([['Süd', 1.234]]);
  const [about] = await readSheets(bytes, 'od');
  expect(about.rows[0].cells).toEqual(['2024-01-01T08:00:00', '2024-01-01', '18:00:00']);
  await expect(readSheets(bytes.subarray(0, 300), 'od')).rejects.toThrow(/damaged/);
});

test('refuses a workbook that would unpack beyond the limit', async () => {
  const zip = Buffer.from(zipSync({ 'xl/workbook.xml': new Uint8Array(1000) }, { level: 0 }));
  zip.writeUInt32LE(6e8, zip.indexOf('PK\x01\x02') + 24);
  await expect(readSheets(zip, 'od.xlsx')).rejects.toThrow(/more than 500 MB/);
});

test('reads back whatever the CSV writer wrote', () => {
  const name = fc.string({ minLength: 1 }).filter((text) => text === text.trim() && !/^['#/]/.test(text));
  const rows = fc.array(fc.tuple(name, fc.double({ min: 0, max: 1e9, noNaN: true })), { minLength: 1 });
  fc.assert(
    fc.property(
      rows,
      (written) => void expect(read(csvTable(['origin', 'trips'], written))).toEqual(written),
    ),
    { seed: 1, numRuns: 300 },
  );
});

test('any text gives a table or an error for the user', () => {
  const piece = fc.constantFrom(
    'origin',
    'trips',
    ',',
    ';',
    '\t',
    '\n',
    '\r',
    '"',
    ' ',
    '1',
    '.',
    'sep=',
    '\0',
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), (pieces) => {
      try {
        read(`origin,trips\n${pieces.join('')}`).forEach(([, trips]) => expect(trips).toBeLessThan(Infinity));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
