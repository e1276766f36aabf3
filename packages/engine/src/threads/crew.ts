// The threads of one run. The caller's own steps the first region, and all that is not done by region.
import { Region, Task } from '../kernel/region.ts';
import { type Model, physicsOf } from '../model.ts';
import type { WorldState } from '../state/world-state.ts';
import { Barrier, createBarrierMemory, Fate } from './barrier.ts';

/** A thread that is killed outright says nothing. No stage takes anywhere near this long. */
const PATIENCE_MS = 30_000;
const MOST_MESSAGE_BYTES = 1024;

export const enum Order {
  Step,
  FindStuck,
  Rehouse,
  Sort,
}

const ORDERS: Task[][] = [
  [Task.Admit, Task.ChooseLanes, Task.ChangeLanes, Task.LookAhead, Task.ServeJunctions, Task.Move],
  [Task.FindStuck],
  [Task.Rehouse],
  [Task.Sort],
];

/** All that a worker needs. It can be posted to one. */
export interface Shift {
  world: WorldState;
  model: Model;
  index: number;
  barrier: Int32Array;
  /** Where a worker leaves the reason that it failed. */
  lastWords: Uint8Array;
}

/** How a run gets more threads: `start` hands the shift to `workShift` on a new one. */
export interface Threads {
  /** The caller's own included. A function is told how many vehicles to expect on the road at once. */
  count: number | ((vehicles: number) => number);
  start(shift: Shift): void;
}

/** Tells the other threads that this one will not come back. It does nothing once they are dismissed. */
export function failShift({ barrier, world, lastWords }: Shift, reason: string): void {
  if (lastWords[0] === 0) lastWords.set(new TextEncoder().encode(reason).subarray(0, MOST_MESSAGE_BYTES));
  new Barrier(barrier, world.regions.length).end(Fate.Failed);
}

/** Steps one region until the run ends. */
export function workShift(shift: Shift): void {
  const barrier = new Barrier(shift.barrier, shift.world.regions.length);
  try {
    const region = new Region(shift.world, physicsOf(shift.model), shift.index);
    // The first meeting only shows that all are there.
    barrier.wait(Infinity);
    while (barrier.wait(Infinity)) {
      for (const task of ORDERS[barrier.order]) {
        region.performTimed(task);
        if (!barrier.wait(Infinity)) return;
      }
    }
  } catch (error) {
    failShift(shift, error instanceof Error ? error.message : String(error));
  }
}

export class Crew {
  private barrier?: Barrier;
  private lastWords: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly world: WorldState,
    private readonly own: Region,
    private readonly model: Model,
  ) {}

  /** Starts a thread for each region but the first. */
  gather(threads?: Threads): void {
    const { world, model } = this;
    if (!threads || world.regions.length === 1) return;
    const barrier = createBarrierMemory();
    const lastWords = (this.lastWords = new Uint8Array(new SharedArrayBuffer(MOST_MESSAGE_BYTES)));
    this.barrier = new Barrier(barrier, world.regions.length);
    for (let index = 1; index < world.regions.length; index++)
      threads.start({ world, model, index, barrier, lastWords });
    this.meet();
  }

  /** Has every region carry out an order, and returns when all have. */
  carryOut(order: Order): void {
    if (!this.barrier) {
      for (const task of ORDERS[order]) this.own.perform(task);
      return;
    }
    this.barrier.order = order;
    this.meet();
    try {
      for (const task of ORDERS[order]) {
        this.own.performTimed(task);
        this.meet();
      }
    } catch (error) {
      this.dismiss();
      throw error;
    }
  }

  dismiss(): void {
    this.barrier?.end(Fate.Dismissed);
  }

  private meet(): void {
    if (!this.barrier || this.barrier.wait(PATIENCE_MS)) return;
    if (this.barrier.fate === Fate.Dismissed)
      throw new Error('this simulation has been closed, and cannot step');
    const reason =
      new TextDecoder().decode(this.lastWords.filter((byte) => byte !== 0)) || 'it no longer answers';
    throw new Error(`a worker thread has failed: ${reason}; run on one thread to go without`);
  }
}
