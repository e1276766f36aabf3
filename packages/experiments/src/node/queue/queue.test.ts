import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sweepHere } from '@cellway/lab';
import { InputError } from '@cellway/base';
import { generateScenario, withController } from '@cellway/scenario';
import { loadController } from '@cellway/signals/node';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { inProcessRunner, runAll, runJob } from '../../index.ts';
import { bundle } from '../../test/bundle.ts';
import { freePort, hasRedis, startRedis } from '../../test/redis.ts';
import { queueRunner, serveQueue } from '../index.ts';

const scenario = { ...generateScenario('corridor', 2), durationS: 120 };
const workerFile = await bundle('node/job-worker.ts', 'queue');
const folder = mkdtempSync(join(tmpdir(), 'cellway-queue-'));
const port = await freePort();
const address = `redis://127.0.0.1:${port}`;
const told: string[] = [];
const opened: { close(): Promise<void> }[] = [];

afterEach(async () => {
  await Promise.all(opened.splice(0).map((one) => one.close()));
  told.length = 0;
});
afterAll(() => rmSync(folder, { recursive: true }));

async function coordinator(options = {}) {
  const runner = await queueRunner(address, {
    workerFile,
    patienceMs: 60_000,
    tell: (text) => told.push(text),
    ...options,
  });
  return (opened.push(runner), runner);
}

async function worker(options = {}) {
  const served = await serveQueue(address, { workerFile, threads: 1, leaseMs: 1000, ...options });
  return (opened.push(served), served);
}

async function underController(name: string, source: string) {
  writeFileSync(join(folder, name), source);
  return withController(scenario, await loadController(join(folder, name)));
}

it('says that there is no Redis, and keeps the password out of it', async () => {
  const refusal = await queueRunner(`redis://me:secret@127.0.0.1:${port}`, { workerFile }).catch(
    (error) => error,
  );
  expect(refusal).toBeInstanceOf(InputError);
  expect(refusal.message).toContain(`${address}: Redis cannot be reached`);
  expect(refusal.message).not.toContain('secret');
  await expect(queueRunner('a-host:6379')).rejects.toThrow('redis://HOST:PORT');
});

describe.skipIf(!hasRedis && !process.env.CI)('on a Redis server', () => {
  let stopRedis: () => Promise<void>;
  beforeAll(async () => void (stopRedis = await startRedis(port)));
  afterAll(() => stopRedis());
  const jobs = [1, 2, 3].map((seed) => ({ scenario, seed, wants: ['trips', 'links'] as const }));

  it('gives the local results, for streets and for the lab', async () => {
    const [runner] = await Promise.all([coordinator(), worker()]);
    expect(await runAll(runner, [...jobs, jobs[0]])).toEqual(
      await runAll(inProcessRunner, [...jobs, jobs[0]]),
    );
    const inputs = [{ model: 'stca', cells: 100, vehicles: 20, warmup: 10, steps: 50 }];
    const [[queued], [local]] = [await runner.sweep('ring', inputs), await sweepHere('ring', inputs)];
    expect(queued.flow).toBe(local.flow);
    await expect(runner.run({ scenario, seed: 1, changes: { model: { id: 'nope' } } })).rejects.toThrow(
      InputError,
    );
  });

  it('reuses finished runs, and says that no worker is there for a new one', async () => {
    const runner = await coordinator({ patienceMs: 100 });
    const rebuilt = { ...generateScenario('corridor', 2), durationS: 120 };
    expect(await runner.run({ ...jobs[1], scenario: rebuilt })).toEqual(runJob(jobs[1]));
    await expect(runner.run({ scenario, seed: 9 })).rejects.toThrow(`cellway worker --queue ${address}`);
    expect(told).toEqual([expect.stringContaining('no worker')]);
  });

  it("runs a user's controller only where that is allowed, without its files", async () => {
    writeFileSync(join(folder, 'period.ts'), 'export const PERIOD_S: number = 11;');
    const own = await underController(
      'own.ts',
      `import { PERIOD_S } from './period.ts';
       export default { decide: (junction) => Math.floor(junction.timeS / PERIOD_S) % junction.phases.length };`,
    );
    const [runner, careful] = await Promise.all([coordinator(), worker()]);
    const result = runner.run({ scenario: own, seed: 1 });
    for (const name of ['own.ts', 'period.ts']) rmSync(join(folder, name));
    await vi.waitFor(() => expect(told.join()).toContain('--allow-code'), 30_000);
    await worker({ allowCode: true });
    expect(await result).toEqual(runJob({ scenario: own, seed: 1 }));
    expect((await result).digest).not.toBe(runJob({ scenario, seed: 1 }).digest);
    expect(careful.done).toBe(0);
  });

  it('loses nothing with a worker that is killed in the middle of a run', async () => {
    const mark = join(folder, 'started');
    const hanging = await underController(
      'hanging.mjs',
      `import { writeFileSync } from 'node:fs';
       export default { decide() {
         if (!process.env.DOOMED) return 0;
         writeFileSync(${JSON.stringify(mark)}, '');
         Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
       } };`,
    );
    const script = fileURLToPath(await bundle('test/doomed-worker.ts', 'doomed'));
    const doomed = spawn(process.execPath, [script, address, workerFile.href], {
      env: { DOOMED: '1', TMPDIR: folder },
    });
    const result = (await coordinator()).run({ scenario: hanging, seed: 1 });
    await vi.waitFor(() => expect(existsSync(mark)).toBe(true), 60_000).finally(() => doomed.kill('SIGKILL'));
    await worker({ allowCode: true });
    expect(await result).toEqual(runJob({ scenario: hanging, seed: 1 }));
  });

  it('sends everything again to a Redis that has restarted empty', async () => {
    const result = (await coordinator()).run({ scenario, seed: 20 });
    await vi.waitFor(() => expect(told).toHaveLength(1), 30_000);
    await stopRedis();
    stopRedis = await startRedis(port);
    await worker();
    expect(await result).toEqual(runJob({ scenario, seed: 20 }));
  });
});
