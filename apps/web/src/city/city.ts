import type { Progress } from '@cellway/base';
import { batch, signal } from '@preact/signals';
import { proxy, type Remote, wrap } from 'comlink';
import { messageOf } from '../ui/format.ts';
import { Pacer } from '../ui/pacer.ts';
import type { Selection } from './detail.ts';
import type { Drawing } from './drawing.ts';
import { Run } from './run.ts';
import { isLive, type WhatIf } from './what-if.ts';
import type { Source } from './worker/open.ts';
import type { About, Session } from './worker/session.ts';

/** The worker answers at least this often, so that a click never waits long. */
const BUDGET_MS = 120;
/** A scenario opens this far in, so that its streets are not empty. */
const OPENING = { leadS: 300, mostShare: 0.25, budgetMs: 2000 };

export const busy = signal<{ task: string; share: number }>();
export const problem = signal<string>();

const showProgress: Progress = (task, share) => void (busy.value = { task, share });

/** An open scenario: its worker, its runs, and what the user has done to them. */
export class City {
  /** Before and after while comparing; else one. */
  readonly runs = signal<Run[]>([]);
  readonly whatIfs = signal<WhatIf[]>([]);
  /** With the number of the run that it was picked in. */
  readonly selection = signal<Selection & { run: number }>();
  readonly isFollowing = signal(false);
  readonly pacer: Pacer;
  private drawings = new Map<number, Drawing>();
  private queue: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly about: About,
    readonly session: Remote<Session>,
    private readonly worker: Worker,
  ) {
    this.pacer = new Pacer(about.stepS, 5, (steps, glideMs) =>
      this.inTurn(() => this.advance(steps, glideMs)),
    );
  }

  /** Each scenario has a worker of its own, so one that fails to open leaves the earlier one running. */
  static async open(source: Source, abandoned: AbortSignal): Promise<City> {
    const worker = new Worker('city-worker.js', { type: 'module' });
    const stopped = new Promise<never>((_, reject) => {
      worker.onerror = () => reject(new Error('the simulation could not be started; reload the page'));
      abandoned.onabort = () => reject(abandoned.reason);
    });
    const start = async (): Promise<City> => {
      const session = wrap<Session>(worker);
      const progress: Progress = (task, share) => void (abandoned.aborted || showProgress(task, share));
      const city = new City(await session.open(source, proxy(progress)), session, worker);
      const { leadS, mostShare, budgetMs } = OPENING;
      await city.replay([], false, 0, progress);
      const steps = Math.min(leadS, mostShare * (city.about.durationS ?? Infinity)) / city.about.stepS;
      await city.advance(Math.floor(steps), 0, budgetMs);
      return city;
    };
    return Promise.race([start(), stopped]).catch((error: unknown) => {
      worker.terminate();
      throw error;
    });
  }

  get isComparing(): boolean {
    return this.runs.value.length > 1;
  }

  get timeS(): number {
    return Math.max(this.about.startS, ...this.runs.value.map(({ reading }) => reading.value?.timeS ?? 0));
  }

  get isOver(): boolean {
    return this.runs.value.every(({ reading }) => reading.value?.digest !== undefined);
  }

  close(): void {
    this.pacer.pause();
    this.worker.terminate();
  }

  readonly toggle = (): void => {
    if (this.pacer.isPlaying.value) return this.pause();
    if (this.isOver) this.restart();
    this.pacer.play();
  };

  readonly step = (): void => {
    this.pacer.pause();
    void this.inTurn(() => this.advance(1, 250));
  };

  readonly restart = (): void => {
    void this.inTurn(() => this.replay(this.whatIfs.value, this.isComparing, 0));
  };

  compare(isOn: boolean): void {
    void this.inTurn(() => this.replay(this.whatIfs.value, isOn, this.timeS));
  }

  select(selection?: Selection, run = this.runs.value.length - 1): void {
    batch(() => {
      this.selection.value = selection && { ...selection, run };
      this.isFollowing.value = false;
    });
    void this.inTurn(async () => {
      await this.session.select(selection);
      await this.advance(0);
    });
  }

  add(whatIf: WhatIf): void {
    // A subject such as "signals" also covers those that go on from it, such as "signals 12".
    const others = ({ subject }: WhatIf): boolean => !`${subject} `.startsWith(`${whatIf.subject} `);
    this.revise((all) => [...all.filter(others), whatIf], isLive(whatIf));
  }

  remove(whatIf: WhatIf): void {
    this.revise((all) => all.filter((other) => other !== whatIf), isLive(whatIf));
  }

  holdPhase(run: number, signalId: string, phase?: number): void {
    void this.inTurn(async () => {
      await this.session.holdPhase(run, signalId, phase);
      this.runs.value[run].isSteered = true;
      await this.advance(0);
    });
  }

  private pause(): void {
    this.pacer.pause();
    void this.inTurn(async () => {
      for (const run of this.runs.value) run.catchUp();
    });
  }

  /** What cannot be changed on the way is run again from the start, up to the same time. */
  private revise(edit: (whatIfs: WhatIf[]) => WhatIf[], canBeLive: boolean): void {
    void this.inTurn(async () => {
      const whatIfs = edit(this.whatIfs.value);
      if (!canBeLive || this.isComparing || this.isOver)
        return this.replay(whatIfs, this.isComparing && whatIfs.length > 0, this.timeS);
      await this.session.amend(whatIfs);
      this.runs.value[0].isSteered = true;
      this.whatIfs.value = whatIfs;
      await this.advance(0);
    });
  }

  private async replay(
    whatIfs: WhatIf[],
    compares: boolean,
    untilS: number,
    progress = showProgress,
  ): Promise<void> {
    const { session, about } = this;
    try {
      progress('preparing the run', 0);
      const stages = await session.restart(whatIfs, compares, proxy(progress));
      const runs = await Promise.all(stages.map((stage) => this.runOn(stage)));
      this.drawings = new Map([...this.drawings].filter(([stage]) => stage === 0 || stages.includes(stage)));
      const picked = this.selection.value;
      await session.select(picked);
      for (let steps = 0; ;) {
        const snapshots = await session.advance(steps, BUDGET_MS);
        runs.forEach((run, i) => run.take(snapshots[i], 0, false));
        const timeS = Math.max(...snapshots.map((snapshot) => snapshot.timeS));
        steps = Math.round((untilS - timeS) / about.stepS);
        if (steps <= 0 || snapshots.every(({ digest }) => digest)) break;
        progress('running up to the same time', (timeS - about.startS) / (untilS - about.startS));
      }
      batch(() => {
        [this.runs.value, this.whatIfs.value] = [runs, whatIfs];
        this.selection.value &&= { ...this.selection.value, run: runs.length - 1 };
      });
    } finally {
      busy.value = undefined;
    }
  }

  private async runOn(stage: number): Promise<Run> {
    const drawing = this.drawings.get(stage) ?? (await this.session.drawing(stage));
    this.drawings.set(stage, drawing);
    return new Run(drawing, (tile) => this.session.tile(stage, tile));
  }

  private async advance(steps: number, glideMs = 0, budgetMs = BUDGET_MS): Promise<void> {
    const snapshots = await this.session.advance(steps, budgetMs);
    const mayWait = steps > 0 && this.pacer.isPlaying.value;
    batch(() => this.runs.value.forEach((run, i) => run.take(snapshots[i], glideMs, mayWait)));
    if (this.isOver) this.pacer.pause();
  }

  /** One exchange with the worker at a time, so that a snapshot always meets the run that it is of. */
  private inTurn(work: () => Promise<void>): Promise<unknown> {
    return (this.queue = this.queue.then(work).catch((error: unknown) => {
      this.pacer.pause();
      problem.value = messageOf(error);
    }));
  }
}
