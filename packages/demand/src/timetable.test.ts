import { Notices } from '@cellway/base';
import { buildTurnGraph, compileNetwork, Sketch } from '@cellway/network';
import { expect, test } from 'vitest';
import { createDemand, type Demand, type Flow } from './demand.ts';
import { Gravity } from './gravity.ts';
import { drawTimetable } from './timetable.ts';

/** Two one-way roads that never meet: `a0-a1`, `a1-a2`… and `b0-b1`… */
function twoRoads() {
  const sketch = new Sketch();
  for (const [name, y] of [
    ['a', 0],
    ['b', 100],
  ] as const) {
    const nodes = Array.from({ length: 9 }, (_, i) => sketch.node(name + i, [500 * i, y]));
    sketch.chain(nodes, { roadClass: 'residential', lanes: 1, speedKmh: 30, oneWay: true });
  }
  const compiled = compileNetwork(sketch.build());
  return new Gravity(compiled, buildTurnGraph(compiled));
}

const draw = (parts: Partial<Demand>, notices = new Notices(), startS = 0) =>
  drawTimetable(createDemand(parts), { seed: 1, startS, gravity: twoRoads, notices });
const journeys = [1, 3].map((weight) => ({ weight, journey: { from: 'x', to: `y${weight}` } }));
const flow = (parts: Partial<Flow>): Flow => ({
  id: 'f',
  type: 'car',
  beginS: 0,
  endS: 3600,
  perHour: 10_000,
  arrivals: 'poisson',
  journeys,
  ...parts,
});

test('regular arrivals are evenly spaced', () => {
  const { departures } = draw({ flows: [flow({ perHour: 4, arrivals: 'regular' })] });
  expect(departures.map(({ departS }) => departS)).toEqual([0, 900, 1800, 2700]);
});

test('random arrivals have exponential headways, and follow the shares of journeys and types', () => {
  const { departures, types } = draw({
    flows: [flow({ type: 'mixed' })],
    mixes: { mixed: { car: 4, bus: 1 } },
  });
  const share = (count: number) => count / departures.length;
  expect(Math.abs(departures.length - 10_000)).toBeLessThan(300);
  expect(
    share(departures.filter(({ departS }, i) => departS - departures[i - 1]?.departS > 0.36).length),
  ).toBeCloseTo(Math.exp(-1), 1.5);
  expect(share(departures.filter(({ journey }) => journey.to === 'y3').length)).toBeCloseTo(0.75, 1.5);
  expect(share(departures.filter(({ type }) => types[type].id === 'bus').length)).toBeCloseTo(0.2, 1.5);
});

test('a greater scale only adds trips', () => {
  const [less, more] = [0.7, 1.3].map((factor) =>
    draw({ flows: [flow({ arrivals: 'regular' })], scalings: [{ factor, beginS: 0, endS: 3600 }] }),
  );
  const ids = new Set(more.departures.map(({ id }) => id));
  expect(less.departures.every(({ id }) => ids.has(id))).toBe(true);
  expect([less, more].map(({ departures }) => Math.round(departures.length / 1000))).toEqual([7, 13]);
});

test('generated trips can all be driven, and near places are likelier than far ones', () => {
  const { departures } = draw({ generated: [{ count: 2000, beginS: 0, endS: 3600, type: 'town' }] });
  const blocks = departures.map(({ journey: { from, to } }) =>
    from[0] === to[0] ? Number(to[1]) - Number(from[1]) : -1,
  );
  expect(blocks).toHaveLength(2000);
  expect(Math.min(...blocks)).toBeGreaterThan(0);
  // Evenly drawn, one block apart would be seven times as common as seven blocks.
  expect(blocks.filter((apart) => apart === 1).length).toBeGreaterThan(
    10 * blocks.filter((apart) => apart === 7).length,
  );
});

test('trips before the start are counted, and absurd numbers and unknown types are refused', () => {
  const notices = new Notices();
  expect(draw({ flows: [flow({ perHour: 4, arrivals: 'regular' })] }, notices, 1000).departures).toHaveLength(
    2,
  );
  expect(notices.list()[0].count).toBe(2);
  expect(() => draw({ flows: [flow({ perHour: 1e9 })] })).toThrow(/over 20 million trips/);
  expect(() => draw({ flows: [flow({ type: 'tram' })] })).toThrow(/no vehicle type or mix "tram"/);
});
