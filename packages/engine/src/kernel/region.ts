import { createSurroundings } from '@cellway/lanes';
import { draw, drawKey, Purpose, type VehicleRun } from '@cellway/lattice';
import { isPlain, type Physics } from '../model.ts';
import { Fault, Seg, Tally, Veh } from '../records.ts';
import type { RegionLists, WorldState } from '../world.ts';
import { instantiate, type Kernel } from './kernel.ts';

export const STAGE_COUNT = 4;

/** A smaller map stays in the cache anyway. */
const WARM_FROM_SEGMENTS = 16_384;
/** A faster vehicle behind gets room to close in for this many steps. */
const CLOSING_STEPS = 3;

const FAULTS = {
  [Fault.TooManyRequests]: 'a region has run out of room for requests to junctions',
  [Fault.NoHold]: 'a vehicle is in a junction without a hold',
};

export type EntryListener = (vehicle: number, from: number, segment: number) => void;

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
  private readonly run: VehicleRun;
  private readonly around = createSurroundings();
  private readonly isPlain: boolean;
  private laneKey = 0;

  constructor(
    private readonly world: WorldState,
    private readonly physics: Physics,
    index: number,
    onEnter?: EntryListener,
  ) {
    const own: RegionLists = world.regions[index];
    this.run = { count: 0, seed: world.seed, step: 0, ...own.columns };
    this.isPlain = isPlain(physics);
    const traits = {
      index,
      count: world.regions.length,
      capacity: own.list.length,
      warms: world.segments.length >> Seg.Shift >= WARM_FROM_SEGMENTS,
      isChecked: onEnter !== undefined,
    };
    this.kernel = instantiate(world.heap, {
      ...Object.fromEntries([
        ...[world, own, own.columns].flatMap((values) => importsOf(values)),
        ...importsOf(world.habits, 'habits.'),
        ...importsOf({ ...physics, isPlain: this.isPlain }, 'physics.'),
        ...importsOf(traits, 'region.'),
      ]),
      loopsEnd: world.loops.length,
      changesLane: this.changesLane,
      hasEntered: onEnter ?? (() => {}),
      fail(fault: Fault) {
        throw new RangeError(FAULTS[fault]);
      },
    });
  }

  /** All regions finish a stage before any begins the next. */
  runStage(stage: number): void {
    const { kernel, run, world } = this;
    if (stage === 0) {
      run.step = world.tally[Tally.Step];
      this.laneKey = drawKey(world.seed, run.step, Purpose.LaneChange);
      kernel.changeLanes();
    } else if (stage === 1) kernel.lookAhead();
    else if (stage === 2) kernel.serveJunctions();
    else {
      kernel.hearAnswers();
      if (!this.isPlain) {
        run.count = kernel.describeRun();
        this.physics.rule.chooseSpeeds(run);
      }
      kernel.move(drawKey(world.seed, run.step, Purpose.Slowdown));
    }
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
  ): boolean => {
    const { around, physics } = this;
    const { vehicles } = this.world;
    around.outward = outward !== 0;
    around.speed = vehicles[v + Veh.Speed];
    around.vmax = vehicles[v + Veh.Top];
    // The rules ask for a gap of this size behind.
    around.roadVmax = backSpeed + CLOSING_STEPS * Math.max(backSpeed - around.speed, 0);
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
