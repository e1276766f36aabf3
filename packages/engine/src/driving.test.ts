import { InputError } from '@cellway/base';
import { createDemand, type Journey, STANDARD_TYPES, type Trip } from '@cellway/demand';
import { listRuleSets } from '@cellway/lattice';
import { Sketch } from '@cellway/network';
import { describe, expect, test } from 'vitest';
import { Simulation } from './api/simulation.ts';
import { Roads } from './roads/roads.ts';
import {
  crossroads,
  flow,
  leftLink,
  line,
  MAIN,
  roundabout,
  setupOf,
  SIDE,
  simulate,
} from './test/streets.ts';

/** Drives 15 m/s exactly, which is 10 cells a step. */
const STEADY = { ...STANDARD_TYPES.car, id: 'steady', speedDeviation: 0 };
const NO_DAWDLING = { id: 'stca', settings: { p: 0 } };
const ROAD = { ...MAIN, speedKmh: 54 };

const trip = (id: string, departS: number, journey: Journey, type = 'steady'): Trip => ({
  id,
  departS,
  type,
  journey,
});
const demandOf = (...trips: Trip[]) => createDemand({ trips, types: [STEADY] });
const allTurns = (arms: string[], perHour: number, parts = {}) =>
  arms.flatMap((from) =>
    arms.filter((to) => to !== from).map((to) => flow(`${from}-x`, `-${to}-x`, perHour, parts)),
  );

describe('a free road', () => {
  test('1,500 m at 15 m/s take 100 s', () => {
    const setup = setupOf(line([0, 1500], ROAD), [], {
      demand: demandOf(trip('one', 0, { from: 'a-b', to: 'a-b' })),
      model: NO_DAWDLING,
    });
    const { meanDurationS, meanTimeLossS } = simulate(setup).summary().trips;
    expect(meanDurationS).toBe(100);
    expect(meanTimeLossS).toBeLessThan(1);
  });

  test.each([30, 50, 80, 120])('the mean free speed follows a limit of %i km/h within 3%', (speedKmh) => {
    const setup = setupOf(line([0, 2000], { ...MAIN, lanes: 3, speedKmh }), [flow('a-b', 'a-b', 200)], {
      detectors: [{ id: 'loop', link: 'a-b', positionM: 1000, intervalS: 7200 }],
    });
    expect(Math.abs(simulate(setup).detectorCounts()[0].speedKmh! / speedKmh - 1)).toBeLessThan(0.03);
  });

  test('a bus dwells at its stop, which is no lost time', () => {
    const stops = [{ link: 'a-b', positionM: 700, durationS: 30 }];
    const demand = demandOf(trip('bus', 0, { from: 'a-b', to: 'a-b', stops }));
    const { meanDurationS, meanTimeLossS } = simulate(
      setupOf(line([0, 1500], ROAD), [], { demand, model: NO_DAWDLING }),
    ).summary().trips;
    // Starting again at 1.5 m/s² loses 4.5 s.
    expect(meanDurationS).toBeCloseTo(134.5, -0.5);
    expect(meanTimeLossS).toBeLessThan(7);
  });
});

