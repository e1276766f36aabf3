import { createDemand, STANDARD_TYPES } from '@cellway/demand';
import { addLaneRule, defineLaneRule, type Surroundings } from '@cellway/lanes';
import { Sketch } from '@cellway/network';
import { expect, test } from 'vitest';
import { Simulation } from './api/simulation.ts';

/** On the classic lattice, with a limit of five cells a step. Each vehicle is `[lane, cell, speed, its top speed]`. */
function street(laneRule: string, ...vehicles: number[][]) {
  const sketch = new Sketch();
  sketch.street(sketch.node('a', [0, 0]), sketch.node('b', [7500, 0]), {
    roadClass: 'motorway',
    lanes: 2,
    speedKmh: 135,
    oneWay: true,
  });
  const types = vehicles.map(([, , , top], i) => ({
    ...STANDARD_TYPES.car,
    id: `${i}`,
    speedDeviation: 0,
    maxSpeedMs: 7.5 * top,
  }));
  const trips = vehicles.map(([departLane, cell, speed], i) => {
    const journey = {
      from: 'a-b',
      to: 'a-b',
      departLane,
      departPositionM: 7.5 * cell,
      departSpeedMs: 7.5 * speed,
    };
    return { id: `${i}`, type: `${i}`, departS: 0, journey };
  });
  const model = { id: 'stca', cellM: 7.5, settings: { p: 0 }, laneRule };
  const setup = {
    network: sketch.build(),
    demand: createDemand({ types, trips }),
    signals: [],
    detectors: [],
    restrictions: [],
    model,
    startS: 0,
  };
  return new Simulation(setup, { check: true });
}

const laneOfSecond = (simulation: Simulation) =>
  simulation
    .runFor(1)
    .vehiclesOn('a-b')
    .find(({ vehicle }) => vehicle === '1')!.lane;

test("on a street, rickert asks for more room behind than the road's top speed, as published", () => {
  // The second is held up by the first. The third crawls on the other lane, so many empty cells behind.
  const withRoom = (rule: string, cells: number) =>
    laneOfSecond(street(rule, [0, 102, 1, 1], [0, 100, 1, 5], [1, 99 - cells, 1, 1]));
  expect([withRoom('rickert', 5), withRoom('rickert', 6)]).toEqual([0, 1]);
});

test('a lane rule of your own is asked about each driver at each step, and sees what it would in the lab', () => {
  const seen: Surroundings[] = [];
  addLaneRule(
    defineLaneRule({
      id: 'spy',
      name: 'Spy',
      source: '',
      parameters: {},
      configure: () => (around) => seen.push({ ...around }) < 0,
    }),
  );
  street('spy', [0, 120, 3, 3], [0, 100, 4, 5], [1, 110, 2, 2], [1, 90, 1, 1]).runFor(1);
  expect(seen).toHaveLength(4);
  expect(seen.find(({ speed }) => speed === 4)).toMatchObject({
    ...{ outward: true, vmax: 5, roadVmax: 5, gap: 19, leaderSpeed: 3 },
    ...{ frontGap: 9, frontSpeed: 2, backGap: 9, backSpeed: 1 },
  });
  expect(() =>
    addLaneRule(
      defineLaneRule({ id: 'spy', name: '', source: '', parameters: {}, configure: () => () => false }),
    ),
  ).toThrow(/is taken/);
});
