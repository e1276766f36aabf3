import type { Progress } from '@cellway/base';
import type { Job, JobResult, Wanted } from '../jobs/job.ts';
import { runAll, type Runner } from '../jobs/runner.ts';

/** How much of the pace so far is still remembered after another batch. The first runs are always the slowest. */
const MEMORY = 0.5;

/** Does a search's runs, and knows how many more it can afford. */
export class Budget {
  runs = 0;
  private readonly beganMs = performance.now();
  private recent = { runs: 0, ms: 0 };

  constructor(
    private readonly runner: Runner,
    private readonly limit: { runs: number } | { durationS: number },
    private readonly progress?: Progress,
  ) {}

  /** Under a limit of time, an estimate from the latest pace. */
  get runsLeft(): number {
    if ('runs' in this.limit) return Math.max(this.limit.runs - this.runs, 0);
    const leftMs = 1000 * this.limit.durationS - (performance.now() - this.beganMs);
    return Math.max(Math.floor((leftMs * this.recent.runs) / Math.max(this.recent.ms, 1)), 0);
  }

  async run<W extends Wanted>(task: string, jobs: readonly Job<W>[]): Promise<JobResult<W>[]> {
    const beganMs = performance.now();
    const results = await runAll(this.runner, jobs, () => {
      this.runs++;
      this.progress?.(task, Math.min(this.shareSpent(), 0.99));
    });
    const { runs, ms } = this.recent;
    // A batch too small to fill the runner took as long as a full one would have.
    this.recent = {
      runs: MEMORY * runs + Math.max(jobs.length, this.runner.width),
      ms: MEMORY * ms + performance.now() - beganMs,
    };
    return results;
  }

  private shareSpent(): number {
    const { limit } = this;
    return 'runs' in limit
      ? this.runs / limit.runs
      : (performance.now() - this.beganMs) / 1000 / limit.durationS;
  }
}