describe('no gridlock that drivers would not have', () => {
  test.each([1, 2])('a roundabout of %i lanes at twice its capacity keeps moving, and empties', (lanes) => {
    const arms = ['e', 'n', 'w', 's'];
    const flows = arms.flatMap((arm, i) =>
      [1, 2, 3].map((exit) =>
        flow(
          `${arm}-r${arm}`,
          `-${arms[(i + exit) % 4]}-r${arms[(i + exit) % 4]}`,
          lanes * (exit === 3 ? 900 : 150),
        ),
      ),
    );
    const simulation = simulate(setupOf(roundabout(lanes), flows), 3600);
    expect(simulation.summary().vehicles.waiting).toBeGreaterThan(1000);
    expect(simulation.summary().vehicles.arrived).toBeGreaterThan(1200);
    const { demanded, arrived } = simulation.runFor().summary().vehicles;
    expect(arrived).toBe(demanded);
  });

  test.each([
    ['two cars', [], 'steady'],
    [
      'two cars with a third behind',
      [trip('third', 0, { from: 'w-x', to: '-e-x', departLane: 0, departPositionM: -7.5, departSpeedMs: 0 })],
      'steady',
    ],
    [
      'a bus and a car with a third behind',
      [trip('third', 0, { from: 'w-x', to: '-e-x', departLane: 1, departPositionM: -7.5, departSpeedMs: 0 })],
      'bus',
    ],
  ])("%s, each in the other's lane at the line, leave within three minutes", (_, more, type) => {
    const atLine = { from: 'w-x', departPositionM: -0.1, departSpeedMs: 0 };
    const demand = demandOf(
      trip('left', 0, { ...atLine, to: '-n-x', departLane: 0 }, type),
      trip('right', 0, { ...atLine, to: '-s-x', departLane: 1 }),
      ...more,
    );
    const wide = { ...MAIN, lanes: 2 };
    const network = crossroads({ w: wide, e: wide, n: SIDE, s: SIDE }, {}, 200);
    expect(simulate(setupOf(network, [], { demand }), 180).summary().vehicles.arrived).toBe(2 + more.length);
  });

  test('nobody enters a junction whose exit is full, so cross traffic flows', () => {
    const blocker = trip(
      'broken-down',
      0,
      { from: '-e-x', to: '-e-x', stops: [{ link: '-e-x', positionM: 60, durationS: 4000 }] },
      'bus',
    );
    const flows = [flow('w-x', '-e-x', 900, { type: 'town' }), flow('s-x', '-n-x', 400, { beginS: 300 })];
    const network = crossroads({ w: MAIN, e: MAIN, n: SIDE, s: SIDE }, {}, 200);
    const simulation = simulate(
      setupOf(network, [], { demand: createDemand({ trips: [blocker], flows }) }),
      3700,
    );
    expect(leftLink(simulation, 'w-x')).toBeLessThan(10);
    const crossing = [...simulation.trips()].filter(({ vehicle }) => vehicle.startsWith('s-x'));
    expect(crossing.length).toBeGreaterThan(300);
    expect(crossing.every(({ state }) => state === 'arrived')).toBe(true);
  });

  test('opposing turns through a median that holds one car all get through', () => {
    const sketch = new Sketch();
    const oneWay = { ...MAIN, oneWay: true };
    const at = (id: string, x: number, y: number) => sketch.node(id, [x, y], { boundary: id.length > 1 });
    sketch.chain([at('sw', -300, -16), at('p', 0, -16), at('se', 300, -16)], oneWay);
    sketch.chain([at('ne', 300, 16), at('q', 0, 16), at('nw', -300, 16)], oneWay);
    sketch.chain([at('ss', 0, -300), 'p', 'q', at('nn', 0, 300)], SIDE);
    const turns = [
      ['sw-p', 'q-nn'],
      ['ne-q', '-ss-p'],
      ['ss-p', 'q-nw'],
      ['-q-nn', 'p-se'],
      ['sw-p', 'p-se'],
      ['ne-q', 'q-nw'],
    ];
    const { demanded, arrived } = simulate(
      setupOf(
        sketch.build(),
        turns.map(([from, to]) => flow(from, to, 200, { type: 'town' })),
      ),
    ).summary().vehicles;
    expect(arrived).toBe(demanded);
  });

  test.each([{}, { allWayStop: true }, { signal: true }, { miniRoundabout: true }])(
    'equal streets under %o all get their turn',
    (traits) => {
      const network = crossroads({ w: SIDE, e: SIDE, n: SIDE, s: SIDE }, traits);
      const { vehicles, trips } = simulate(
        setupOf(network, allTurns(['w', 'e', 'n', 's'], 70, { type: 'town' })),
      ).summary();
      expect(vehicles.arrived).toBe(vehicles.demanded);
      expect(trips.meanTimeLossS).toBeLessThan(60);
    },
  );
});

