import { gzipSync } from 'node:zlib';
import { formatClock, speakToCommandLine } from '@cellway/base';
import { utils, write } from '@e965/xlsx';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readCounts, tidyCountsCsv, type CountOptions } from './index.ts';

speakToCommandLine();

const read = (text: string | Uint8Array, options?: CountOptions) =>
  readCounts(typeof text === 'string' ? Buffer.from(text) : text, 'counts.csv', options);

/** Each count as `detector start minutes count [speed] [occupancy]`. */
async function lines(text: string | Uint8Array, options?: CountOptions) {
  const { date, counts } = await read(text, options);
  return counts.map(({ detector, startS, minutes, count, speedKmh, occupancy }) =>
    [detector, formatClock(startS, date).slice(0, -3), minutes, count ?? 'none', speedKmh, occupancy]
      .filter((part) => part !== null)
      .join(' '),
  );
}

const A = ['A 2024-03-14T08:00 15 10', 'A 2024-03-14T08:15 15 20'];
const HOURS = ['A 2024-03-14T07:00 60 10', 'A 2024-03-14T08:00 60 20'];

describe('layouts', () => {
  it.each([
    ['tidy', 'detector,start,minutes,count\nA,2024-03-14T08:00,15,10\nA,2024-03-14T08:15,15,20', A],
    ['date and time apart', 'Site;Datum;Uhrzeit;Anzahl\nA;14.03.2024;08:00;10\nA;14.03.2024;08:15;20', A],
    ['stamps at the end', 'Site,End time,Volume\nA,2024-03-14 08:15,10\nA,2024-03-14 08:30,20', A],
    ['stamps at the last minute', 'Site,Date,Time,Volume\nA,3/14/2024,8:14 AM,10\nA,3/14/2024,8:29 AM,20', A],
    ['both ends', 'Site,Date,From,To,Count\nA,14 Mar 2024,08:00,08:15,10\nA,14 Mar 2024,08:15,08:30,20', A],
    ['ranges', 'Site,Date,Period,Count\nA,14/03/24,08:00-08:15,10\nA,14/03/24,08:15-08:30,20', A],
    ['a split date', 'Yr,M,D,HH,MM,Vol,SegmentID\n2024,3,14,8,0,10,A\n2024,3,14,8,15,20,A', A],
    ['numbers for dates', 'station,date,time,volume\nA,20240314,800,10\nA,20240314,815,20', A],
    ['a title block', 'Site: A\nDate: 14/03/2024\n\nTime,Vehicles\n08:00,10\n08:15,20', A],
    ['time across', 'Site,Date,08:00,08:15,Total\nA,2024-03-14,10,20,30', A],
    ['ranges across', 'Site,Date,7:00-8:00AM,8:00-9:00AM\nA,03/14/2024,10,20', HOURS],
    [
      'lanes and a total',
      'Site,Start,Lane 1,Lane 2,Total\nA,2024-03-14 08:00,4,6,10\nA,2024-03-14 08:15,9,11,20',
      A,
    ],
    ['lanes alone', 'Site,Start,Lane 1,Lane 2\nA,2024-03-14 08:00,4,6\nA,2024-03-14 08:15,9,11', A],
    [
      'classes alone',
      'Site,Start,Cars,Trucks,Bicycles\nA,2024-03-14 08:00,9,1,7\nA,2024-03-14 08:15,18,2,7',
      A,
    ],
    [
      'classes down',
      'Site,Start,Class,Count\nA,2024-03-14 08:00,Car,9\nA,2024-03-14 08:00,Truck,1\nA,2024-03-14 08:15,Car,18\nA,2024-03-14 08:15,Truck,2',
      A,
    ],
    [
      'bins of speed',
      'Site,Start,>0 to 30,>30 to 50,>50\nA,2024-03-14 08:00,1,7,2\nA,2024-03-14 08:15,2,15,3',
      A,
    ],
    [
      'classes of unknown names beside their sum',
      'Site,Start,vuosi,ha,pa,ka,autot\nA,2024-03-14 08:00,2024,7,2,1,10\nA,2024-03-14 08:15,2024,15,3,2,20',
      A,
    ],
    [
      'a total of something else',
      'Site,Start,Volume,Total minutes down\nA,2024-03-14 08:00,10,1\nA,2024-03-14 08:15,20,0',
      A,
    ],
    ['the days of a month in the title', 'Site: A\nMarch 2024\nDay,08:00,08:15\n14,10,20', A],
    ['intensities, which are rates', 'id;fecha;intensidad\nA;2024-03-14 08:00;40\nA;2024-03-14 08:15;80', A],
    ['hourly rates', 'Site,Start,Flow (veh/h)\nA,2024-03-14 08:00,40\nA,2024-03-14 08:15,80', A],
    [
      'a total at the foot',
      'Site,Date,Hour,Count\nA,2024-03-14,7,10\nA,2024-03-14,8,20\nTotal,,115,30',
      HOURS,
    ],
    [
      'an id in a title',
      'Segment Name,Mainline VDS 317 - Mill Ave\n\nHour,Flow\n2024-03-14 07:00,10\n2024-03-14 08:00,20',
      HOURS.map((line) => line.replace('A', '317')),
    ],
    [
      'a column for each direction',
      'Date,Time,Northbound,Southbound,Total\n2024-03-14,08:00,10,1,11\n2024-03-14,08:15,20,2,22',
      [
        ...A.map((line) => line.replace('A', 'Northbound')),
        'Southbound 2024-03-14T08:00 15 1',
        'Southbound 2024-03-14T08:15 15 2',
      ],
    ],
    [
      'days across',
      'Site: A\nTime,2024-03-14,2024-03-15\n08:00,10,11\n08:15,20,21',
      [...A, 'A 2024-03-15T08:00 15 11', 'A 2024-03-15T08:15 15 21'],
    ],
    [
      'mph, percentages and missing values',
      'Site,Start,Count,Speed (mph),Occ %\nA,2024-03-14 08:00,10,50,12.5\nA,2024-03-14 08:15,-1,,\nA,2024-03-14 08:30,,,',
      ['A 2024-03-14T08:00 15 10 80.47 0.125', 'A 2024-03-14T08:15 15 none', 'A 2024-03-14T08:30 15 none'],
    ],
  ])('reads %s', async (_, text, expected) => expect(await lines(text)).toEqual(expected));

  it.each([
    ['NB_SITE,NB_DETECTOR', ['7,1', '7,2'], ['7/1', '7/2']],
    ['station_key,direction_seq', ['7,1', '7,5'], ['7/1', '7/5']],
    ['station_id,travel_lane', ['7,1', '7,2'], ['7/1', '7/2']],
    ['INTID,Direction', ['7,NB', '8,nb'], ['7/NB', '8/NB']],
  ])('tells detectors apart by %s', async (headings, cells, ids) => {
    const rows = cells.map((own, at) => `${own},2024-03-14,1${at},2${at}`);
    const { counts } = await read([`${headings},Date,08:00,08:15`, ...rows].join('\n'));
    expect(counts.map(({ detector }) => detector)).toEqual([ids[0], ids[0], ids[1], ids[1]]);
  });

  it("adds up the classes of each of a junction's approaches, and keeps its turns apart", async () => {
    const row = '\nA,2024-03-14 08:00,9,1,18,2';
    const found = async (headings: string) =>
      (await read(`Site,Start,${headings}${row}`, { minutes: 15 })).counts.map(
        ({ detector, count }) => `${detector} ${count}`,
      );
    expect(await found('NB cars,NB trucks,SB cars,SB trucks')).toEqual(['A/nb 10', 'A/sb 20']);
    expect(await found('NBL,NBT,SBL,SBT')).toEqual(['A/NBL 9', 'A/NBT 1', 'A/SBL 18', 'A/SBT 2']);
  });

  it.each([[30], [1800]])('reads times from midnight in steps of %d', async (step) => {
    const rows = [0, 1, 2, 3].map((at) => `A,2024-03-14,${at * step},5`);
    expect((await lines(['Site,Date,Time,Count', ...rows].join('\n')))[3]).toBe('A 2024-03-14T01:30 30 5');
  });

  it('reads six-digit dates in the order in which days follow on', async () => {
    expect(await lines('Zst;Datum;Stunde;Kfz\nA;240314;7;10\nA;240315;7;20')).toEqual([
      HOURS[0],
      'A 2024-03-15T07:00 60 20',
    ]);
  });

  it('keeps hours as hours beside a subtotal of them', async () => {
    const day = (date: string) => [7, 8, 9, 10, 11].map((hour) => `A,${date},${hour},10`).join('\n');
    const found = await lines(
      `Site,Date,Hour,Count\n${day('2024-03-14')}\nTotal,,145,50\n${day('2024-03-15')}`,
    );
    expect([found.length, found[0]]).toEqual([10, HOURS[0]]);
  });

  it('moves UTC to a named zone, and gives the hour before a clock change its own offset', async () => {
    const text = 'Site,Start,Count\nA,2024-03-31T00:00:00Z,1\nA,2024-03-31T01:00:00Z,2';
    const expected = ['A 2024-03-31T01:00 60 1', 'A 2024-03-31T03:00 60 2'];
    expect(await lines(text, { timeZone: 'Europe/Paris' })).toEqual(expected);
    const ends =
      'Site,Time,Count\nA,2024-03-31T01:00:00+01:00,0\nA,2024-03-31T03:00:00+02:00,1\nA,2024-03-31T04:00:00+02:00,2';
    expect((await lines(ends, { stamp: 'end' })).slice(1)).toEqual(expected);
  });

  it('says what it assumed', async () => {
    const { notices } = await read('Site,Time,Count,Speed\nA,08:00,10,50\nA,08:15,20,40');
    expect(notices.map(({ message }) => /\((--[\w-]+)\)/.exec(message)?.[1]).sort()).toEqual([
      '--date',
      '--speed-unit',
      '--stamp',
    ]);
  });
});

