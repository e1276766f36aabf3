// Real exports, which are kept outside the project.
import { existsSync, readFileSync } from 'node:fs';
import { formatClock } from '@cellway/base';
import { describe, expect, it } from 'vitest';
import { parseTable } from '../table/table.ts';
import { readCounts, readDetectorSites } from './index.ts';

const folder = new URL('../../../../../shared/data/exports/', import.meta.url);
const bytes = (file: string) => readFileSync(new URL(file, folder));

describe.skipIf(!existsSync(folder))("agencies' exports in ../shared", () => {
  it('hold the spot values listed beside them', async () => {
    const columns = { file: {}, detector: {}, start: {}, minutes: {}, count: {}, speed_kmh: {} };
    const spots = parseTable(bytes('expected.csv'), 'expected.csv', columns).rows;
    expect(spots.length).toBeGreaterThan(0);
    for (const file of new Set(spots.map((spot) => spot.text('file')))) {
      const { date, counts } = await readCounts(
        bytes(file),
        file,
        file.includes('paris') ? { stamp: 'end' } : {},
      );
      for (const spot of spots.filter((one) => one.text('file') === file)) {
        const own = counts.filter(({ detector }) => detector === spot.text('detector'));
        const found = own.find(({ startS }) => formatClock(startS, date).startsWith(spot.text('start')));
        expect(found, file).toMatchObject({ minutes: spot.number('minutes'), count: spot.number('count') });
        expect(found!.speedKmh ?? 0).toBeCloseTo(spot.optionalNumber('speed_kmh') ?? 0, 1);
      }
    }
  });

  it('place their detectors', async () => {
    const berlin = await readDetectorSites(bytes('berlin_detector_locations.xlsx'), 'berlin');
    expect(berlin.sites).toHaveLength(548);
    const madrid = await readDetectorSites(bytes('madrid_detector_locations.csv'), 'madrid', {
      projection: 'EPSG:23030',
    });
    // As a converted copy of the table has it.
    expect(madrid.sites[0]).toMatchObject({
      id: '1044',
      lon: expect.closeTo(-3.72076, 3),
      lat: expect.closeTo(40.41912, 3),
    });
  });
});
