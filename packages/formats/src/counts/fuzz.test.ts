import { InputError } from '@cellway/base';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readCounts, readDetectorSites, tidyCountsCsv } from './index.ts';

const SAMPLES = [
  'detector,start,minutes,count,speed_kmh,occupancy\nA,2024-03-14T08:00:00,15,10,50.5,0.1\nB,2024-03-14T08:15:00,15,20,,',
  'Site: 12\nDate;Hour;Lane 1;Lane 2;Speed mph\n14.03.2024;7;1;2;30,5\n14.03.2024;8;3;4;31\n15.03.2024;8;3;4;31',
  'Site,Direction,lon,lat,Date,7:00-8:00AM,8:00-9:00AM\nA,NB,1.5,50.5,03/14/2024,10,20\nA,SB,1.5,50.5,03/14/2024,10,20',
  'Yr,M,D,HH,MM,Class,Vol\n2024,3,14,8,0,Car,10\n2024,3,14,8,0,Bus,1\n2024,3,14,8,15,Car,20\n2024,3,14,8,15,Bus,2',
  'Time,End,Flow\n2024-03-31T00:00:00Z,2024-03-31T01:00:00Z,1\n2024-03-31T01:00:00Z,2024-03-31T02:00:00Z,2',
  'id;x;y;bearing;lanes\nA;438963,3;4474734,4;90;2\nB;438.963.314.634;44.747.344.416;S;1',
  '<data><interval begin="0" end="60" id="d" nVehContrib="3"><edge id="a" entered="9"/><edgeRelation from="a" to="b" count="4"/></interval><e1Detector id="d" lane="a_0" pos="3"/></data>',
];
const PIECES = [
  '',
  ',',
  ';',
  '\n',
  '"',
  '-1',
  '0',
  '1e308',
  '99999999999',
  '24:00',
  '31/02/2024',
  '0000',
  'Total',
  'NaN',
  'é',
  '__proto__',
];

const edit = fc.record({ at: fc.nat(), cut: fc.nat(3), piece: fc.constantFrom(...PIECES) });
const damaged = fc
  .tuple(fc.constantFrom(...SAMPLES), fc.array(edit, { minLength: 1, maxLength: 4 }))
  .map(([sample, edits]) => {
    const tokens = sample.split(/\b/);
    for (const { at, cut, piece } of edits) tokens.splice(at % tokens.length, cut, piece);
    return Buffer.from(tokens.join(''));
  });

function refusal(error: unknown): undefined {
  if (!(error instanceof InputError && error.message.startsWith('f.csv'))) throw error;
}

it('reads a damaged file to finite figures, or refuses it by name', async () => {
  let readable = 0;
  const holds = fc.asyncProperty(damaged, async (bytes) => {
    const file = await readCounts(bytes, 'f.csv').catch(refusal);
    for (const { detector, startS, minutes, count, speedKmh, occupancy } of file?.counts ?? []) {
      expect(detector !== '' && minutes > 0).toBe(true);
      for (const value of [startS, minutes, count, speedKmh, occupancy])
        expect(Number.isFinite(value ?? 0) && value! >= 0).toBe(true);
    }
    if (file) readable += Number(tidyCountsCsv(file).split('\n').length > 2);
    const places = await readDetectorSites(bytes, 'f.csv', { projection: 'UTM30N' }).catch(refusal);
    for (const { lon = 0, lat = 0 } of places?.sites ?? [])
      expect(Math.abs(lon) <= 180 && Math.abs(lat) <= 90).toBe(true);
  });
  await fc.assert(holds, { seed: 1, numRuns: 2000 });
  expect(readable).toBeGreaterThan(100);
});
