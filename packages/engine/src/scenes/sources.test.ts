import { createDemand } from '@cellway/demand';
import { Sketch } from '@cellway/network';
import { describe, expect, test } from 'vitest';
import { MODELS, Scene } from '../test/scene.ts';
import { crossroads, line, MAIN, MOTORWAY } from '../test/streets.ts';

const ROAD = { ...MAIN, speedKmh: 54 };

describe.each(MODELS)('under $id', (model) => {
  describe('entering the network', () => {
    test.each([
      ['on its own link', 'b-c', 60, 30],
      ['on the link before', 'a-b', 10, 290],
    ])('a driver at the kerb lets a car pass that comes %s', (_, on, positionM, comingM) => {
      const scene = new Scene(line([0, 300, 600], ROAD), model)
        .place('passing', { on, to: 'b-c', departPositionM: comingM - 15 })
        .place('parked', { on: 'b-c', departPositionM: positionM, speedMs: 0, atS: 1 })
        .play(10);
      // With bounded braking, a driver may be asked for the courtesy of 1.5 m/s.
      expect(scene.of('passing').slowestMs).toBeGreaterThanOrEqual(model.id === 'street' ? 13.5 : 15);
      expect(scene.result('parked').departDelayS).toBeGreaterThan(0);
      expect(scene.result('parked').state).toBe('driving');
    });

    test('nobody enters slower than the traffic ahead, which would start a jam', () => {
      const scene = new Scene(line([0, 2000], { ...MOTORWAY, lanes: 1, speedKmh: 108 }), model)
        .stream('car', 20, 1, { on: 'a-b' })
        .play(40);
      expect(Math.min(...scene.all('car').map(({ slowestMs }) => slowestMs))).toBeGreaterThan(27);
    });

    test('a backlog feeds a fast lane with more than one car in two seconds', () => {
      const scene = new Scene(line([0, 2000], { ...MOTORWAY, lanes: 1, speedKmh: 108 }), model)
        .stream('car', 100, 0, { on: 'a-b' })
        .play(60);
      expect(scene.all('car').length).toBeGreaterThan(34);
    });

    test('trips that wait longer than the demand allows are given up, and their wait counts', () => {
      const scene = new Scene(line([0, 500], ROAD), model, { demand: createDemand({ maxDepartDelayS: 10 }) })
        .park('parked', 'a-b', 8, 100)
        .place('car', { on: 'a-b', atS: 1 })
        .play(50);
      expect(scene.result('car')).toMatchObject({ state: 'removed', departS: null, departDelayS: 11 });
      expect(scene.simulation.notices()[0].message).toMatch(/given up/);
    });

    test('a trip that ends behind its start goes round the block', () => {
      const sketch = new Sketch();
      const corners = (
        [
          [0, 0],
          [200, 0],
          [200, 200],
          [0, 200],
        ] as const
      ).map(([x, y], i) => sketch.node('abcd'[i], [x, y]));
      sketch.chain([...corners, 'a'], { ...ROAD, oneWay: true });
      const scene = new Scene(sketch.build(), model)
        .place('car', { on: 'a-b', departPositionM: 150, arrivalPositionM: 50 })
        .play(200);
      expect(scene.result('car').state).toBe('arrived');
      expect(scene.result('car').routeM).toBeCloseTo(700, -1.5);
    });

    test('a backlog that starts from rest leaves as a queue does, at most three seconds apart', () => {
      const scene = new Scene(line([0, 500], ROAD), model)
        .stream('car', 50, 0, { on: 'a-b', speedMs: 0 })
        .play(60);
      expect(scene.all('car').length).toBeGreaterThanOrEqual(20);
    });

    test('a driver enters on the freest lane', () => {
      const scene = new Scene(line([0, 500], { ...ROAD, lanes: 2 }), model)
        .park('parked', 'a-b', 150, 100, { lane: 0 })
        .stream('car', 4, 15, { on: 'a-b', atS: 1 })
        .play(50);
      expect(scene.all('car').map(({ shots }) => shots[0].lane)).toEqual([1, 1, 1, 1]);
    });
  });
});

test('on cells as long as a car, a backlog that starts from rest is already creeping as it enters', () => {
  const scene = new Scene(line([0, 750], ROAD), { id: 'vdr', settings: { p: 0, p0: 0 } })
    .stream('car', 50, 0, { on: 'a-b', speedMs: 0 })
    .play(20);
  expect(scene.of('car.5').shots[0].speedMs).toBeGreaterThan(scene.of('car.0').shots[0].speedMs);
});

test('a driver who waits for a jammed lane does not keep out one who wants the free lane', () => {
  const wide = { ...ROAD, lanes: 2 };
  const scene = new Scene(crossroads({ w: wide, e: ROAD, n: ROAD, s: ROAD }, { signal: true }, 60), MODELS[0])
    .lights('x', [100, { 'w-x>-s-x': 'G' }])
    .stream('left', 20, 1, { on: 'w-x', to: '-n-x' })
    .place('right', { on: 'w-x', to: '-s-x', atS: 40 })
    .play(80);
  expect(scene.result('left.19').state).toBe('waiting');
  expect(scene.result('right').state).toBe('arrived');
});
