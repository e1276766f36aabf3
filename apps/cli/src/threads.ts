import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Threads } from '@cellway/engine';

/** With fewer on the road for each, passing the state between cores costs about what a thread saves. */
const VEHICLES_PER_THREAD = 3500;
const MOST_THREADS_UNASKED = 16;

/** Worker threads for one simulation: this many in all, or as many as pay. They know only the built-in rule sets. */
export function workerThreads(count?: number): Threads {
  const worthwhile = (vehicles: number): number =>
    Math.max(
      Math.min(Math.floor(vehicles / VEHICLES_PER_THREAD), availableParallelism(), MOST_THREADS_UNASKED),
      1,
    );
  return {
    count: count ?? worthwhile,
    start(shift) {
      // The run hears of a failure through its barrier, as it cannot take events while it steps.
      new Worker(new URL('./step-worker.js', import.meta.url), { workerData: shift, execArgv: [] })
        .on('error', () => {})
        .unref();
    },
  };
}
