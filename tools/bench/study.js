// A whole study of ten seeds, on all cores, beside one SUMO run of our export of the same file.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cellway, costRow, data, lacking, sumo } from './measure.js';

function beside(name, file) {
  const folder = mkdtempSync(join(tmpdir(), 'cellway-bench-'));
  try {
    cellway('export', file, '--to', 'sumo', '--out', join(folder, 'sumo'));
    const own = cellway('study', file, '--seeds', 10, '--out', join(folder, 'study'));
    const peer = sumo(join(folder, 'sumo', 'scenario.sumocfg'));
    return costRow(`${name}, seconds for a study of ten seeds, against one run`, own.wallS, peer.wallS, 1);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function run() {
  if (lacking()) {
    console.error(`study: skipped, since ${lacking()}`);
    return [];
  }
  return [beside('Grand Avenue', data('utdf/grand-ave.csv')), beside('Tempe', data('utdf/tempe.csv'))];
}
