// A stretch of road on which one run traces a whole fundamental diagram: light traffic, rising
// traffic, more than the road can take, and then a queue from an ever slower stretch beyond.
import { createDemand, type Flow } from '@cellway/demand';
import type { Model, Restriction } from '@cellway/engine';
import type { Job, JobResult } from '@cellway/experiments';
import { Notices, SECONDS_PER_HOUR } from '@cellway/base';
import { ALL_CLASSES, buildNetwork, linksOf, type Street } from '@cellway/network';
import { createScenario, type Scenario } from '@cellway/scenario';
import type { DiagramPoint } from './diagram.ts';

export interface TestRoad {
  lanes: number;
  intervalS: number;
  /** The flows at which it begins, and up to which it rises. */
  lightPerH: number;
  busyPerH: number;
}

export interface Drivers {
  model: Model;
  freeSpeedMs: number;
  slowdownProbability?: number;
}

const LENGTHS_M = { road: 700, beyond: 100 };
const LOOP_AT_M = 550;
const INTERVALS = { light: 4, rising: 5, full: 4 };
/** More than any lane takes, so the road and not the demand sets the highest flow. */
const OVERLOAD_PER_LANE_H = 3300;
const QUEUE_SPEEDS_MS = [14, 10, 7, 5, 3.5, 2.5];

function scenarioOf({ lanes, intervalS, lightPerH, busyPerH }: TestRoad, freeSpeedMs: number): Scenario {
  const nodes = [0, LENGTHS_M.road, LENGTHS_M.road + LENGTHS_M.beyond].map((x, i) => ({
    id: `n${i}`,
    point: [x, 0] as [number, number],
    boundary: i !== 1,
  }));
  const streets = ['road', 'beyond'].map((id, i): Street => {
    const forward = {
      lanes: Array.from({ length: lanes }, () => ({ allow: ALL_CLASSES })),
      speedLimitMs: freeSpeedMs,
    };
    return {
      id,
      from: nodes[i],
      to: nodes[i + 1],
      shape: [nodes[i].point, nodes[i + 1].point],
      forward,
      roadClass: 'motorway',
    };
  });
  const network = buildNetwork(
    { streets, bans: [], drivingSide: 'right', amongEquals: 'priority' },
    new Notices(),
  );
  const route = linksOf(network).map(({ id }) => id);
  const ratesPerH = [
    ...new Array<number>(INTERVALS.light).fill(lightPerH),
    ...Array.from(
      { length: INTERVALS.rising },
      (_, i) => lightPerH + ((busyPerH - lightPerH) * (i + 1)) / (INTERVALS.rising + 1),
    ),
    ...new Array<number>(INTERVALS.full + QUEUE_SPEEDS_MS.length).fill(OVERLOAD_PER_LANE_H * lanes),
  ];
  const journeys = [{ journey: { from: route[0], to: route.at(-1)!, route }, weight: 1 }];
  const period = (i: number): { beginS: number; endS: number } => ({
    beginS: i * intervalS,
    endS: (i + 1) * intervalS,
  });
  const flows = ratesPerH.map((perHour, i): Flow => ({
    id: `flow${i}`,
    type: 'town',
    perHour,
    arrivals: 'poisson',
    journeys,
    ...period(i),
  }));
  const restrictions = QUEUE_SPEEDS_MS.map((speedMs, i): Restriction => ({
    kind: 'speed-limit',
    link: route.at(-1)!,
    speedLimitMs: Math.min(speedMs, freeSpeedMs),
    ...period(ratesPerH.length - QUEUE_SPEEDS_MS.length + i),
  }));
  const detectors = [{ id: 'loop', link: route[0], positionM: LOOP_AT_M, intervalS }];
  return createScenario('test road', network, {
    demand: createDemand({ flows }),
    restrictions,
    detectors,
    durationS: ratesPerH.length * intervalS,
  });
}

/** Without `withQueue` it stops once it has shown the free speed and the capacity. */
export function testRun(
  road: TestRoad,
  { model, freeSpeedMs, slowdownProbability }: Drivers,
  seed: number,
  withQueue: boolean,
): Job<'detectors'> {
  const scenario = scenarioOf(road, freeSpeedMs);
  const links = Object.fromEntries(linksOf(scenario.network).map(({ id }) => [id, { slowdownProbability }]));
  const durationS = scenario.durationS! - (withQueue ? 0 : QUEUE_SPEEDS_MS.length * road.intervalS);
  return { scenario, changes: { model, links, durationS }, seed, wants: ['detectors'] };
}

export function pointsOfRun({ detectors }: JobResult<'detectors'>): DiagramPoint[] {
  return detectors.flatMap(({ count, durationS, speedKmh, occupancy }) =>
    speedKmh === null ? [] : { flowPerH: (count * SECONDS_PER_HOUR) / durationS, speedKmh, occupancy },
  );
}
