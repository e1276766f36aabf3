// Reading, screening and writing a long file of counts, as a ratio to gzip packing the same file.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cellway, costRow, timed } from './measure.js';

const [DETECTORS, INTERVALS] = [300, 9600];
const MOST_MB = 500;

function writeCounts(file) {
  const starts = Array.from({ length: INTERVALS }, (_, at) =>
    new Date(Date.UTC(2024, 0, 1) + 900_000 * at).toISOString().slice(0, 19),
  );
  appendFileSync(file, 'detector,start,minutes,count\n');
  for (let id = 0; id < DETECTORS; id++)
    appendFileSync(file, starts.map((start, at) => `d${id},${start},15,${(7 * at + id) % 200}\n`).join(''));
}

export function run() {
  if (['gzip', 'time'].some((tool) => spawnSync(tool, ['--version']).error)) {
    console.error('counts: skipped, since gzip or time is not installed');
    return [];
  }
  const folder = mkdtempSync(join(tmpdir(), 'cellway-bench-'));
  try {
    const file = join(folder, 'counts.csv');
    writeCounts(file);
    const own = cellway('counts', file, '--out', join(folder, 'tidy.csv'));
    return [
      costRow('2.9 million counts, seconds beside gzip', own.wallS, timed('gzip', [file]).wallS, 0.25),
      costRow(`2.9 million counts, MB beside a limit of ${MOST_MB}`, own.peakMb, MOST_MB, 1),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
