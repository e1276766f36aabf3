// The side of the queue that asks for runs.
import { setTimeout as sleep } from 'node:timers/promises';
import { serialize } from 'node:v8';
import { forCaller, InputError, optionName } from '@cellway/base';
import type { Queue, QueueEvents } from 'bullmq';
import { contentHash } from '../parcels.ts';
import { type Answer, type Pool, type PoolRunner, runnerOn, type Task } from '../task.ts';
import { WORKER_FILE } from '../threads.ts';
import { type Code, gatherCode } from './code.ts';
import { connect, shownAddress } from './connect.ts';
import { PREFIX, type Presence, Store, type Ticket } from './store.ts';

export interface QueueOptions {
  /** How long to wait for a first worker. One that was there, or Redis, may be away six times as long. */
  patienceMs?: number;
  tell?: (message: string) => void;
  /** The bundled `job-worker.js`, where it is not beside this module. */
  workerFile?: URL;
}

const PATIENCE_MS = 10_000;
const RETURN_PATIENCES = 6;
const WATCH_MS = 500;
/** Events can be missed and Redis can be emptied, so every open task is looked up again this often. */
const RESEND_MS = 4000;
const LEAST_WIDTH = 2;

interface Open {
  task: Task;
  code: Code[];
  answer: Promise<Answer>;
  resolve: (answer: Answer) => void;
  reject: (error: Error) => void;
  sentAtMs?: number;
}

function needsUserCode({ controllerFiles }: Task): boolean {
  return controllerFiles.length > 0;
}

class Coordinator implements Pool {
  private readonly open = new Map<string, Open>();
  private readonly uploads = new Map<string, Promise<void>>();
  /** Read once, so that an edit during a study does not mix two controllers. */
  private readonly code = new Map<string, Code>();
  private readonly queues: Queue<Ticket>[];
  private readonly events: QueueEvents[];
  private readonly watch: NodeJS.Timeout;
  private workers: Presence[] = [];
  private troubleSinceMs?: number;
  private wasServed = false;
  private reused = 0;

  constructor(
    private readonly shown: string,
    private readonly store: Store,
    bullmq: typeof import('bullmq'),
    private readonly options: QueueOptions,
  ) {
    const settings = { connection: store.redis, prefix: PREFIX };
    const names = [false, true].map((withCode) => store.queueName(withCode));
    // A lost connection is the watch's to report.
    const ignore = (): void => {};
    this.queues = names.map((name) => new bullmq.Queue<Ticket>(name, settings).on('error', ignore));
    this.events = names.map((name) =>
      new bullmq.QueueEvents(name, settings)
        .on('error', ignore)
        .on('completed', ({ jobId }) => this.pursue(jobId))
        .on('failed', ({ jobId, failedReason }) =>
          this.take(jobId)?.reject(
            new InputError(
              `${shown}: a run failed on a worker (${failedReason}); try it without ${forCaller('the queue', optionName('queue'))}`,
            ),
          ),
        ),
    );
    this.watch = setInterval(() => this.look(), WATCH_MS);
  }

  get width(): number {
    const threads = this.serving(false).reduce((sum, worker) => sum + worker.threads, 0);
    return Math.max(threads, LEAST_WIDTH);
  }

  async start(): Promise<void> {
    await Promise.all(this.events.map((events) => events.waitUntilReady()));
    this.workers = await this.store.workers();
  }

  answer(task: Task): Promise<Answer> {
    for (const file of task.controllerFiles) if (!this.code.has(file)) this.code.set(file, gatherCode(file));
    const code = task.controllerFiles.map((file) => this.code.get(file)!);
    const id = contentHash([task.order, code, task.parcels.map(({ hash }) => hash)]);
    const known = this.open.get(id);
    if (known) return known.answer;
    const open = { task, code } as Open;
    open.answer = new Promise((resolve, reject) => Object.assign(open, { resolve, reject }));
    this.open.set(id, open);
    this.pursue(id);
    return open.answer;
  }

  async close(): Promise<void> {
    clearInterval(this.watch);
    const abandoned = [...this.open].map(([id, { task }]) => ({ id, queue: this.queueOf(task) }));
    this.failAll(new Error('the runner was closed'));
    const tidy = async (): Promise<void> => {
      await Promise.allSettled(abandoned.map(({ id, queue }) => queue.remove(id)));
      await Promise.allSettled(this.queues.map((queue) => queue.close()));
    };
    const closed = Promise.allSettled([tidy(), ...this.events.map((events) => events.close())]);
    await Promise.race([closed, sleep(RESEND_MS, undefined, { ref: false })]);
    this.store.redis.disconnect();
    if (this.reused > 0) this.options.tell?.(`finished runs reused from ${this.shown}: ${this.reused}`);
  }

