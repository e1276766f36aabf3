import { readFileSync } from 'node:fs';
import { readCheckpoint, Simulation } from '@cellway/engine';
import { expect, it } from 'vitest';
import { frozenFiles, open } from '../test/fixtures.ts';

// Saved ten minutes into the frozen scenario. The file never changes.
const bytes = readFileSync(new URL('../test/fixtures/checkpoint-1', import.meta.url));

it('a checkpoint of version 1 opens with all that it held, and runs on to the end', () => {
  const resume = readCheckpoint(bytes);
  const simulation = new Simulation(open(frozenFiles()), { resume, check: true });
  const { vehicles, digest } = simulation.summary();
  expect(simulation.timeS).toBe(29_400);
  expect({ vehicles, digest, counts: simulation.detectorCounts() }).toEqual(resume.extra);
  expect(vehicles.driving).toBeGreaterThan(0);
  const atEnd = simulation.runFor().summary().vehicles;
  expect(atEnd.arrived + atEnd.unroutable).toBe(atEnd.demanded);
});

const stored = (name: string) =>
  readCheckpoint(readFileSync(new URL(`../test/fixtures/${name}`, import.meta.url)));
const unnamed = () => {
  const files = frozenFiles();
  return open({ ...files, 'scenario.yaml': files['scenario.yaml'].replace(/^model:.*\n/m, '') });
};

it.each([
  ['version 1, from when the default was stca, goes on under stca', 'checkpoint-1-default', 'stca'],
  ['version 2 goes on under the default', 'checkpoint-2', 'street'],
])('of a scenario that names no model, a checkpoint of %s', (_, name, id) => {
  const resume = stored(name);
  const simulation = new Simulation(unnamed(), { resume, check: true });
  expect(simulation.setup.model.id).toBe(id);
  expect({ vehicles: simulation.summary().vehicles, counts: simulation.detectorCounts() }).toEqual(
    resume.extra,
  );
  const atEnd = simulation.runFor().summary().vehicles;
  expect(atEnd.arrived + atEnd.unroutable).toBe(atEnd.demanded);
});
