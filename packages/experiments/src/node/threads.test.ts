import { Simulation } from '@cellway/engine';
import { InputError } from '@cellway/base';
import { linksOf } from '@cellway/network';
import { generateScenario, withTrips } from '@cellway/scenario';
import { afterAll, expect, it } from 'vitest';
import { inProcessRunner, runAll, runJob } from '../index.ts';
import { bundle } from '../test/bundle.ts';
import { threadRunner } from './threads.ts';

const scenario = { ...generateScenario('corridor'), durationS: 300 };
const threads = await threadRunner({ threads: 2, workerFile: await bundle('node/job-worker.ts', 'threads') });
afterAll(() => threads.close());

const wants = ['detectors', 'links', 'movements', 'trips'] as const;
const slow = Object.fromEntries(linksOf(scenario.network).map(({ id }) => [id, { freeSpeedMs: 3 }]));
const sum = (values: Float64Array) => values.reduce((a, b) => a + b);

it('gives what a simulation of its own gives', () => {
  expect(runJob({ scenario, seed: 4 }).digest).toBe(
    new Simulation(scenario, { seed: 4 }).runFor(300).digest(),
  );
});

it('gives the same numbers on threads, and each change has an effect', async () => {
  const jobs = [
    {},
    { links: slow },
    { model: { id: 'stca', settings: { p: 0.4 } } },
    { demand: withTrips(scenario, 900).demand },
    { signals: scenario.signals.map((signal) => ({ ...signal, plan: { ...signal.plan, offsetS: 17 } })) },
  ].map((changes) => ({ scenario, changes, seed: 2, wants }));
  const here = await runAll(inProcessRunner, jobs);
  expect(await runAll(threads, jobs)).toEqual(here);
  expect(new Set(here.map(({ digest }) => digest)).size).toBe(jobs.length);
  expect(linksOf(scenario.network).some(({ freeSpeedMs }) => freeSpeedMs === 3)).toBe(false);
});

it('leaves a warm-up out of the totals', () => {
  const entered = (job: object) => sum(runJob({ scenario, seed: 1, wants, ...job }).links.entered);
  const early = entered({ changes: { durationS: 100 } });
  expect(early).toBeGreaterThan(0);
  expect(early + entered({ totalsFromS: scenario.startS + 100 })).toBe(entered({}));
});

it('brings bad input back from a thread as bad input', async () => {
  const run = threads.run({ scenario, seed: 1, changes: { links: { nowhere: {} } } });
  await expect(run).rejects.toThrow(InputError);
  await expect(run).rejects.toThrow('"nowhere"');
});
