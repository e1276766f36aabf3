import { Notices, sum } from '@cellway/base';
import { buildTurnGraph, compileNetwork, Sketch } from '@cellway/network';
import { expect, test } from 'vitest';
import { createDemand, type Demand, type Flow } from './demand.ts';
import { driverId, speedFactorOf } from './driver.ts';
import { drawTimetable, TripFeed } from './feed.ts';
import { Gravity } from './gravity.ts';
import { outlookOf } from './outlook.ts';
import { STANDARD_TYPES } from './vehicle-types.ts';
import fc from 'fast-check';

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

test('a feed gives the same trips however far it is asked each time', () => {
  const zone = (id: string) => ({ id, links: [id], isArea: true });
  const cells = [{ origin: zone('a0-a1'), destination: zone('a4-a5'), trips: 70.5 }];
  const demand = createDemand({
    trips: [900, 10, 900].map((departS, i) => ({
      id: `t${i}`,
      departS,
      type: 'town',
      journey: journeys[0].journey,
    })),
    flows: [flow({ perHour: 100, arrivals: 'poisson' }), flow({ id: 'g', perHour: 60, arrivals: 'regular' })],
    generated: [
      { count: 90, beginS: 100, endS: 3000, type: 'town' },
      { count: 70.5, beginS: 700, endS: 2000, type: 'town', matrix: { id: 'm', cells, arrivals: 'random' } },
    ],
    scalings: [{ factor: 1.7, beginS: 500, endS: 1500 }],
  });
  const options = () => ({ seed: 3, startS: 50, gravity: () => gravity, notices: new Notices() });
  const gravity = twoRoads();
  const whole = drawTimetable(demand, options()).departures;
  expect(whole.length).toBeGreaterThan(350);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 900 }), { minLength: 1 }), (windowsS) => {
      const [feed, taken] = [new TripFeed(demand, options()), []];
      for (let i = 0, untilS = 0; !feed.isOver; i++)
        taken.push(...feed.takeUntil((untilS += windowsS[i % windowsS.length])));
      expect(taken).toEqual(whole);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('a flow stops after its count', () => {
  expect(draw({ flows: [flow({ count: 40 })] }).departures).toHaveLength(40);
});

test('the outlook finds the busiest quarter of an hour without drawing', () => {
  const flows = [flow({ perHour: 400, endS: 7200 }), flow({ perHour: 800, beginS: 1800, endS: 2700 })];
  const { trips, busiestQuarter, lastS } = outlookOf(createDemand({ flows }), 0);
  expect([trips, busiestQuarter, lastS].map((value) => Math.round(value / 10) * 10)).toEqual([
    1000, 300, 7200,
  ]);
});

test('a speed factor outside its range is drawn again, not moved to the edge', () => {
  const type = {
    ...STANDARD_TYPES.car,
    speedFactor: 0.7,
    speedDeviation: 0.6,
    speedFactorRange: [0.35, 0.7] as [number, number],
  };
  const factors = Array.from({ length: 2000 }, (_, i) =>
    speedFactorOf(type, journeys[0].journey, driverId(i, 1)),
  );
  expect(factors.every((factor) => factor > 0.35 && factor < 0.7)).toBe(true);
  // The mean of that cut of a normal distribution.
  expect(sum(factors) / factors.length).toBeCloseTo(0.53, 1.7);
});
