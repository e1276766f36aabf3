import type { Notice, Progress } from '@cellway/base';
import type { Timetable } from '@cellway/demand';
import { summariseNetwork } from '@cellway/network';
import type { Lights } from '@cellway/signals';
import type { DetectorCount } from '../between-steps/detectors.ts';
import { Dispatcher } from '../between-steps/dispatch.ts';
import type { Removal } from '../between-steps/incidents.ts';
import { Checker } from '../check/checker.ts';
import { checkFits, type Checkpoint, writeCheckpoint } from '../checkpoint/checkpoint-file.ts';
import { fingerprintOf } from '../checkpoint/fingerprint.ts';
import { setupToResume } from '../checkpoint/migrate.ts';
import { takeSnapshot } from '../checkpoint/snapshot.ts';
import { Frame } from '../results/frame.ts';
import { noticesOf } from '../results/notices.ts';
import { digestOf, summariseTrips, type Summary } from '../results/summary.ts';
import {
  type LinkTotals,
  linkTotals,
  type MovementTotals,
  movementTotals,
  pendingDelaysS,
} from '../results/totals.ts';
import { linksAhead, type TripResult, tripResult, tripResults } from '../results/trips.ts';
import { Roads } from '../roads/roads.ts';
import { Run } from '../run.ts';
import type { Restriction, Setup } from '../setup.ts';
import { Tally } from '../state/records.ts';
import { timeNowS } from '../state/world.ts';
import type { Threads } from '../threads/crew.ts';

export interface SimulationOptions {
  /** 1 unless given. */
  seed?: number;
  /** Verifies the invariants at every step, and throws a `CheckError` where one fails. */
  check?: boolean;
  /** The setup's network and model, made ready once for many runs. */
  roads?: Roads;
  /** The result is the same for any number. Checking takes one. */
  threads?: Threads;
  /** Goes on from here. The setup and the seed must be those of the run that saved it. */
  resume?: Checkpoint;
  progress?: Progress;
}

export interface RunOptions {
  progress?: Progress;
  afterStep?: () => void;
  /** Asked every few steps; true returns early. */
  pause?: () => boolean;
}

/** Where a scenario names no end, a run stops this long after the last departure at the latest. */
const LONGEST_DRAIN_S = 6 * 3600;
const STEPS_BETWEEN_REPORTS = 16;

/** One run of a scenario, step by step. */
export class Simulation {
  readonly setup: Setup;
  readonly roads: Roads;
  private readonly run: Run;
  private readonly checker?: Checker;
  private readonly loadMs: number;
  private frame?: Frame;
  private stepMs = 0;

  constructor(setup: Setup, { seed = 1, check, roads, threads, resume, progress }: SimulationOptions = {}) {
    const beganMs = performance.now();
    this.roads = roads ?? new Roads(setup.network, setup.model);
    this.setup = resume ? setupToResume(resume, setup, this.roads, seed) : setup;
    this.run = new Run(this.setup, this.roads, {
      seed,
      threads: check ? undefined : threads,
      onCross: check ? (v, from, segment) => this.checker?.logCrossing(v, from, segment) : undefined,
      resume: resume && {
        snapshot: resume.snapshot,
        fits: (timetable) => checkFits(resume, fingerprintOf(this.setup, this.roads, timetable, seed)),
      },
      progress,
    });
    if (check) this.checker = new Checker(this.run);
    this.loadMs = performance.now() - beganMs;
  }

  /** Seconds from midnight. */
  get timeS(): number {
    return timeNowS(this.run.world);
  }

  get stepS(): number {
    return this.run.world.stepS;
  }

  /** The vehicles on the road. */
  get driving(): number {
    return this.run.world.tally[Tally.Driving];
  }

  /** Every trip has been made or given up. */
  get isFinished(): boolean {
    const { tally } = this.run.world;
    return (
      tally[Tally.NextTrip] === this.timetable.departures.length &&
      this.driving + tally[Tally.BusySources] === 0
    );
  }

  /** This seed's trips, in order of time. */
  get timetable(): Timetable {
    return this.run.timetable;
  }

