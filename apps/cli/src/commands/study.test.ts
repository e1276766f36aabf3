import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readSheets } from '@cellway/formats';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { cellway } from '../test/cellway.ts';

const folder = mkdtempSync(join(tmpdir(), 'cellway-study-'));
const path = (name: string) => join(folder, name);
const counts = ['--counts', path('counts.csv'), '--threads', '1', '--seeds', '2'];
beforeAll(() => cellway('new', 'study', '--out', folder));
afterAll(() => rmSync(folder, { recursive: true }));

it("studies the example's peak hour, and writes the page, the workbook and the tables", async () => {
  writeFileSync(path('named.yaml'), 'version: 1\nname: "=<b>shop"\nbase: build.yaml\n');
  const { stdout } = await cellway(
    'study',
    path('existing.yaml'),
    path('named.yaml'),
    ...counts,
    '--units',
    'us',
    '--out',
    path('out'),
    '--json',
  );
  const { cases } = JSON.parse(stdout);
  expect(cases).toMatchObject([{ name: 'existing', fromS: 16.5 * 3600 }, { name: '=<b>shop' }]);
  const drive = cases[1].junctions.find(({ name }) => name === 'Main Street & Site Drive');
  // Of the 110 who leave, 65% are bound for the west; the JSON stays in metres.
  expect(drive.movements.slice(-2)).toMatchObject([
    { name: 'NBL', demandPerH: 71.5, storageM: null },
    { name: 'NBR', storageM: 25 },
  ]);
  const page = readFileSync(path('out/report.html'), 'utf8');
  expect(page).toContain('95th queue (ft)');
  expect(page).not.toMatch(/<b>shop|undefined|NaN|null/);
  expect(page.match(/aria-label="Lanes and volumes/g)).toHaveLength(5);
  expect(readFileSync(path('out/movements.csv'), 'utf8')).toMatch(
    /^'=<b>shop,site-drive.2,.*,NBR,stop,.*,82,[\d.]+,[\d.]+$/m,
  );
  const sheets = await readSheets(readFileSync(path('out/study.xlsx')), 'study.xlsx');
  expect(sheets.map(({ name }) => name)).toEqual([
    'cases',
    'junctions',
    'approaches',
    'movements',
    'phases',
    'notes',
  ]);
  expect(sheets[3].rows).toHaveLength(1 + 24 + 30);
});

it.each([
  [['--from', '16:00'], /both --from and --to/],
  [['--from', '06:00', '--to', '07:00'], /counts.csv: no traffic was counted/],
  [['--trips', '5'], /leave --trips/],
])('refuses %j', async (flags, message) => {
  await expect(cellway('study', path('existing.yaml'), ...counts, ...flags)).rejects.toThrow(message);
});
