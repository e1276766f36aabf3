import { createDemand, type Flow } from '@cellway/demand';
import { DEFAULT_MODEL, type Restriction, Simulation } from '@cellway/engine';
import { Sketch, type VehicleClass } from '@cellway/network';
import { expect, it } from 'vitest';
import { type Measured, Measures } from './index.ts';
import { levelByDensity } from './junctions.ts';

const SPEED_KMH = 108;

/** Two lanes from a to d, with an exit at b, 1 km along, and a cut at c, 300 m on. Measured from 120 s. */
function measure(
  perHour: number,
  restrictions: Restriction[] = [],
  vehicleClass: VehicleClass = 'car',
): Measured {
  const sketch = new Sketch();
  const road = { roadClass: 'motorway', lanes: 2, speedKmh: SPEED_KMH, oneWay: true } as const;
  const nodes = [0, 1000, 1300, 2000].map((x, i) =>
    sketch.node('abcd'[i], [x, 0], { boundary: i % 3 === 0 }),
  );
  sketch.chain(nodes, road);
  sketch.street('b', sketch.node('x', [1300, -80], { boundary: true }), { ...road, lanes: 1, ramp: true });
  const journeys = [{ weight: 1, journey: { from: 'a-b', to: 'c-d' } }];
  const flows: Flow[] = [
    { id: 'f', type: 't', beginS: 0, endS: 3600, perHour, arrivals: 'regular', journeys },
  ];
  const body = { lengthM: 5, standstillGapM: 2.5, maxSpeedMs: 50, speedFactor: 1, speedDeviation: 0 };
  const demand = createDemand({ types: [{ id: 't', vehicleClass, ...body }], flows });
  const setup = { network: sketch.build(), demand, signals: [], detectors: [], restrictions };
  const simulation = new Simulation({ ...setup, model: DEFAULT_MODEL, startS: 0 });
  const measures = new Measures(simulation, {
    warmUpS: 120,
    routes: [{ name: 'all', from: 'a-b', to: 'c-d' }],
  });
  simulation.runFor(3720, { afterStep: () => measures.observe() });
  return measures.finish();
}

const exitOf = ({ junctions }: Measured) => junctions.find(({ junction }) => junction === 'b')!;

it("grades density by the manual's 11, 18, 26, 35 and 45 cars a mile", () => {
  const perKm = [6.8, 6.9, 11.1, 11.2, 16.1, 16.2, 21.7, 21.8, 27.9, 28];
  expect(perKm.map(levelByDensity).join('')).toBe('ABBCCDDEEF');
});

it.each([
  [1000, 'car', 1, 'A'],
  [2000, 'car', 1, 'B'],
  [1000, 'lorry', 2, 'B'],
] as const)(
  'finds the density of %i %ss an hour as flow over speed',
  (perHour, vehicleClass, cars, level) => {
    const exit = exitOf(measure(perHour, [], vehicleClass));
    expect(Math.abs(exit.densityPerLaneKm! / ((cars * perHour) / 2 / SPEED_KMH) - 1)).toBeLessThan(0.1);
    expect(exit.level).toBe(level);
  },
);

it('grades a junction F for a jam of some minutes, though the mean delay is small', () => {
  const crawl: Restriction = { kind: 'speed-limit', link: 'b-c', speedLimitMs: 6, beginS: 1200, endS: 2100 };
  const exit = exitOf(measure(2000, [crawl]));
  // 1,000 an hour in each lane at 22 km/h are 46 to the km, on two thirds of the 450 m.
  expect(exit.level).toBe('F');
  expect(exit.delayS).toBeLessThan(25);
});

it('shows a lower limit in the contour where and when it holds', () => {
  const limit: Restriction = { kind: 'speed-limit', link: 'b-c', speedLimitMs: 15, beginS: 600, endS: 1200 };
  const [{ lengthM, intervals }] = measure(1100, [limit]).contours;
  const speedKmh = (alongM: number, timeS: number): number => {
    const { speedsKmh } = intervals.find(({ startS }) => startS === timeS)!;
    return speedsKmh[Math.floor((speedsKmh.length * alongM) / lengthM)]!;
  };
  expect([Math.round(lengthM / 100), intervals.length]).toEqual([20, 60]);
  expect(Math.abs(speedKmh(1150, 900) - 54)).toBeLessThan(6);
  for (const [alongM, timeS] of [
    [1150, 480],
    [1150, 1320],
    [650, 900],
    [1850, 900],
  ])
    expect(Math.abs(speedKmh(alongM, timeS) - SPEED_KMH)).toBeLessThan(11);
});
