import { createDemand } from '@cellway/demand';
import { describe, expect, test } from 'vitest';
import { MODELS, Scene } from '../test/scene.ts';
import { line, MAIN, twoWays } from '../test/streets.ts';

const ROAD = { ...MAIN, speedKmh: 54, oneWay: true };

describe.each(MODELS)('under $id', (model) => {
  describe('closures', () => {
    test('a driver on the way goes round a road that closes', () => {
      const scene = new Scene(twoWays(ROAD), model)
        .restrict({ kind: 'closure', link: 'b-c', beginS: 5 })
        .place('car', { on: 'a-b', to: 'c-d' })
        .play(120);
      expect(scene.of('car').on('b-c')).toEqual([]);
      expect(scene.of('car').reachesS('c-d')).toBeLessThan(80);
    });

    test('and round a turn that is banned', () => {
      const scene = new Scene(twoWays(ROAD), model)
        .restrict({ kind: 'turn-ban', link: 'a-b', toLink: 'b-c' })
        .place('car', { on: 'a-b', to: 'c-d' })
        .play(120);
      expect(scene.of('car').on('b-c')).toEqual([]);
      expect(scene.result('car').state).toBe('arrived');
    });

    test('with no way round, a driver waits until the road opens', () => {
      const scene = new Scene(line([0, 300, 600], ROAD), model)
        .restrict({ kind: 'closure', link: 'b-c', beginS: 5, endS: 60 })
        .place('car', { on: 'a-b', to: 'b-c' })
        .play(70);
      expect(scene.of('car').leavesS('a-b')).toBe(61);
    });

    test('traffic leaves a closed lane before it begins', () => {
      const scene = new Scene(line([0, 400, 800], { ...ROAD, lanes: 2 }), model)
        .restrict({ kind: 'closure', link: 'b-c', lanes: [0] })
        .stream('car', 6, 3, { on: 'a-b', to: 'b-c', lane: 0 })
        .play(90);
      expect(scene.all('car').map((car) => car.lanesOn('b-c'))).toEqual(Array(6).fill([1]));
    });
  });

  test('a closure may leave a road open to buses', () => {
    const scene = new Scene(twoWays(ROAD), model)
      .restrict({ kind: 'closure', link: 'b-c', allow: ['bus'] })
      .place('car', { on: 'a-b', to: 'c-d' })
      .place('bus', { on: 'a-b', to: 'c-d', type: 'bus', atS: 5 })
      .play(120);
    expect(['car', 'bus'].map((id) => scene.of(id).on('b-c').length > 0)).toEqual([false, true]);
  });

  test('a diversion sends drivers round a road that stays open, while it is up', () => {
    const diversions = [{ links: ['a-b'], beginS: 0, endS: 50, share: 1, avoid: ['b-c'] }];
    const scene = new Scene(twoWays(ROAD), model, { demand: createDemand({ diversions }) })
      .place('early', { on: 'a-b', to: 'c-d' })
      .place('local', { on: 'a-b', to: 'b-c', atS: 5 })
      .place('late', { on: 'a-b', to: 'c-d', atS: 60 })
      .play(200);
    expect(['early', 'local', 'late'].map((id) => scene.of(id).on('b-c').length > 0)).toEqual([
      false,
      false,
      true,
    ]);
    expect(scene.vehicles.arrived).toBe(3);
  });

  test('or to another goal', () => {
    const diversions = [
      { links: ['a-b'], beginS: 0, endS: 999, share: 0.5, targets: [{ weight: 1, to: 'b-r' }] },
    ];
    const scene = new Scene(twoWays(ROAD), model, { demand: createDemand({ diversions }) })
      .stream('car', 100, 4, { on: 'a-b', to: 'c-d' })
      .play(500);
    // Three deviations of a binomial.
    expect(Math.abs(scene.all('car').filter((car) => car.on('b-r').length > 0).length - 50)).toBeLessThan(15);
  });

  test('a limit may hold for one lane', () => {
    const scene = new Scene(line([0, 400], { ...ROAD, lanes: 2 }), model)
      .restrict({ kind: 'speed-limit', link: 'a-b', speedLimitMs: 6, lanes: [1] })
      .place('kerb', { on: 'a-b', lane: 0 })
      .place('outer', { on: 'a-b', lane: 1 })
      .play(1);
    expect(['kerb', 'outer'].map((id) => scene.of(id).slowestMs)).toEqual([15, 6]);
  });

  test('a driver is down to a lower limit where it begins', () => {
    const scene = new Scene(line([0, 400, 800], ROAD), model)
      .restrict({ kind: 'speed-limit', link: 'b-c', speedLimitMs: 6 })
      .place('car', { on: 'a-b', to: 'b-c' })
      .play(60);
    const speeds = scene
      .of('car')
      .on('b-c')
      .map(({ speedMs }) => speedMs);
    expect(new Set(speeds)).toEqual(new Set([6]));
  });

  describe('halts', () => {
    const stops = [{ link: 'b-c', positionM: 30, durationS: 20 }];

    test('a bus stands at its stop for its dwell', () => {
      const scene = new Scene(line([0, 300, 600], ROAD), model)
        .place('bus', { on: 'a-b', to: 'b-c', stops, type: 'bus' })
        .play(80);
      const standing = scene.of('bus').shots.filter(({ speedMs }) => speedMs === 0);
      expect(standing).toHaveLength(20);
      expect(standing.every(({ link, positionM }) => link === 'b-c' && positionM === 30)).toBe(true);
    });

    test('one that starts at its stop still makes it', () => {
      const scene = new Scene(line([0, 300, 600], ROAD), model).park('bus', 'a-b', 90, 20).play(30);
      expect(scene.of('bus').standsS('a-b')).toBe(20);
    });

    test('a waypoint is passed at its speed, with no halt', () => {
      const waypoint = [{ link: 'b-c', fromM: 60, positionM: 150, durationS: 0, speedMs: 3 }];
      const car = new Scene(line([0, 300, 600], ROAD), model)
        .place('car', { on: 'a-b', to: 'b-c', stops: waypoint })
        .play(90)
        .of('car');
      const within = car.on('b-c').filter(({ positionM }) => positionM > 60 && positionM <= 150);
      expect(new Set(within.map(({ speedMs }) => speedMs))).toEqual(new Set([3]));
      expect([car.slowestMs, car.shots.at(-1)!.speedMs]).toEqual([3, 15]);
    });

    test('one that is early waits for its time', () => {
      const timed = [{ ...stops[0], untilS: 90 }];
      const scene = new Scene(line([0, 300, 600], ROAD), model)
        .place('bus', { on: 'a-b', to: 'b-c', stops: timed, type: 'bus' })
        .play(100);
      expect(scene.of('bus').shots.findLast(({ speedMs }) => speedMs === 0)!.timeS).toBe(90);
    });

    test('it comes over to the kerb for its stop', () => {
      const kerbside = [{ link: 'a-b', positionM: 300, durationS: 20 }];
      const scene = new Scene(line([0, 600], { ...ROAD, lanes: 3 }), model)
        .place('bus', { on: 'a-b', lane: 2, stops: kerbside, type: 'bus' })
        .play(35);
      expect(scene.of('bus').shots.at(-1)).toMatchObject({ lane: 0, positionM: 300, speedMs: 0 });
    });
  });
});
