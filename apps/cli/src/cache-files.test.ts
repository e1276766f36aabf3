import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { linksOf } from '@cellway/network';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { cacheOf } from './cache-files.ts';
import { openScenario } from './library.ts';
import { cellway } from './test/cellway.ts';

const folder = mkdtempSync(join(tmpdir(), 'cellway-cache-'));
const [file, cache] = [join(folder, 'network.geojson'), join(folder, 'network.geojson.cache')];
const digest = async () =>
  JSON.parse((await cellway('run', folder, '--duration', '20s', '--json')).stdout).digest;
let written;

beforeAll(async () => {
  await cellway('new', 'grid', '--size', '20', '--out', folder);
  written = [file, cache].map((path) => [path, readFileSync(path)]);
});
beforeEach(() => written.forEach(([path, bytes]) => writeFileSync(path, bytes)));
afterAll(() => rmSync(folder, { recursive: true }));

it('runs a large scenario alike with its cache and without', async () => {
  expect(cacheOf(file)).toBeDefined();
  const cached = await digest();
  rmSync(cache);
  expect(await digest()).toBe(cached);
});

it('sees an edit that keeps the size of the file', () => {
  writeFileSync(file, readFileSync(file, 'utf8').replace(/"speedLimitMs":1\d/, '"speedLimitMs":99'));
  expect(Math.floor(linksOf(openScenario(folder).network)[0].speedLimitMs)).toBe(99);
});

it.each([0, 0.3, 0.999])('refuses a cache with one wrong bit at %s of its length', (share) => {
  const bytes = readFileSync(cache);
  bytes[Math.floor(share * bytes.length)] ^= 1;
  writeFileSync(cache, bytes);
  expect(cacheOf(file)).toBeUndefined();
});

it('writes over a damaged cache without being forced to', async () => {
  writeFileSync(cache, 'damaged');
  await cellway('new', 'grid', '--size', '20', '--out', folder);
  expect(cacheOf(file)).toBeDefined();
});

it("writes no cache for a small scenario, and clears a large one's away", async () => {
  await cellway('new', 'corridor', '--out', folder);
  expect(existsSync(cache)).toBe(false);
});