  /** The links, in the order of `linkTotals`. */
  get linkIds(): string[] {
    return this.roads.compiled.links.map((link) => link.id);
  }

  get lights(): Lights {
    return this.run.lights;
  }

  step(): void {
    const beganMs = performance.now();
    this.run.step();
    this.checker?.verify();
    this.stepMs += performance.now() - beganMs;
  }

  /** Steps until this long after the start; with no duration, until the last vehicle has arrived. */
  runFor(durationS?: number, { progress, afterStep, pause }: RunOptions = {}): this {
    const { startS } = this.setup;
    const lastS = this.timetable.departures.at(-1)?.departS ?? startS;
    const endS = durationS === undefined ? lastS + LONGEST_DRAIN_S : startS + durationS;
    for (let steps = 0; this.timeS < endS - 1e-6 && !(durationS === undefined && this.isFinished); steps++) {
      this.step();
      afterStep?.();
      if (steps % STEPS_BETWEEN_REPORTS !== 0) continue;
      progress?.('simulating', Math.min((this.timeS - startS) / (durationS ?? lastS + 1 - startS), 0.99));
      if (pause?.()) return this;
    }
    progress?.('simulating', 1);
    return this;
  }

  /** The whole state as a file's bytes, which `readCheckpoint` takes. `extra` is any JSON to keep with it. */
  checkpoint(extra?: unknown): Uint8Array {
    return writeCheckpoint({ ...this.state(), extra });
  }

  /** A run of its own that goes on from this one's present state, on one thread. */
  fork(): Simulation {
    return new Simulation(this.setup, {
      seed: this.run.world.seed,
      roads: this.roads,
      resume: { ...this.state(), file: 'the fork' },
    });
  }

  /** Lets its threads go. Results can still be read. */
  close(): void {
    this.run.crew.dismiss();
  }

  /** Replaces the closures, limits and bans, from the next step on. */
  restrict(restrictions: readonly Restriction[]): void {
    this.run.restrictions.set(restrictions);
  }

  /** Adds and removes vehicles. A run needs just one, and cannot then be checked. */
  dispatcher(): Dispatcher {
    return new Dispatcher(this.run);
  }

  /** `earlierLoadS` is the time spent before this run was made, such as on reading a map. */
  summary(earlierLoadS = 0): Summary {
    return {
      network: summariseNetwork(this.setup.network),
      ...summariseTrips(this.trips()),
      performance: {
        vehicleUpdates: this.run.vehicleUpdates,
        loadS: earlierLoadS + this.loadMs / 1000,
        stepS: this.stepMs / 1000,
        threads: this.run.world.regions.length,
      },
      digest: this.digest(),
    };
  }

  digest(): string {
    return digestOf(this.run);
  }

  /** The trips that were due before now, in the timetable's order. */
  trips(): Iterable<TripResult> {
    return tripResults(this.run);
  }

  trip(index: number): TripResult {
    return tripResult(this.run, index);
  }

  /** The links that a trip has still to drive; all of them before it departs, if its route is chosen by then. */
  linksAhead(trip: number): string[] {
    return linksAhead(this.run, trip);
  }

  vehicles(): Frame {
    return (this.frame ??= new Frame(this.run)).read();
  }

  linkTotals(): LinkTotals {
    return linkTotals(this.run);
  }

  movementTotals(): MovementTotals {
    return movementTotals(this.run);
  }

  pendingDelaysS(): Float64Array {
    return pendingDelaysS(this.run);
  }

  detectorCounts(): DetectorCount[] {
    return this.run.detectors.all();
  }

  removals(): readonly Removal[] {
    return this.run.incidents.removals;
  }

  notices(): Notice[] {
    return noticesOf(this.run);
  }

  private state(): Omit<Checkpoint, 'file'> {
    const fingerprint = fingerprintOf(this.setup, this.roads, this.timetable, this.run.world.seed);
    return { timeS: this.timeS, fingerprint, snapshot: takeSnapshot(this.run) };
  }
}