describe('what is counted', () => {
  test('a backlog keeps its order, and is reported with its wait', () => {
    const simulation = simulate(
      setupOf(line([0, 500], MAIN), [flow('a-b', 'a-b', 3000, { arrivals: 'regular' })]),
      3600,
    );
    const { vehicles, meanBacklogWaitS } = simulation.summary();
    expect(vehicles.demanded).toBe(3000);
    expect(vehicles.waiting).toBeGreaterThan(500);
    // The backlog holds the last arrivals, 1.2 s apart.
    expect(meanBacklogWaitS).toBeCloseTo(0.6 * vehicles.waiting, -1);
    const departs = [...simulation.trips()].map(({ departS }) => departS ?? Infinity);
    expect(departs).toEqual(departs.toSorted((a, b) => a - b || 0));
    expect(simulation.notices()[0].message).toMatch(/waiting to enter/);
  });

  test('the mean trip is over finished trips, and the mean delay over all', () => {
    const [first, second] = [
      { from: 'a-b', to: 'a-b' },
      { from: 'b-c', to: 'b-c' },
    ];
    const setup = setupOf(line([0, 1500, 3000], ROAD), [], {
      demand: demandOf(trip('late', 0, first), trip('slow', 100, first), trip('never', 50, second)),
      restrictions: [
        { kind: 'closure', link: 'a-b', endS: 20 },
        { kind: 'closure', link: 'b-c', endS: 9999 },
      ],
      model: NO_DAWDLING,
    });
    expect(simulate(setup, 60).summary().trips.meanDurationS).toBeNull();
    const { vehicles, trips, meanDelayS } = simulate(setup, 150).summary();
    expect(vehicles).toMatchObject({ demanded: 3, arrived: 1, driving: 1, waiting: 1 });
    expect(trips.meanDurationS).toBeCloseTo(100, -0.5);
    expect(trips.meanDepartDelayS).toBe(20);
    expect(meanDelayS).toBeCloseTo((20 + 0 + 100) / 3, -0.3);
  });

  test('loops count each passage once, wherever on the link they lie', () => {
    const detectors = [0, 250, 500].map((positionM) => ({
      id: `at${positionM}`,
      link: 'a-b',
      positionM,
      intervalS: 60,
    }));
    const flows = [flow('a-b', 'a-b', 3000, { endS: 120, arrivals: 'regular', type: 'town' })];
    const counts = simulate(
      setupOf(line([0, 500], { ...MAIN, lanes: 2, speedKmh: 100 }), flows, { detectors }),
      600,
    ).detectorCounts();
    for (const { id } of detectors) {
      expect(
        counts.filter(({ detector }) => detector === id).reduce((sum, { count }) => sum + count, 0),
      ).toBe(100);
    }
    expect(counts.at(-1)).toMatchObject({ startS: 540, count: 0, speedKmh: null, occupancy: 0 });
  });

  test('a car that stands on a loop counts once, and covers it all the time', () => {
    const demand = demandOf(
      trip('one', 0, { from: 'a-b', to: 'a-b', stops: [{ link: 'a-b', positionM: 151.5, durationS: 150 }] }),
    );
    const detectors = [{ id: 'loop', link: 'a-b', positionM: 150, intervalS: 60 }];
    const counts = simulate(setupOf(line([0, 500], ROAD), [], { demand, detectors }), 240).detectorCounts();
    expect(counts.map(({ count }) => count)).toEqual([1, 0, 0, 0]);
    expect(counts[1].occupancy).toBe(1);
  });

  test('occupancy is flow times body length over speed', () => {
    const demand = createDemand({
      types: [{ ...STEADY, lengthM: 4.5, standstillGapM: 3 }],
      flows: [flow('a-b', 'a-b', 900, { type: 'steady', arrivals: 'regular' })],
    });
    const detectors = [{ id: 'loop', link: 'a-b', positionM: 250, intervalS: 600 }];
    const [, { occupancy }] = simulate(
      setupOf(line([0, 500], ROAD), [], { demand, detectors, model: NO_DAWDLING }),
      1200,
    ).detectorCounts();
    expect(occupancy).toBeCloseTo(((900 / 3600) * 4.5) / 15, 3);
  });

  test('occupancy misses nobody where several pass a loop in one step', () => {
    const departures = Array.from({ length: 10 }, (_, i) =>
      trip(`${i}`, 0, { from: 'a-b', to: 'a-b', departPositionM: 150 - 7.5 * i, departSpeedMs: 0 }),
    );
    const setup = setupOf(line([0, 1000], ROAD), [], {
      demand: createDemand({ trips: departures, types: [{ ...STEADY, lengthM: 4.5, standstillGapM: 3 }] }),
      detectors: [{ id: 'loop', link: 'a-b', positionM: 500, intervalS: 600 }],
    });
    const roads = new Roads(setup.network);
    // A platoon that keeps its spacing of half a second.
    roads.physics.rule.chooseSpeeds = ({ count, nextSpeed }) => void nextSpeed.fill(10, 0, count);
    const [{ count, occupancy }] = new Simulation(setup, { roads }).runFor(50).detectorCounts();
    expect(count).toBe(10);
    expect(occupancy).toBeCloseTo((10 * 4.5) / 15 / 50, 3);
  });

  test('a trip that enters at its end arrives at once, though it is held up', () => {
    const stops = [{ link: 'a-b', positionM: 15, durationS: 60 }];
    const demand = demandOf(
      trip('parked', 0, { from: 'a-b', to: 'a-b', departPositionM: 15, departSpeedMs: 0, stops }),
      trip('short', 5, { from: 'a-b', to: 'a-b', departSpeedMs: 0, arrivalPositionM: 3 }),
    );
    const [, short] = simulate(setupOf(line([0, 500], ROAD), [], { demand }), 30).trips();
    expect(short).toMatchObject({ state: 'arrived', durationS: 1 });
  });

  test('a trip with no way is counted, and one on an unknown link is refused', () => {
    const setup = (to: string) =>
      setupOf(line([0, 200, 400], [MAIN, SIDE]), [], {
        demand: demandOf(trip('back', 0, { from: 'b-c', to })),
      });
    expect(simulate(setup('a-b'), 10).summary().vehicles.unroutable).toBe(1);
    expect(() => new Simulation(setup('z'))).toThrow(/back names the link "z"/);
  });
});

describe('rule sets on streets', () => {
  const network = crossroads(
    { w: { ...MAIN, lanes: 2 }, e: { ...MAIN, lanes: 2 }, n: SIDE, s: SIDE },
    { signal: true },
    300,
  );
  const flows = allTurns(['w', 'e', 'n', 's'], 90, { endS: 900, type: 'town' });
  const [refused, driving] = [true, false].map((refuses) =>
    listRuleSets()
      .filter((set) => !!set.notOnStreets === refuses)
      .map(({ id }) => id),
  );

  test.each(driving)('%s keeps the invariants, at lights and at signs', (id) => {
    for (const roads of [
      network,
      crossroads({ w: MAIN, e: MAIN, n: SIDE, s: { ...SIDE, sign: 'stop' } }, {}, 300),
    ]) {
      const { demanded, arrived } = simulate(setupOf(roads, flows, { model: { id } })).summary().vehicles;
      expect(arrived).toBe(demanded);
    }
  });

  test('four refuse, with the reason', () => {
    expect(refused.toSorted()).toEqual(['bca', 'er', 'krauss', 'tasep']);
    for (const id of refused)
      expect(() => new Simulation(setupOf(network, flows, { model: { id } }))).toThrow(InputError);
  });
});
