import { Sketch } from '@cellway/network';
import { describe, expect, test } from 'vitest';
import { MODELS, Scene } from '../test/scene.ts';
import { line, MAIN } from '../test/streets.ts';

const ROAD = { ...MAIN, speedKmh: 54, oneWay: true };

/** From `a-b` to `c-d`, by `b-c` or the long way round by `b-r` and `r-c`. */
function twoWays() {
  const sketch = new Sketch();
  sketch.chain(
    [0, 300, 600, 900].map((x, i) => sketch.node('abcd'[i], [x, 0])),
    ROAD,
  );
  sketch.chain(['b', sketch.node('r', [450, 200]), 'c'], ROAD);
  return sketch.build();
}

describe.each(MODELS)('under $id', (model) => {
  describe('closures', () => {
    test('a driver on the way goes round a road that closes', () => {
      const scene = new Scene(twoWays(), model)
        .restrict({ kind: 'closure', link: 'b-c', beginS: 5 })
        .place('car', { on: 'a-b', to: 'c-d' })
        .play(120);
      expect(scene.of('car').on('b-c')).toEqual([]);
      expect(scene.of('car').reachesS('c-d')).toBeLessThan(80);
    });

    test('and round a turn that is banned', () => {
      const scene = new Scene(twoWays(), model)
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
