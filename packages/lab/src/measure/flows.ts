// One run each: lay out, warm up, and measure over the whole road.
import { sum } from '@cellway/base';
import type { Grid } from '../grid/grid.ts';
import { createGrid, type GridOptions } from '../grid/models.ts';
import { Ring, type RingOptions } from '../ring/ring.ts';
import { type TwoWayOptions, TwoWayRing } from '../ring/two-way-ring.ts';
import { LaneRing, type LaneRingOptions } from '../road/lane-ring.ts';
import { type Durations, requireDurations, runFor } from './durations.ts';
import { LoopDetector, periodSteps, PointDetector, type Reading } from './detectors.ts';

export interface RingFlow extends Reading {
  /** The share of the cells that are taken. */
  occupancy: number;
  /** Of the detector, if one was asked for. */
  readings?: Reading[];
  /** Warm-up included. */
  performance: { vehicleUpdates: number; stepS: number; kernel: boolean };
}

function globalReading(distanceCells: number, vehicleSteps: number, cellSteps: number): Reading {
  return {
    flow: distanceCells / cellSteps,
    meanSpeed: distanceCells / vehicleSteps,
    density: vehicleSteps / cellSteps,
  };
}

const since = (now: readonly number[], before: readonly number[]): number[] =>
  now.map((value, n) => value - before[n]);
const secondsSince = (startMs: number): number => (performance.now() - startMs) / 1000;

export const DETECTOR_KINDS = ['point', 'loop'] as const;

export interface DetectorChoice {
  kind: (typeof DETECTOR_KINDS)[number];
  periodS: number;
}

/** A loop is as short as it can be without a vehicle skipping it. */
function placeDetector(ring: Ring, { kind, periodS }: DetectorChoice): PointDetector | LoopDetector {
  const period = periodSteps(periodS, ring.scale);
  const cells = Math.min(Math.max(Math.ceil(ring.vmax), ring.rule.lengthCells), ring.cells);
  return kind === 'loop' ? new LoopDetector(0, cells, period) : new PointDetector(0, period);
}

export function measureRing(options: RingOptions & Durations & { detector?: DetectorChoice }): RingFlow {
  const { warmup, steps } = requireDurations(options);
  const ring = new Ring(options);
  const { cells, count, rule } = ring;
  const detector = options.detector && placeDetector(ring, options.detector);
  const startMs = performance.now();
  ring.advance(warmup);
  const before = ring.odometers();
  ring.advance(steps, detector?.watch(ring));
  const stepS = secondsSince(startMs);
  const distanceCells = ring.odometers().reduce((total, cell, i) => total + (cell - before[i]), 0);
  return {
    ...globalReading(distanceCells, count * steps, cells * steps),
    occupancy: (count * rule.lengthCells) / (cells * (rule.vehiclesPerCell ?? 1)),
    readings: detector?.readings,
    performance: { vehicleUpdates: count * (warmup + steps), stepS, kernel: ring.hasKernel },
  };
}

/** Flow and density are per lane. */
export interface LaneFlow extends RingFlow {
  /** From the kerb outward. `share` is of the vehicles. */
  lanes: (Reading & { share: number })[];
  /** Both per vehicle and step. */
  laneChangeRate: number;
  pingPongRate: number;
}

export function measureLanes(options: LaneRingOptions & Durations): LaneFlow {
  const { warmup, steps } = requireDurations(options);
  const road = new LaneRing(options);
  const { cells, count } = road;
  const startMs = performance.now();
  runFor(road, warmup);
  const { laneChanges, pingPongs } = road;
  const before = { distanceCells: [...road.distanceCells], vehicleSteps: [...road.vehicleSteps] };
  runFor(road, steps);
  const distances = since(road.distanceCells, before.distanceCells);
  let takenCells = 0;
  road.forEachVehicle(({ lengthCells }) => (takenCells += lengthCells));
  return {
    ...globalReading(sum(distances), count * steps, road.lanes * cells * steps),
    occupancy: takenCells / (road.lanes * cells),
    lanes: since(road.vehicleSteps, before.vehicleSteps).map((vehicleSteps, lane) => ({
      ...globalReading(distances[lane], vehicleSteps, cells * steps),
      share: vehicleSteps / (count * steps),
    })),
    laneChangeRate: (road.laneChanges - laneChanges) / (count * steps),
    pingPongRate: (road.pingPongs - pingPongs) / (count * steps),
    performance: { vehicleUpdates: count * (warmup + steps), stepS: secondsSince(startMs), kernel: false },
  };
}

/** The reading is of the first direction. */
export interface TwoWayFlow extends Reading {
  oncoming: Reading;
  /** Pull-outs, and stuck passers that were put back into their lane, while measuring. */
  passes: number;
  putBack: number;
  performance: RingFlow['performance'];
}

export function measureTwoWay(options: TwoWayOptions & Durations): TwoWayFlow {
  const { warmup, steps } = requireDurations(options);
  const { cells, vehicles, oncoming } = options;
  const ring = new TwoWayRing(options);
  const startMs = performance.now();
  runFor(ring, warmup);
  const before = structuredClone(ring.totals);
  runFor(ring, steps);
  const distances = since(ring.totals.distanceCells, before.distanceCells);
  return {
    ...globalReading(distances[0], vehicles * steps, cells * steps),
    oncoming: globalReading(distances[1], oncoming * steps, cells * steps),
    passes: ring.totals.passes - before.passes,
    putBack: ring.totals.putBack - before.putBack,
    performance: {
      vehicleUpdates: (vehicles + oncoming) * (warmup + steps),
      stepS: secondsSince(startMs),
      kernel: false,
    },
  };
}

/** The mean speed is cells covered per turn to move. */
export function measureGrid(options: GridOptions & Durations, grid: Grid = createGrid(options)): Reading {
  const { warmup, steps } = requireDurations(options);
  runFor(grid, warmup);
  const before = { ...grid.totals };
  runFor(grid, steps);
  const distanceCells = grid.totals.distanceCells - before.distanceCells;
  const meanSpeed = distanceCells / (grid.totals.attempts - before.attempts);
  return { flow: distanceCells / (grid.cells * steps), meanSpeed, density: grid.count / grid.cells };
}
