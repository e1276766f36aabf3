import { type Notice, Notices, type Progress, sum } from '@cellway/base';
import { drawTimetable, type Timetable, type VehicleType } from '@cellway/demand';
import { summariseNetwork } from '@cellway/network';
import type { Lights } from '@cellway/signals';
import type { DetectorCount } from '../between-steps/detectors.ts';
import type { Removal } from '../between-steps/incidents.ts';
import { Checker } from '../check/checker.ts';
import { type Checkpoint, writeCheckpoint } from '../checkpoint/checkpoint-file.ts';
import { describeRun } from '../checkpoint/describe.ts';
import { fingerprintOf } from '../checkpoint/fingerprint.ts';
import { openCheckpoint } from '../checkpoint/open.ts';
import { restoreRun } from '../checkpoint/restore.ts';
import type { Legacy, RunState } from '../checkpoint/run-state.ts';
import { digestOf } from '../results/digest.ts';
import { FrameReader, readLink } from '../results/frame.ts';
import { startMeter } from '../results/motion-meter.ts';
import { noticesOf } from '../results/notices.ts';
import type {
  Frame,
  MotionRate,
  TravelTotals,
  TripEvent,
  TripResult,
  VehicleOnLink,
} from '../results/readings.ts';
import { summariseTrips, type Summary } from '../results/summary.ts';
import {
  type LinkTotals,
  linkTotals,
  type MovementTotals,
  movementTotals,
  pendingDelaysS,
  travelTotals,
} from '../results/totals.ts';
import { countDue, linksAhead, tripEvents, tripResult, tripResults } from '../results/trips.ts';
import { Roads } from '../roads/roads.ts';
import { Run } from '../run.ts';
import type { Redirection, Restriction, Setup } from '../setup.ts';
import { Tally } from '../state/records.ts';
import { timeNowS } from '../state/world-state.ts';
import type { Threads } from '../threads/crew.ts';
import { addVehicle, type NewVehicle, removeVehicle, rerouteVehicle, slowVehicle } from './commands.ts';

export interface SimulationOptions {
  /** 1 unless given. */
  seed?: number;
  /** Verifies the invariants at every step, and throws a `CheckError` where one fails. */
  check?: boolean;
  /** Goes on from here. The setup and the seed must be those of the run that saved it. */
  resume?: Checkpoint;
  progress?: Progress;
  /** @internal The setup's network and model, made ready once for many runs. */
  roads?: Roads;
  /** @internal The result is the same for any number. Checking takes one. */
  threads?: Threads;
  /** @internal In place of `resume`, a state that is known to fit. */
  state?: RunState;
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

/** One run of a scenario, step by step. Commands act between steps; events and readings tell of the last one. */
export class Simulation {
  readonly setup: Setup;
  /** @internal */
  readonly roads: Roads;
  private readonly run: Run;
  private readonly checker?: Checker;
  private readonly loadMs: number;
  /** How the setup was changed to go on from a checkpoint of version 1. */
  private readonly legacy: Legacy;
  private readonly lazy: { frame?: FrameReader; timetable?: Timetable } = {};
  private stepMs = 0;

  constructor(setup: Setup, options: SimulationOptions = {}) {
    const { seed = 1, check, resume, progress } = options;
    const beganMs = performance.now();
    const roads = options.roads ?? new Roads(setup.network, setup.model);
    const opened = resume
      ? openCheckpoint(resume, setup, roads, seed)
      : { setup, roads, state: options.state };
    const threads = check ? undefined : options.threads;
    [this.setup, this.roads, this.legacy] = [opened.setup, opened.roads, opened.state?.details.legacy ?? {}];
    this.run = new Run(this.setup, this.roads, {
      seed,
      threads,
      savedLegs: opened.state?.tables.legs.movement.length,
      onCross: check ? (v, from, segment) => this.checker?.logCrossing(v, from, segment) : undefined,
    });
    if (opened.state) restoreRun(this.run, opened.state);
    this.run.begin(threads, progress);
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

  /** The trips that have fallen due. They are numbered from 0. */
  get dueTrips(): number {
    return countDue(this.run);
  }

  /** Every trip has been made or given up. */
  get isFinished(): boolean {
    const { planner, book } = this.run;
    return planner.isOver && sum(book.ended.byState) === book.ledger.count;
  }

  /** No trip of the demand, or that was added so far, is due later. */
  get lastDepartureS(): number {
    return Math.max(this.run.planner.feed.outlook.lastS, this.run.book.lastAddedS);
  }

  /** The links, in the order of `linkTotals`. */
  get linkIds(): string[] {
    return this.roads.compiled.links.map((link) => link.id);
  }

  get types(): readonly VehicleType[] {
    return this.run.book.types;
  }

  /** All of the demand's trips for this seed, in order of time. They are drawn when it is first read. */
  get timetable(): Timetable {
    const { demand, startS } = this.setup;
    const options = {
      seed: this.run.world.seed,
      startS,
      gravity: () => this.roads.gravity,
      notices: new Notices(),
    };
    return (this.lazy.timetable ??= drawTimetable(demand, options));
  }

  /** Takes the commands for signals, and gives their readings. */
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
    const lastS = this.lastDepartureS;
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
    const fingerprint = fingerprintOf(this.setup, this.roads, this.run.world.seed);
    return writeCheckpoint({
      timeS: this.timeS,
      fingerprint,
      state: describeRun(this.run, this.legacy),
      extra,
    });
  }

