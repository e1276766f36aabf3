// Small networks and runs for tests.
import { createDemand, type Flow, type Journey } from '@cellway/demand';
import { type Network, type Point, type Road, Sketch } from '@cellway/network';
import { generateSignals } from '@cellway/signals';
import { Simulation, type SimulationOptions } from '../api/simulation.ts';
import { DEFAULT_MODEL } from '../model.ts';
import type { Setup } from '../setup.ts';

export const MAIN: Road = { roadClass: 'primary', lanes: 1, speedKmh: 50 };
export const SIDE: Road = { roadClass: 'residential', lanes: 1, speedKmh: 50 };
export const MOTORWAY: Road = { roadClass: 'motorway', lanes: 2, speedKmh: 120, oneWay: true };
const ARMS: Record<string, Point> = { e: [1, 0], n: [0, 1], w: [-1, 0], s: [0, -1] };

/** Links `a-b`, `b-c`… along a line, with the nodes at these distances. */
export function line(atM: number[], roads: Road | Road[], signalAt = -1) {
  const sketch = new Sketch();
  const nodes = atM.map((x, i) =>
    sketch.node('abcdefgh'[i], [x, 0], { signal: i === signalAt, boundary: i === 0 || i === atM.length - 1 }),
  );
  nodes
    .slice(1)
    .forEach((to, i) =>
      sketch.street(nodes[i], to, { oneWay: true, ...[roads].flat()[Array.isArray(roads) ? i : 0] }),
    );
  return sketch.build();
}

/** Traffic comes in on `w-x` and leaves on `-w-x`, and so on round the compass. */
export function crossroads(arms: Record<string, Road>, traits = {}, armM = 500) {
  const sketch = new Sketch();
  sketch.node('x', [0, 0], traits);
  for (const [arm, road] of Object.entries(arms)) {
    sketch.street(
      sketch.node(arm, [ARMS[arm][0] * armM, ARMS[arm][1] * armM], { boundary: true }),
      'x',
      road,
    );
  }
  return sketch.build();
}

/** Traffic comes in on `w-rw` and leaves on `-w-rw`. */
export function roundabout(lanes = 1, radiusM = 20) {
  const sketch = new Sketch();
  const at = (quarter: number, distanceM: number): Point => [
    distanceM * Math.cos((quarter * Math.PI) / 2),
    distanceM * Math.sin((quarter * Math.PI) / 2),
  ];
  const arms = Object.keys(ARMS);
  arms.forEach((arm, i) => {
    sketch.street(sketch.node(arm, at(i, 500), { boundary: true }), sketch.node(`r${arm}`, at(i, radiusM)), {
      ...MAIN,
      lanes,
    });
  });
  arms.forEach((arm, i) => {
    const via = [1, 2, 3, 4, 5].map((k) => at(i + k / 6, radiusM));
    sketch.street(
      `r${arm}`,
      `r${arms[(i + 1) % 4]}`,
      { ...MAIN, lanes, speedKmh: 30, oneWay: true, roundabout: true },
      via,
    );
  });
  return sketch.build();
}

/** From `a-b` to `c-d`, by `b-c` or the long way round by `b-r` and `r-c`. */
export function twoWays(road: Road) {
  const sketch = new Sketch();
  sketch.chain(
    [0, 300, 600, 900].map((x, i) => sketch.node('abcd'[i], [x, 0])),
    road,
  );
  sketch.chain(['b', sketch.node('r', [450, 200]), 'c'], road);
  return sketch.build();
}

export function flow(
  from: string,
  to: string,
  perHour: number,
  parts: Partial<Flow> = {},
  journey: Partial<Journey> = {},
): Flow {
  const journeys = [{ weight: 1, journey: { from, to, ...journey } }];
  return {
    id: `${from}>${to}`,
    type: 'car',
    beginS: 0,
    endS: 3600,
    perHour,
    arrivals: 'poisson',
    journeys,
    ...parts,
  };
}

export function setupOf(network: Network, flows: Flow[], parts: Partial<Setup> = {}): Setup {
  const signals = generateSignals(network);
  return {
    network,
    demand: createDemand({ flows }),
    signals,
    detectors: [],
    restrictions: [],
    model: DEFAULT_MODEL,
    startS: 0,
    ...parts,
  };
}

/** With the invariants checked, unless the options say otherwise. */
export function simulate(setup: Setup, durationS?: number, options: SimulationOptions = {}) {
  return new Simulation(setup, { check: true, ...options }).runFor(durationS);
}

export function leftLink(simulation: Simulation, link: string) {
  return simulation.linkTotals().left[simulation.roads.compiled.linkIndex.get(link)!];
}
