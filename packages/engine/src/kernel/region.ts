import { draw, drawKey, Purpose } from '@cellway/base';
import { createSurroundings, GAP_TIMES, STANDING_START_S } from '@cellway/lanes';
import type { VehicleRun } from '@cellway/lattice';
import { setDown } from '../between-steps/fleet.ts';
import { LOCKED_S } from '../between-steps/gridlock.ts';
import { isPlain, type Physics } from '../model.ts';
import { Admission, BATCH, Count, Fault, Seg, Tally, Veh } from '../state/records.ts';
import type { RegionLists, WorldState } from '../state/world-state.ts';
import { rehouse } from '../threads/rehouse.ts';
import { instantiate, type Kernel } from './kernel.ts';

/** What a region does. All regions finish one task before any begins the next. */
export const enum Task {
  // The stages of a step.
  Admit,
  ChooseLanes,
  ChangeLanes,
  LookAhead,
  ServeJunctions,
  Move,

  FindStuck,
  Rehouse,
  Sort,
}

/** A smaller map stays in the cache anyway. */
const WARM_FROM_SEGMENTS = 16_384;

const FAULTS = {
  [Fault.TooManyRequests]: 'a region has run out of room for requests to junctions',
  [Fault.NoHold]: 'a vehicle is in a junction without a hold',
};

export type CrossingListener = (vehicle: number, from: number, segment: number) => void;

/** The arrays among `values` as their addresses, and the numbers as they are, by the names that the kernel imports. */
function importsOf(values: object, prefix = ''): [string, number][] {
  return Object.entries(values).flatMap(([name, value]): [string, number][] => {
    if (ArrayBuffer.isView(value)) return [[`at.${name}`, value.byteOffset]];
    return typeof value === 'number' || typeof value === 'boolean' ? [[prefix + name, Number(value)]] : [];
  });
}

/**
 * A part of the map, as the thread that steps it sees it. A junction, its connectors and the lanes that
 * lead to it are in one region, and within a stage only that region writes to them.
 */
export class Region {
  readonly kernel: Kernel;
  private readonly own: RegionLists;
  private readonly run: VehicleRun;
  private readonly around = createSurroundings();
  private readonly isPlain: boolean;
  private laneKey = 0;

  constructor(
    private readonly world: WorldState,
    private readonly physics: Physics,
    private readonly index: number,
    onCross?: CrossingListener,
  ) {
    const own = (this.own = world.regions[index]);
    this.run = { count: 0, seed: world.seed, step: 0, ...own.columns };
    this.isPlain = isPlain(physics);
    const traits = {
      index,
      count: world.regions.length,
      capacity: own.list.length,
      warms: world.segments.length >> Seg.Shift >= WARM_FROM_SEGMENTS,
      isChecked: onCross !== undefined,
    };
    this.kernel = instantiate(world.heap, {
      ...Object.fromEntries([
        ...[world, own, own.columns].flatMap((values) => importsOf(values)),
        ...importsOf({ ...physics, isPlain: this.isPlain }, 'physics.'),
        ...importsOf(traits, 'region.'),
      ]),
      // A turn on red is a turn from a stop sign.
      turnOnRedCriticalS: GAP_TIMES['stop-kerbward'].criticalS + STANDING_START_S,
      turnOnRedFollowUpS: GAP_TIMES['stop-kerbward'].followUpS,
      loopsEnd: world.loops.length,
      changesLane: this.changesLane,
      hasCrossed: onCross ?? (() => {}),
      fail(fault: Fault) {
        throw new RangeError(FAULTS[fault]);
      },
    });
  }

  perform(task: Task): void {
    const { kernel, world, own } = this;
    switch (task) {
      case Task.Admit:
        return this.admit();
      case Task.ChooseLanes:
        this.laneKey = drawKey(world.seed, world.tally[Tally.Step], Purpose.LaneChange);
        return kernel.chooseLanes();
      case Task.ChangeLanes:
        return kernel.changeLanes();
      case Task.LookAhead:
        return kernel.lookAhead(drawKey(world.seed, world.tally[Tally.Step], Purpose.Slowdown));
      case Task.ServeJunctions:
        return kernel.serveJunctions();
      case Task.Move:
        return this.move();
      case Task.FindStuck:
        return kernel.findStuck(Math.ceil(LOCKED_S / world.stepS));
      case Task.Rehouse:
        return rehouse(world, this.index);
      case Task.Sort:
        // In the order of memory, the processor fetches records before they are asked for.
        own.list.subarray(0, own.counts[Count.Vehicles]).sort();
    }
  }

  /** The same, for one of several threads: it keeps the time. */
  performTimed(task: Task): void {
    const beganMs = performance.now();
    this.perform(task);
    this.own.counts[Count.BusyUs] += Math.round(1000 * (performance.now() - beganMs));
  }

  /** The queues are listed from the last to the first. */
  private admit(): void {
    const { admissions, sought, counts } = this.own;
    for (let end = counts[Count.Admissions]; end > 0; end -= BATCH) {
      const start = Math.max(end - BATCH, 0);
      for (let i = start; i < end; i++) sought[i - start] = admissions[i * Admission.Size + Admission.Slot];
      this.kernel.warmStarts(end - start);
      for (let i = end - 1; i >= start; i--) this.drain(i * Admission.Size);
    }
  }

  private drain(at: number): void {
    const { kernel, own, world } = this;
    let [entered, found] = [0, 0];
    for (
      let slot = own.admissions[at + Admission.Slot];
      slot >= 0;
      slot = world.nextWaiting[slot], entered++
    ) {
      found = kernel.findPlace(slot);
      if (found < 0) break;
      setDown(world, own, kernel, this.physics, slot);
    }
    own.admissions[at + Admission.Entered] = entered;
    own.admissions[at + Admission.Refusal] = found;
  }

  private move(): void {
    const { kernel, run, world } = this;
    run.step = world.tally[Tally.Step];
    kernel.hearAnswers();
    if (!this.isPlain && !this.physics.brakes) {
      run.count = kernel.describeRun();
      this.physics.rule.chooseSpeeds(run);
    }
    kernel.move(drawKey(world.seed, run.step, Purpose.Slowdown));
  }

  private readonly changesLane = (
    v: number,
    outward: number,
    gap: number,
    leaderSpeed: number,
    frontGap: number,
    frontSpeed: number,
    frontOwnGap: number,
    backGap: number,
    backSpeed: number,
    roadVmax: number,
  ): boolean => {
    const { around, physics } = this;
    const { vehicles } = this.world;
    around.outward = outward !== 0;
    around.speed = vehicles[v + Veh.Speed];
    around.vmax = vehicles[v + Veh.Top];
    around.roadVmax = roadVmax;
    around.brakeLight = physics.rule.hasBrakeLight === true && vehicles[v + Veh.Memory] !== 0;
    around.gap = gap;
    around.leaderSpeed = leaderSpeed;
    around.frontGap = frontGap;
    around.frontSpeed = frontSpeed;
    around.frontOwnGap = frontOwnGap;
    around.backGap = backGap;
    around.backSpeed = backSpeed;
    around.draw = draw(this.laneKey, vehicles[v + Veh.Id]);
    return physics.changesLane(around);
  };
}
