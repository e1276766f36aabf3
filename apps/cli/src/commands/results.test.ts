import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseTable } from '@cellway/formats';
import { resultFileNames } from '@cellway/report';
import { afterAll, expect, it } from 'vitest';
import { cellway } from '../test/cellway.ts';

const folder = mkdtempSync(join(tmpdir(), 'cellway-results-'));
afterAll(() => rmSync(folder, { recursive: true }));
const path = (...names: string[]) => join(folder, ...names);
const text = (...names: string[]) => readFileSync(path(...names), 'utf8');

const json = async (...words: string[]) => JSON.parse((await cellway(...words, '--json')).stdout);

function sum(file: string, column: string): number {
  const { rows } = parseTable(text('run', file), file, { [column]: {} });
  return rows.reduce((total, row) => total + row.number(column), 0);
}

it("writes tables that agree with each other, and keeps a street's name as text", async () => {
  await json('new', 'grid', '--size', '2', '--out', path('grid'));
  for (const file of ['network.geojson', 'scenario.yaml']) {
    const name = file.endsWith('yaml') ? "'=cmd()<script>'" : '=cmd()<script>';
    writeFileSync(path('grid', file), text('grid', file).replaceAll('Avenue 1', name));
  }
  const words = ['--trips', '900', '--duration', '10m', '--interval', '4m', '--threads', '1'];
  const summary = await json('run', path('grid'), ...words, '--out', path('run'));
  expect(readdirSync(path('run')).sort()).toEqual(['.cellway.json', ...resultFileNames({})].sort());
  expect(sum('link-intervals.csv', 'entered')).toBe(sum('links.csv', 'entered'));
  expect(sum('movements.csv', 'vehicles')).toBe(sum('junctions.csv', 'vehicles'));
  expect(sum('network.csv', 'arrived')).toBe(summary.vehicles.arrived);
  expect(JSON.parse(text('run', 'totals.json')).meanDelayS).toBe(summary.meanDelayS);
  expect(text('run', 'junctions.csv')).toContain(",'=cmd()<script> / Street");
  expect(text('run', 'report.html')).toContain('=cmd()&lt;script&gt; / Street');
  expect(text('run', 'report.html')).not.toContain('<script');
});

it('leaves a warm-up out, and writes Parquet on request', async () => {
  const words = ['--trips', '600', '--duration', '5m', '--warm-up', '2m', '--parquet', '--threads', '1'];
  await json('run', 'corridor', ...words, '--out', path('warm'));
  expect(JSON.parse(text('warm', 'totals.json'))).toMatchObject({
    durationS: 180,
    vehicles: { demanded: 30 },
  });
  expect(text('warm', 'link-intervals.parquet')).toMatch(/^PAR1[^]*PAR1$/);
});

it('names the tables that an earlier run with other flags has left, and keeps them', async () => {
  const run = async (...flags: string[]) =>
    (await cellway('run', 'corridor', '--duration', '10', '--out', path('twice'), ...flags)).stderr;
  expect(await run('--trajectories')).not.toContain('not of this run');
  expect(await run()).toContain('not of this run: trajectories.csv\n');
  expect(await run('--parquet')).toMatch(/not of this run: .*trips\.csv/);
  expect(text('twice', 'trajectories.csv')).toContain('vehicle');
});

it('assigns routes that a run then follows', async () => {
  const words = ['--trips', '3000', '--duration', '4m', '--iterations', '2', '--gap', '0'];
  const { best, iterations } = await json('assign', 'grid', ...words, '--out', path('settled'));
  expect(iterations).toHaveLength(2);
  expect((await json('run', path('settled'), '--threads', '1')).meanDelayS).toBe(best.meanDelayS);
});

it('wants a file or a place to import', async () => {
  await expect(json('import', '--out', path('none'))).rejects.toThrow('give either a file');
});
