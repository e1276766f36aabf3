import { InputError } from '@cellway/base';
import { describe, expect, test } from 'vitest';
import { readCheckpoint } from '../checkpoint/checkpoint-file.ts';
import { MODELS, Scene } from '../test/scene.ts';
import { MAIN, twoWays } from '../test/streets.ts';
import { Simulation } from './simulation.ts';

const ROAD = { ...MAIN, speedKmh: 54, oneWay: true };
const THROUGH = { from: 'a-b', to: 'c-d' };

describe.each(MODELS)('under $id', (model) => {
  const running = () => new Scene(twoWays(ROAD), model).place('car', { on: 'a-b', to: 'c-d' }).play(5);

  test('an added vehicle is a trip like any other, in a scenario with no demand too', () => {
    const scene = new Scene(twoWays(ROAD), model).play(10);
    expect(scene.simulation.addVehicle(THROUGH)).toBe('added.0');
    scene.simulation.addVehicle({ id: 'bus', type: 'bus', route: ['a-b', 'b-r', 'r-c', 'c-d'] });
    scene.simulation.runFor();
    expect(scene.vehicles).toMatchObject({ demanded: 2, arrived: 2 });
    expect(scene.result('added.0')).toMatchObject({ plannedS: 10, departS: 10, type: 'car' });
    expect(scene.result('added.0').durationS).toBeCloseTo(900 / 15, -0.6);
    expect(scene.result('bus').routeM).toBeGreaterThan(1050);
  });

  test('one that may only enter at once is not counted where there is no room', () => {
    const { simulation } = new Scene(twoWays(ROAD), model).play(1);
    const ids = [1, 2].map(() => simulation.addVehicle(THROUGH, { onlyIfRoom: true }));
    expect(ids).toEqual(['added.0', undefined]);
    expect(simulation.runFor().summary().vehicles).toMatchObject({ demanded: 1, arrived: 1 });
  });

  test('a removed vehicle is counted and reported, whether it drove or waited', () => {
    const scene = new Scene(twoWays(ROAD), model).stream('car', 6, 0, { on: 'a-b', to: 'c-d' }).play(2);
    for (const id of ['car.0', 'car.4', 'car.5']) scene.simulation.removeVehicle(id);
    scene.simulation.addVehicle(THROUGH);
    expect(scene.play(200).vehicles).toMatchObject({ demanded: 7, arrived: 4, removed: 3 });
    expect(scene.result('car.4')).toMatchObject({ state: 'removed', departS: null, departDelayS: 2 });
    expect(scene.simulation.notices()).toMatchObject([
      { message: 'vehicles removed by a command', count: 3 },
    ]);
  });

  test('a slowed vehicle keeps to its cap until that ends', () => {
    const scene = running();
    const speedAt = (timeS: number) => scene.play(timeS).of('car').shots.at(-1)!.speedMs;
    scene.simulation.slowVehicle('car', 6);
    expect(speedAt(12)).toBe(6);
    scene.simulation.slowVehicle('car', 0);
    expect(speedAt(20)).toBe(0);
    scene.simulation.slowVehicle('car');
    expect(speedAt(45)).toBe(15);
  });

  test.each([{ via: ['b-r'] }, { route: ['a-b', 'b-r', 'r-c', 'c-d'] }, { to: 'r-c' }])(
    'a vehicle is sent on by %o',
    (way) => {
      const scene = running();
      expect(scene.simulation.rerouteVehicle('car', way)).toBe(true);
      expect(scene.play(200).of('car').on('b-r')).not.toEqual([]);
      expect(scene.result('car').state).toBe('arrived');
    },
  );

  test('and keeps its route where there is no such way', () => {
    const scene = running().play(30);
    expect(scene.simulation.rerouteVehicle('car', { to: 'b-r' })).toBe(false);
    expect(scene.simulation.linksAhead(0)).toEqual(['b-c', 'c-d']);
  });

  test('events tell of each trip once as it begins, and once as it ends', () => {
    const scene = new Scene(twoWays(ROAD), model)
      .place('car', { on: 'a-b', atS: 3 })
      .place('lost', { on: 'c-d', to: 'a-b', atS: 5 })
      .play(0);
    const told: string[] = [];
    const { simulation } = scene;
    simulation.runFor(undefined, {
      afterStep: () =>
        told.push(
          ...simulation.events().map(({ kind, vehicle }) => `${simulation.timeS} ${vehicle} ${kind}`),
        ),
    });
    expect(told).toEqual([
      '4 car departed',
      '6 lost unroutable',
      `${scene.result('car').arriveS} car arrived`,
    ]);
  });

  test('what commands did is kept by a checkpoint', () => {
    const { simulation, setup } = running();
    const stops = [{ link: 'b-c', positionM: 99, durationS: 20 }];
    for (const id of ['gone', 'driving', 'waiting']) simulation.addVehicle({ ...THROUGH, id, stops });
    simulation.slowVehicle('car', 4);
    simulation.rerouteVehicle('car', { to: 'r-c' });
    simulation.removeVehicle('gone');
    simulation.step();
    const resumed = new Simulation(setup, { resume: readCheckpoint(simulation.checkpoint()) });
    for (const run of [simulation, resumed]) run.addVehicle(THROUGH);
    expect([...resumed.runFor().trips()]).toEqual([...simulation.runFor().trips()]);
  });
});

test('a wrong command names itself and the remedy, and changes nothing', () => {
  const { simulation } = new Scene(twoWays(ROAD), MODELS[0]).place('car', { on: 'a-b' }).play(1);
  const before = simulation.digest();
  expect(() => simulation.removeVehicle('cat')).toThrow(/^removeVehicle: no vehicle "cat"/);
  expect(() => simulation.addVehicle({ ...THROUGH, id: 'car' })).toThrow(/choose another id/);
  expect(() => simulation.addVehicle({ from: 'a-b', to: 'z' })).toThrow(/the link "z"/);
  expect(() => simulation.addVehicle({ from: 'a-b' })).toThrow(/give `from` and `to`/);
  expect(() => simulation.addVehicle({ ...THROUGH, type: 'tank' })).toThrow(/no vehicle type or mix "tank"/);
  expect(() => simulation.slowVehicle('car', NaN)).toThrow(InputError);
  expect(() => simulation.trip(7)).toThrow(/no trip 7/);
  expect(simulation.digest()).toBe(before);
});
