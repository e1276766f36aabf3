import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Validation } from '@cellway/calibration';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { cellway } from '../test/cellway.ts';

const folder = mkdtempSync(join(tmpdir(), 'cellway-motorway-'));
afterAll(() => rmSync(folder, { recursive: true }));
const path = (name: string) => join(folder, name);
const read = (name: string) => readFileSync(path(name), 'utf8');

beforeAll(() => cellway('new', 'motorway', '--out', path('road')));

it('draws the speeds along a named route, and gives the density at each junction', async () => {
  await cellway('run', path('road'), '--duration', '5m', '--out', path('run'));
  expect(read('run/report.html')).toContain('Motorway: simulated');
  expect(read('run/report.html')).not.toContain('Motorway: measured');
  expect(read('run/junctions.csv')).toMatch(/,density_per_lane_km\r?\n.*,\d[\d.]*\r?\n/);
});

it("sets the counts' speeds beside them, in the calibration's report and in later runs", async () => {
  const rows = ['loop1,2024-01-11T08:00,5,200,101', 'loop1,2024-01-11T08:05,5,210,47'];
  writeFileSync(path('counts.csv'), ['detector,start,minutes,count,speed_kmh', ...rows].join('\n'));
  const period = ['--from', '2024-01-11T08:00', '--to', '2024-01-11T08:10', '--threads', '1', '--seeds', '1'];
  await cellway('calibrate', path('road'), '--counts', path('counts.csv'), ...period, '--out', path('model'));
  const [{ series }] = (JSON.parse(read('model/validation.json')) as Validation).detectors;
  expect(series.map(({ observedSpeedKmh }) => observedSpeedKmh)).toEqual([101, 47]);
  expect(read('model/report.html')).toMatch(/Motorway: simulated at the detectors.*Motorway: measured/s);
  await cellway('run', path('model'), '--out', path('later'));
  expect(read('later/report.html')).toMatch(/Motorway: simulated.*Motorway: measured/s);
});

it('runs the changes that the manual shows', async () => {
  const page = readFileSync(new URL('../../../../docs/motorways.md', import.meta.url), 'utf8');
  const examples = [...page.matchAll(/```yaml\n(changes:.*?)```/gs)];
  expect(examples.length).toBeGreaterThan(1);
  for (const [, changes] of examples) {
    writeFileSync(path('case.yaml'), `version: 1\nbase: road\n${changes}`);
    const { stdout } = await cellway('run', path('case.yaml'), '--duration', '5m', '--check', '--json');
    expect(JSON.parse(stdout).vehicles).toMatchObject({ unroutable: 0, removed: 0 });
  }
});
