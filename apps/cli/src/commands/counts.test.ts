import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { cellway } from '../test/cellway.ts';

const folder = mkdtempSync(join(tmpdir(), 'cellway-counts-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const counts = (...words: string[]) => cellway('counts', ...words);

const exported = file(
  'export.csv',
  'Site;Date;08:00;09:00\nA;14.03.2024;100;4000\nA;15.03.2024;120;\nB;14.03.2024;5;6',
);

it('screens against the lanes of a table of detectors, and prints only JSON', async () => {
  const { stdout, stderr } = await counts(
    exported,
    '--detectors',
    file('sites.csv', 'detector,link,lanes\nA,a,1'),
    '--json',
  );
  expect(JSON.parse(stdout)).toMatchObject({
    detectors: 2,
    intervals: 6,
    findings: [{ message: 'impossible' }, { message: 'missing' }],
  });
  expect(stderr).toMatch(/not in .*sites\.csv.*\(B\)/);
});

it('writes a typical weekday', async () => {
  const out = join(folder, 'typical.csv');
  await counts(exported, '--stamp', 'end', '--typical-weekday', '--out', out);
  expect(readFileSync(out, 'utf8')).toContain('\nA,07:00:00,60,110,,,\nA,08:00:00,60,4000,,,\n');
});

it('writes only the period asked for, with the heavy vehicles of a turning count', async () => {
  const out = join(folder, 'turns.csv');
  const rows = ['07:00,9,1,5,0', '07:15,18,2,6,0', '07:30,27,3,7,0'];
  const turns = file('J.csv', ['Time,NBL cars,NBL trucks,NBT cars,NBT trucks', ...rows].join('\n'));
  await counts(turns, '--from', '07:15', '--to', '07:30', '--out', out);
  expect(readFileSync(out, 'utf8')).toBe(
    'detector,start,minutes,count,speed_kmh,occupancy,flag,heavy\nJ/NBL,07:15:00,15,20,,,,2\nJ/NBT,07:15:00,15,6,,,,0\n',
  );
});

it('leaves earlier output intact when it refuses a file', async () => {
  const out = file('earlier.csv', 'earlier');
  await expect(
    counts(file('days.csv', 'Site,Date,Count\nA,2024-03-14,9'), '--out', out, '--force'),
  ).rejects.toThrow(/days\.csv.*time of day/);
  expect(readFileSync(out, 'utf8')).toBe('earlier');
});

it.each(['--out', '--detectors-out'])("%s does not overwrite the agency's file", async (flag) => {
  const before = readFileSync(exported, 'utf8');
  await expect(counts(exported, flag, exported)).rejects.toThrow(/export\.csv: cellway did not write it/);
  expect(readFileSync(exported, 'utf8')).toBe(before);
});

it('refuses a path that cannot be written before it reads anything', async () => {
  await expect(counts('absent.csv', '--out', join(exported, 'deeper/tidy.csv'))).rejects.toThrow(
    /export\.csv: it is a file, where a folder is needed/,
  );
});