  /** A run of its own that goes on from this one's present state, on one thread. */
  fork(): Simulation {
    const state = describeRun(this.run, this.legacy);
    return new Simulation(this.setup, { seed: this.run.world.seed, roads: this.roads, state });
  }

  /** Lets its threads go. Results can still be read. */
  close(): void {
    this.run.crew.dismiss();
  }

  /**
   * Adds a trip that is due now, and gives its id. It waits its turn to enter, as any trip does. With `onlyIfRoom` it
   * enters at once, or is not added and gives no id.
   */
  addVehicle(vehicle: NewVehicle): string;
  addVehicle(vehicle: NewVehicle, options: { onlyIfRoom: boolean }): string | undefined;
  addVehicle(vehicle: NewVehicle, { onlyIfRoom = false } = {}): string | undefined {
    return addVehicle(this.run, vehicle, onlyIfRoom);
  }

  /** Takes a vehicle off the road, or out of its queue. Its trip counts as removed. */
  removeVehicle(id: string): void {
    removeVehicle(this.run, id);
  }

  /** Caps a vehicle's speed from now on; with no speed, ends the cap. */
  slowVehicle(id: string, speedMs?: number): void {
    slowVehicle(this.run, id, speedMs);
  }

  /** Sends a vehicle another way, and says whether there is one. Given nothing, it takes the quickest to its goal. */
  rerouteVehicle(id: string, redirection: Redirection = {}): boolean {
    return rerouteVehicle(this.run, id, redirection);
  }

  /** Replaces the closures, limits and bans, from the next step on. */
  restrict(restrictions: readonly Restriction[]): void {
    this.run.restrictions.set(restrictions);
  }

  /** The trips that began or ended in the last step, or by a command before it. */
  events(): TripEvent[] {
    return tripEvents(this.run);
  }

  /** `earlierLoadS` is the time spent before this run was made, such as on reading a map. */
  summary(earlierLoadS = 0): Summary {
    return {
      network: summariseNetwork(this.setup.network),
      ...summariseTrips(this.trips()),
      emergencyStops: this.roads.physics.brakes ? this.run.incidents.counts.emergencyStops : null,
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

  /** The trips that were due before now, in the order of their numbers. */
  trips(): Iterable<TripResult> {
    return tripResults(this.run);
  }

  /** By its number. One that is not yet due is drawn and routed now, with all before it. */
  trip(trip: number): TripResult {
    return tripResult(this.run, trip);
  }

  /** Of a trip that has fallen due. */
  vehicleId(trip: number): string {
    return this.run.book.ledger.idOf(trip);
  }

  /** The links that a trip has still to drive; all of them before it departs, if its route is chosen by then. */
  linksAhead(trip: number): string[] {
    return linksAhead(this.run, trip);
  }

  vehicles(): Frame {
    return (this.lazy.frame ??= new FrameReader(this.run)).read();
  }

  /** Lane by lane from the kerb, and from the front of each. */
  vehiclesOn(link: string): VehicleOnLink[] {
    return readLink(this.run, link);
  }

  travelTotals(): TravelTotals {
    return travelTotals(this.run);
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

  /** @internal Adds up a rate from now on, and gives a reader of the sums by class. A run has one rate. */
  meter(rate: MotionRate): () => number[] {
    return startMeter(this.run.world, rate);
  }
}