  private queueOf(task: Task): Queue<Ticket> {
    return this.queues[Number(needsUserCode(task))];
  }

  private take(id: string): Open | undefined {
    const open = this.open.get(id);
    this.open.delete(id);
    return open;
  }

  /** The tasks stay listed, so that closing withdraws them from the queue. */
  private failAll(error: Error): void {
    for (const { reject } of this.open.values()) reject(error);
  }

  private pursue(id: string): void {
    this.fetchOrSend(id).catch((error: Error) =>
      this.take(id)?.reject(
        new InputError(`${this.shown}: Redis refused a run (${error.message}); check the server`),
      ),
    );
  }

  /** Safe to repeat: the queue ignores an id that it already has. */
  private async fetchOrSend(id: string): Promise<void> {
    const open = this.open.get(id);
    if (!open) return;
    const isFirstLook = open.sentAtMs === undefined;
    if (!isFirstLook) open.sentAtMs = performance.now();
    const answer = await this.store.answer(id);
    if (answer) {
      if (isFirstLook) this.reused++;
      return this.take(id)?.resolve(answer);
    }
    const { order, parcels } = open.task;
    for (const parcel of parcels) {
      const upload =
        this.uploads.get(parcel.hash) ??
        this.store.putParcel(parcel).finally(() => this.uploads.delete(parcel.hash));
      this.uploads.set(parcel.hash, upload);
      await upload;
    }
    const ticket = {
      code: open.code,
      order: serialize(order).toString('base64'),
      parcels: parcels.map(({ hash }) => hash),
    };
    await this.queueOf(open.task).add('run', ticket, {
      jobId: id,
      removeOnComplete: true,
      removeOnFail: true,
    });
    open.sentAtMs = performance.now();
  }

  private serving(withCode: boolean): Presence[] {
    return this.workers.filter(
      ({ build, allowsCode }) => build === this.store.build && (allowsCode || !withCode),
    );
  }

  private trouble(): string | undefined {
    if (this.store.redis.status !== 'ready') return 'the connection to Redis is lost; start it again';
    const sent = [...this.open.values()].filter(({ sentAtMs }) => sentAtMs !== undefined);
    if (sent.length === 0) return undefined;
    if (this.serving(sent.some(({ task }) => needsUserCode(task))).length > 0) {
      this.wasServed = true;
      return undefined;
    }
    if (this.serving(false).length > 0)
      // eslint-disable-next-line no-restricted-syntax -- Only the command line starts a worker.
      return 'no worker may run your controller; start one with: cellway worker --allow-code';
    if (this.workers.length > 0)
      return 'its workers run another build of cellway; install the same one everywhere';
    // eslint-disable-next-line no-restricted-syntax -- Only the command line starts a worker.
    return `no worker is serving it; start one with: cellway worker --queue ${this.shown}`;
  }

  private look(): void {
    const { patienceMs = PATIENCE_MS, tell } = this.options;
    const [trouble, nowMs] = [this.trouble(), performance.now()];
    const limitMs = patienceMs * (this.wasServed ? RETURN_PATIENCES : 1);
    if (trouble && this.troubleSinceMs === undefined)
      tell?.(`${this.shown}: ${trouble} (waiting ${limitMs / 1000} s)`);
    this.troubleSinceMs = trouble ? (this.troubleSinceMs ?? nowMs) : undefined;
    if (nowMs - (this.troubleSinceMs ?? nowMs) > limitMs)
      this.failAll(new InputError(`${this.shown}: ${trouble}`));
    if (this.store.redis.status !== 'ready') return;
    this.store.workers().then(
      (workers) => (this.workers = workers),
      () => (this.workers = []),
    );
    for (const [id, { sentAtMs = nowMs }] of this.open) if (nowMs - sentAtMs > RESEND_MS) this.pursue(id);
  }
}

/** Has jobs done by the `cellway worker` processes that serve a Redis address. Close it when done. */
export async function queueRunner(address: string, options: QueueOptions = {}): Promise<PoolRunner> {
  const store = new Store(await connect(address), options.workerFile ?? WORKER_FILE);
  const coordinator = new Coordinator(shownAddress(address), store, await import('bullmq'), options);
  await coordinator.start();
  return runnerOn(coordinator);
}
