import { sum } from '@cellway/base';
import { OpenRoad, type OpenRoadOptions } from '../road/open-road.ts';
import { OpenTasep, type OpenTasepOptions } from '../road/open-tasep.ts';
import type { Reading } from './detectors.ts';
import { type Durations, requireDurations, runFor } from './durations.ts';

export interface OpenTasepFlow {
  /** The mean over all boundaries. */
  flow: number;
  /** In the middle fifth of the road. */
  density: number;
  /** The mean density of each cell. */
  profile: number[];
}

export function measureOpenTasep(options: OpenTasepOptions & Durations): OpenTasepFlow {
  const { warmup, steps } = requireDurations(options);
  const road = new OpenTasep(options);
  const { cells, occupant } = road;
  runFor(road, warmup);
  const { hops } = road.totals;
  const takenSteps = new Int32Array(cells);
  for (let step = 0; step < steps; step++) {
    road.step();
    for (let cell = 0; cell < cells; cell++) takenSteps[cell] += Math.min(occupant[cell], 1);
  }
  const profile = Array.from(takenSteps, (taken) => taken / steps);
  const bulk = profile.slice(Math.floor(0.4 * cells), Math.ceil(0.6 * cells));
  const density = bulk.reduce((sum, value) => sum + value, 0) / bulk.length;
  return { flow: (road.totals.hops - hops) / ((cells + 1) * steps), density, profile };
}

/** The reading is per lane, over the whole road. */
export interface OpenRoadFlow extends Reading {
  /** Vehicles that left per step, over all lanes. */
  outflow: number;
  /** Vehicle-steps while measuring, on the road and waiting to enter it. */
  timeSpentSteps: { driving: number; waiting: number };
  /** From the kerb outward. */
  laneShares: number[];
  laneChangeRate: number;
  pingPongRate: number;
  /** At the end, warm-up included: `arrived` is the sum of the others. */
  vehicles: { arrived: number; left: number; driving: number; waiting: number; waitingOnRamp: number };
}

export function measureOpenRoad(options: OpenRoadOptions & Durations): OpenRoadFlow {
  const { warmup, steps } = requireDurations(options);
  const road = new OpenRoad(options);
  const waitedSteps = (): number => sum(road.entrances.map((entrance) => entrance.waitedSteps));
  runFor(road, warmup);
  const { left, laneChanges, pingPongs } = road;
  const before = {
    distanceCells: sum(road.distanceCells),
    waited: waitedSteps(),
    lanes: [...road.vehicleSteps],
  };
  runFor(road, steps);
  const inLanes = road.vehicleSteps.map((now, lane) => now - before.lanes[lane]);
  const [driving, distanceCells] = [sum(inLanes), sum(road.distanceCells) - before.distanceCells];
  const cellSteps = road.lanes * road.cells * steps;
  const waiting = road.entrances.map(({ arrived, entered }) => arrived - entered);
  return {
    flow: distanceCells / cellSteps,
    meanSpeed: distanceCells / driving,
    density: driving / cellSteps,
    outflow: (road.left - left) / steps,
    timeSpentSteps: { driving, waiting: waitedSteps() - before.waited },
    laneShares: inLanes.map((vehicleSteps) => vehicleSteps / driving),
    laneChangeRate: (road.laneChanges - laneChanges) / driving,
    pingPongRate: (road.pingPongs - pingPongs) / driving,
    vehicles: {
      arrived: sum(road.entrances.map(({ arrived }) => arrived)),
      left: road.left,
      driving: road.count,
      waiting: sum(waiting.slice(0, road.lanes)),
      waitingOnRamp: waiting[road.lanes] ?? 0,
    },
  };
}