describe('re-savings', () => {
  const rows = [
    ['Zählstelle', 'Start', 'Count', 'Speed km/h'],
    ['1044', '2024-03-14 08:00', '1200', '51.5'],
    ['1044', '2024-03-14 09:00', '980', '48'],
  ];
  const csv = (separator: string) => rows.map((row) => row.join(separator)).join('\r\n');
  const book = (bookType: 'xlsx' | 'xls' | 'xlml') =>
    write(utils.book_new(utils.aoa_to_sheet(rows)), { type: 'buffer', bookType });

  it.each([
    ['UTF-16 with tabs', Buffer.from(`\uFEFF${csv('\t')}`, 'utf16le')],
    [
      'Latin-1 with decimal commas',
      Buffer.from(csv(';').replace('51.5', '51,5').replace('1200', '1.200'), 'latin1'),
    ],
    ['gzip', gzipSync(csv(','))],
    ['a zip', zipSync({ 'march/counts.csv': Buffer.from(csv(',')) })],
    [
      "a page's table",
      `<html><table>${rows.map((row) => `<tr><td>${row.join('</td><td>')}</td></tr>`).join('')}</table></html>`,
    ],
    ["Excel's XML", book('xlml')],
    ['wide digits', csv(',').replace('980', '９８０')],
    ['xlsx', book('xlsx')],
    ['xls', book('xls')],
    ['ids as floats', csv(',').replaceAll('1044', '1044.0')],
    ['ids with thousands', csv(';').replaceAll('1044', '1,044')],
    ['ids with exponents', csv(',').replaceAll('1044', '1.044E+03')],
  ])('reads %s alike', async (_, source) => {
    expect(await lines(source)).toEqual([
      '1044 2024-03-14T08:00 60 1200 51.5',
      '1044 2024-03-14T09:00 60 980 48',
    ]);
  });

  it('takes its own output back, with a formula kept as text', async () => {
    const first = await read(
      'detector,start,minutes,count,flag\n=1+1,2024-03-14T08:00,15,10,dead: why\n=1+1,2024-03-14T08:15,15,,',
    );
    const tidy = tidyCountsCsv(first);
    expect(tidy).toContain("\n'=1+1,2024-03-14T08:00:00,15,10,,,dead: why\n");
    expect((await read(tidy)).counts).toEqual(first.counts);
  });
});

