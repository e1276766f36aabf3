// cellway beside itself: more threads, a larger city, a million vehicles, a whole day.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generateScenario, readCheckpoint, startSimulation } from '../../dist/index.js';
import { cellway, cellwayRun, costRow, data, row } from './measure.js';

const MILLION = { size: 200, trips: 1_150_000, departS: 120, fillS: 180, timedS: 60 };

function threads() {
  const map = data('osm/milan.osm.pbf');
  if (!existsSync(map)) return [];
  const [one, two] = [1, 2].map((count) =>
    cellwayRun(3, map, '--trips', 120_000, '--duration', '30m', '--threads', count),
  );
  return [row('a busy Milan, updates a second on two threads, against one', two.perS, one.perS, 1.5)];
}

function grid(folder, size) {
  cellway('new', 'grid', '--size', size, '--out', join(folder, `grid${size}`));
  return join(folder, `grid${size}`);
}

function growth(folder) {
  const [small, large] = [30, 95].map((size) =>
    cellwayRun(3, grid(folder, size), '--trips', 20 * size * size, '--duration', '30m', '--threads', 1),
  );
  return [
    row('ten times the grid, updates a second', large.perS, small.perS, 1 / 1.5),
    costRow(
      'ten times the grid, seconds to load and route',
      large.performance.loadS,
      small.performance.loadS,
      1 / 30,
    ),
  ];
}

function scenarioOn(folder, size, durationS, generated) {
  const [file, network] = [
    join(folder, `${size}-${durationS}.yaml`),
    join(grid(folder, size), 'network.geojson'),
  ];
  writeFileSync(
    file,
    JSON.stringify({ version: 1, network, duration: durationS, demand: { generated: [generated] } }),
  );
  return file;
}

/** Simulated seconds a second. */
function pace(simulation, fromS) {
  const startMs = performance.now();
  simulation.runFor(fromS + MILLION.timedS);
  return (1000 * MILLION.timedS) / (performance.now() - startMs);
}

function million() {
  const { size, trips, departS, fillS } = MILLION;
  const city = generateScenario('grid', size);
  const generated = [{ ...city.demand.generated[0], count: trips, beginS: 0, endS: departS }];
  const scenario = { ...city, demand: { ...city.demand, generated } };
  const alone = startSimulation(scenario).runFor(fillS);
  const [driving, one, peakMb] = [alone.driving, pace(alone, fillS), process.resourceUsage().maxRSS / 1024];
  const shared = startSimulation(scenario, { threads: 2, resume: readCheckpoint(alone.checkpoint()) });
  const two = pace(shared, fillS + MILLION.timedS);
  shared.close();
  return [
    row('a full grid, vehicles on the road', driving, 1e6, 1),
    row('a full grid, simulated seconds a second on one thread', one, 1, 5),
    row('a full grid, simulated seconds a second on two', two, 1, 5),
    costRow('a full grid, MB, against 4 GB', peakMb, 4096, 1),
  ];
}

function day(folder) {
  const peakMb = (plannedH, drivenH) => {
    const file = scenarioOn(folder, 12, 3600 * plannedH, { trips: 4000 * plannedH });
    const out = join(folder, `out-${plannedH}-${drivenH}`);
    return cellwayRun(1, file, '--duration', `${drivenH}h`, '--out', out, '--threads', 1).peakMb;
  };
  const wholeMb = peakMb(24, 24);
  return [
    costRow('a day with its outputs, MB, against its first three hours', wholeMb, peakMb(24, 3), 0.8),
    costRow("the same, against three hours with only those hours' trips", wholeMb, peakMb(3, 3), 0.8),
  ];
}

export function* run() {
  const folder = mkdtempSync(join(tmpdir(), 'cellway-bench-'));
  try {
    for (const part of [threads, growth, day, million]) yield* part(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
