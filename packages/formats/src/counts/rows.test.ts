import { gzipSync } from 'node:zlib';
import { speakToCommandLine } from '@cellway/base';
import { describe, expect, it } from 'vitest';
import { notes, read, series, text } from './test/read.ts';

speakToCommandLine();

describe('corrupt rows', () => {
  const good = Array.from({ length: 8 }, (_, at) => `A,14/03/2024 1${at}:00,${at}`);
  const withRows = (...rows: string[]) =>
    ['Site,Start,Count', ...good.slice(0, 4), ...rows, ...good.slice(4)].join('\n');

  it.each([
    ['A,01/01/156489 12:00,99', /"01\/01\/156489 12:00" under "Start" is no date or time/],
    ['A,31/02/2024 12:00,99', /not in the calendar/],
    ['A,14/03/2024 20:00,1,200', /it has 4 cells and the header has 3/],
    ['A,"14/03/2024 20:00,99', /a quotation mark is not closed/],
    [',14/03/2024 20:00,99', /names no detector/],
    ['14/03/2024 20:00,99', /fewer cells/],
  ])('skips and shows %j', async (row, shown) => {
    expect(await series(withRows(row))).toEqual({ A: '14T10:00 60: 0 1 2 3 4 5 6 7' });
    const note = (await notes(withRows(row))).split('\n').find((line) => line.includes('skipped: 1 (line 6'));
    expect(note).toMatch(shown);
  });

  it('keeps the header when the second row is all words', async () => {
    const file = ['Site,Start,Count', good[0], 'A,ERROR,ERROR', ...good.slice(1)].join('\n');
    expect(await series(file)).toEqual({ A: '14T10:00 60: 0 1 2 3 4 5 6 7' });
    expect(await notes(file)).toMatch(/left out: 1 \(line 3\)/);
  });

  it('reads a corrupt figure as not measured', async () => {
    expect((await series(withRows('A,14/03/2024 18:00,1O'))).A).toMatch(/ 7 null$/);
  });

  it('refuses many', async () => {
    await expect(read(withRows(...Array(4).fill('A,14/03/2024 77:00,99')))).rejects.toThrow(
      /line 6: .*4 of 12 rows/,
    );
  });

  it.each([
    'Site,Start,Count\nA,08:00,NA\nA,08:15,-1',
    'detector,start,minutes,count\nA,08:00,15,\nA,08:15,15,',
    'Site,Start,Count',
  ])('never succeeds with no counts in %j', (file) =>
    expect(read(file)).rejects.toThrow(/^counts\.csv.*(not one count|no rows)/),
  );
});

describe('a table that leaves a choice', () => {
  it('is shown as it was understood, with one option', async () => {
    const { message } = await read('Site,Start,Alpha,Beta\nA,08:00,1,5\nA,08:15,2,7').catch((error) => error);
    expect(message.match(/--[\w-]+/g)).toEqual(['--count-column']);
    expect(message).toMatch(
      /1 +Site +detector +A +A\n +2 +Start +time +08:00 +08:15\n +3 +Alpha +\(figures\) +1 +2/,
    );
  });

  it('is read by the numbers of its columns where it has no header', async () => {
    const file =
      '03/14/2024 08:00:00,401,4,120\n03/14/2024 08:00:00,402,4,90\n03/14/2024 08:05:00,401,4,130\n03/14/2024 08:05:00,402,4,95';
    await expect(read(file)).rejects.toThrow(/no header.*--count-column/);
    expect(await series(file, { countColumns: ['4'], detectorColumns: ['2'] })).toEqual({
      401: '14T08:00 5: 120 130',
      402: '14T08:00 5: 90 95',
    });
  });
});

describe('a row for each vehicle', () => {
  const vehicles = text`
    Veh No,Date,Time,Direction,Class,Speed km/h,Length
    1,2024-03-14,08:00:07,NB,Car,50,4.2
    2,2024-03-14,08:03:41,SB,Car,44,4.0
    3,2024-03-14,08:14:59.7,NB,Truck,40,12
    4,2024-03-14,08:20:13,NB,Bicycle,18,1.8
    5,2024-03-14,08:47:02,NB,Car,61,4.4`;

  it('is binned by direction, with zeros where nobody came', async () => {
    expect(await series(vehicles)).toEqual({ NB: '14T08:00 15: 2 0 0 1', SB: '14T08:00 15: 1 0 0 0' });
    expect((await read(vehicles)).counts[0].speedKmh).toBe(45);
    expect(await series(vehicles, { minutes: 60 })).toEqual({ NB: '14T08:00 60: 3', SB: '14T08:00 60: 1' });
  });

  it('needs no figures, and may have turns', async () => {
    const file =
      'time,approach,turn,type\n08:00:07,NB,left,car\n08:01:30,NB,left,bus\n08:02:11,NB,thru,car\n08:16:52,NB,left,bicycle';
    expect(await series(file)).toEqual({
      'counts/NBL': '08:00 15: 2(1) 0',
      'counts/NBL/cyclists': '08:00 15: 0 1',
      'counts/NBT': '08:00 15: 1 0',
    });
  });

  it('is not what speeds by interval are', async () => {
    await expect(read('Site,Time,Speed\nA,08:01,50\nA,08:02,51\nA,08:03,52')).rejects.toThrow(
      /no column of counts/,
    );
  });
});

describe('a long file', () => {
  // Over a megabyte, so that its end is streamed. Only late dates show that the day comes first.
  const [days, note] = [14, 'x'.repeat(450)];
  const rows = Array.from({ length: days * 96 }, (_, at) => {
    const time = `${Math.floor(at / 96) + 1}/03/2024 ${Math.floor(at / 4) % 24}:${15 * (at % 4) || '00'}`;
    return ['A', 'B'].map((site) => `${site},${time},${at},"${note}\n"`).join('\r\n');
  });
  const file = ['Site,Start,Count,Note', ...rows, 'Zürich,14/03/2024 23:45,7,', 'A,14/03/2024 99:00,1,'].join(
    '\r\n',
  );

  it.each([
    ['gzip', gzipSync(file)],
    ['UTF-16', Buffer.from(`\uFEFF${file}`, 'utf16le')],
    ['a code page that shows only at the end', Buffer.from(file, 'latin1')],
  ])('is read whole in %s', async (_, bytes) => {
    const { date, counts, notices } = await read(bytes);
    const sum = counts.reduce((total, { count }) => total + count!, 0);
    expect([date, counts.length, sum]).toEqual([
      '2024-03-01',
      2 * rows.length + 1,
      rows.length * (rows.length - 1) + 7,
    ]);
    expect(counts.at(-1)!.detector).toBe('Zürich');
    expect(notices.flatMap(({ examples }) => examples).join()).toContain(`line ${4 * rows.length + 3}:`);
  });

  it('keeps only the period', async () => {
    const period = { from: '2024-03-02T08:00', to: '2024-03-02T08:30' };
    expect(await series(file, { period })).toEqual({ A: '02T08:00 15: 128 129', B: '02T08:00 15: 128 129' });
    expect(await notes(file, { period })).toMatch(/rows of days outside the period were passed over/);
    expect((await read(file, { period: { from: '08:00', to: '09:00' } })).counts).toHaveLength(2 * 4 * days);
    await expect(read(file, { period: { from: '2025-01-01' } })).rejects.toThrow(/no counts in the period/);
  });
});