describe('ambiguous and broken files', () => {
  it.each([
    ['Site,Date,Time,Count\nA,01/02/2024,08:00,1\nA,01/02/2024,08:15,2', /line 2.*--date-order/],
    [
      'Site,Start,Alpha,Beta\nA,2024-03-14 08:00,1,5\nA,2024-03-14 08:15,2,7',
      /"Alpha", "Beta".*--count-column/,
    ],
    ['Site,Start,Count\nA,2024-03-14 08:00,1', /--minutes/],
    ['Date,HH,MM,Vol\n2024-03-14,8,0,1\n2024-03-14,8,15,1\n2024-03-14,8,9999,1', /line 4.*no date or time/],
    ['Site,Date,Count\nA,2024-03-14,1\nA,2024-03-15,2', /no time of day/],
    [
      'Site,Start,Count\nA,2024-03-14 08:00,1\nA,2024-03-14 08:15,2\nA,2024-03-14 08:30,lots',
      /line 4.*"lots".*--missing/,
    ],
    ['Site,Start,Count\n1.00101E+14,2024-03-14 08:00,1\n1.00101E+14,2024-03-14 08:15,2', /line 2.*rounded/],
    ['<html><body>504</body></html>', /holds no counts/],
    ['<data><interval begin="0" end="0"/></data>', /line 1.*no length/],
    ['', /empty/],
    ['id,lon,lat\nA,1.5,50.5\nB,1.6,50.5', /--detectors/],
    ['Site,Datum,Hour,Count\nA,240314,7,1\nA,240314,8,2', /--date-order dmy or --date-order ymd/],
    ['Zz,Date,08:00,08:15\n1,2024-03-14,1,2\n2,2024-03-14,3,4\n3,2024-03-14,5,6', /--detector-column/],
  ])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));

  it('lets options settle them', async () => {
    const text = 'Where,Day,At,Alpha,Beta\nA,01/02/2024,08:15,1,5';
    const options: CountOptions = {
      detectorColumns: ['1'],
      countColumns: ['beta'],
      dateOrder: 'mdy',
      minutes: 15,
      stamp: 'end',
    };
    expect(await lines(text, options)).toEqual(['A 2024-01-02T08:00 15 5']);
  });
});

describe('SUMO files', () => {
  it('reads loops in km/h and shares, with no speed for no vehicle', async () => {
    const loop = (begin: number, rest: string) =>
      `<interval begin="${begin}" end="${begin + 300}" id="d" ${rest}/>`;
    const loops =
      loop(0, 'nVehContrib="12" flow="144" occupancy="5" speed="10"') +
      loop(300, 'nVehContrib="0" occupancy="0" speed="-1"');
    expect(await lines(`<detector>${loops}</detector>`)).toEqual(['d 00:00 5 12 36 0.05', 'd 00:05 5 0 0']);
  });

  it('reads edges, lanes and turns with their links', async () => {
    const text = `<data><interval begin="08:00:00" end="09:00:00">
      <edge id="a" entered="90" departed="10"/>
      <edge id="b"><lane id="b_0" entered="30" speed="10"/><lane id="b_1" entered="10" speed="20"/></edge>
      <edgeRelation from="a" to="b" count="40"/></interval></data>`;
    expect(await lines(text)).toEqual(['a 08:00 60 100', 'a>b 08:00 60 40', 'b 08:00 60 40 45']);
    expect((await read(text)).sites).toContainEqual({ id: 'a>b', link: 'a', toLink: 'b' });
  });
});
