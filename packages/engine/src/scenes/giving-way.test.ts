import { describe, expect, test } from 'vitest';
import { MODELS, Scene } from '../test/scene.ts';
import { crossroads, MAIN, SIDE } from '../test/streets.ts';

const ROAD = { ...MAIN, speedKmh: 54 };
const sideRoad = (sign: 'stop' | 'give-way', major = ROAD) =>
  crossroads({ w: major, e: major, s: { ...SIDE, sign }, n: { ...SIDE, sign } }, {}, 300);
const MAJOR = { on: 'w-x', to: '-e-x' };
const AT_THE_LINE = { on: 's-x', to: '-n-x', beforeLineM: 0, speedMs: 0 };

describe.each(MODELS)('under $id', (model) => {
  describe('giving way', () => {
    test('a driver waits for a car that is three seconds away, which need not slow', () => {
      const scene = new Scene(sideRoad('give-way'), model)
        .place('major', { ...MAJOR, beforeLineM: 75 })
        .place('minor', { ...AT_THE_LINE, atS: 2 })
        .play(15);
      expect(scene.of('minor').leavesS('s-x')).toBeGreaterThanOrEqual(scene.of('major').leavesS('w-x'));
      expect(scene.of('major').slowestMs).toBe(15);
    });

    test('and goes before one that is eight seconds away', () => {
      const scene = new Scene(sideRoad('give-way'), model)
        .place('major', { ...MAJOR, beforeLineM: 120 })
        .place('minor', AT_THE_LINE)
        .play(15);
      expect(scene.of('minor').leavesS('s-x')).toBe(1);
      expect(scene.of('major').slowestMs).toBe(15);
    });

    test('a turn across oncoming traffic waits for it', () => {
      const scene = new Scene(sideRoad('give-way'), model)
        .stream('oncoming', 4, 2, { on: 'e-x', to: '-w-x', beforeLineM: 60 })
        .place('turner', { on: 'w-x', to: '-n-x', beforeLineM: 0, speedMs: 0, atS: 2 })
        .play(30);
      expect(scene.of('turner').reachesS('-n-x')).toBeGreaterThan(scene.of('oncoming.3').leavesS('e-x'));
      expect(scene.vehicles.waiting).toBe(0);
    });

    test('nobody waits for a car that stands before the junction', () => {
      const scene = new Scene(sideRoad('give-way'), model)
        .park('parked', 'w-x', 285, 100, { to: '-e-x' })
        .place('minor', { ...AT_THE_LINE, atS: 3 })
        .play(10);
      expect(scene.of('minor').leavesS('s-x')).toBe(4);
    });

    test('a driver slows down to look before coming out of an empty side road', () => {
      const scene = new Scene(sideRoad('give-way'), model).place('minor', { on: 's-x', to: '-n-x' }).play(40);
      expect(scene.of('minor').on(undefined)[0].speedMs).toBeLessThanOrEqual(5);
      expect(scene.of('minor').slowestMs).toBeGreaterThan(0);
    });

    test("a queue takes one gap at the manual's follow-up time of four seconds", () => {
      const scene = new Scene(sideRoad('stop'), model).queue('minor', 31, AT_THE_LINE).play(180);
      const spanS = scene.of('minor.30').leavesS('s-x') - scene.of('minor.0').leavesS('s-x');
      expect(Math.abs(spanS / 30 - 4)).toBeLessThan(0.5);
    });

    test('of two who come together, the one on the major road is served first', () => {
      const scene = new Scene(sideRoad('give-way'), model)
        .place('minor', AT_THE_LINE)
        .place('major', { ...MAJOR, beforeLineM: 0, speedMs: 0 })
        .play(15);
      expect(scene.of('major').reachesS('-e-x')).toBeLessThan(scene.of('minor').reachesS('-n-x'));
    });
  });

  describe('impatience', () => {
    test('a driver refuses gaps of four seconds at first, and takes one after a long wait', () => {
      const scene = new Scene(sideRoad('stop'), model)
        .stream('major', 60, 4, { ...MAJOR, beforeLineM: 150 })
        .place('minor', { ...AT_THE_LINE, atS: 9 })
        .play(200);
      expect(scene.of('minor').standsS('s-x')).toBeGreaterThan(30);
      expect(scene.of('minor').standsS('s-x')).toBeLessThan(120);
    });

    test('after a quarter of a minute a driver pushes into traffic that crawls', () => {
      const scene = new Scene(sideRoad('stop', { ...MAIN, speedKmh: 16.2 }), model)
        .stream('major', 30, 3, { ...MAJOR, beforeLineM: 30 })
        .place('minor', { ...AT_THE_LINE, atS: 9 })
        .play(60);
      expect(scene.of('minor').standsS('s-x')).toBeGreaterThanOrEqual(14);
      expect(scene.of('minor').standsS('s-x')).toBeLessThan(25);
    });
  });

  describe('stop signs', () => {
    test('a driver halts at the line, though nothing comes', () => {
      const scene = new Scene(sideRoad('stop'), model).place('minor', { on: 's-x', to: '-n-x' }).play(60);
      const halt = scene.of('minor').shots.find(({ speedMs }) => speedMs === 0);
      expect(halt?.link).toBe('s-x');
      expect(halt?.positionM).toBe(scene.of('minor').on('s-x').at(-1)!.positionM);
      expect(scene.of('minor').standsS('s-x')).toBeLessThanOrEqual(2);
    });

    test('at an all-way stop, whoever halted first goes first', () => {
      const network = crossroads({ w: SIDE, e: SIDE, n: SIDE, s: SIDE }, { allWayStop: true }, 300);
      const scene = new Scene(network, model)
        .place('late', { on: 'w-x', to: '-e-x', beforeLineM: 100, atS: 2 })
        .place('early', { on: 'n-x', to: '-s-x', beforeLineM: 100 })
        .play(40);
      expect(scene.of('early').reachesS('-s-x')).toBeLessThan(scene.of('late').reachesS('-e-x'));
      expect([scene.of('early').slowestMs, scene.of('late').slowestMs]).toEqual([0, 0]);
    });
  });
});
