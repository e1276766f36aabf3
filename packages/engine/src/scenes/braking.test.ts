// What only drivers with bounded braking do.
import {
  gainAt,
  isCreeping,
  lazyTimeGap,
  roomBehindLeader,
  safeSpeed,
  wearinessAfter,
} from '@cellway/lattice';
import { describe, expect, test } from 'vitest';
import { MODELS, Scene } from '../test/scene.ts';
import { crossroads, line, MAIN, MOTORWAY, SIDE } from '../test/streets.ts';

const [STREET] = MODELS;
const ROAD = { ...MAIN, speedKmh: 54 };
const FAST = { ...MOTORWAY, lanes: 1, speedKmh: 108 };
const STOPPED = { ...SIDE, sign: 'stop' } as const;
const headwaysS = (timesS: number[]) => timesS.slice(1).map((timeS, i) => timeS - timesS[i]);
const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe('braking', () => {
  test('for a red light, a driver takes three quarters of the brakes', () => {
    const car = new Scene(line([0, 400, 600], ROAD, 1), STREET)
      .lights('b', [60, {}])
      .place('car', { on: 'a-b', to: 'b-c' })
      .play(50)
      .of('car');
    expect(car.slowestMs).toBe(0);
    expect(car.hardestBrakingMs2).toBeLessThanOrEqual(3.5);
  });

  test('a platoon at 108 km/h stops behind a standing car within its brakes, and closes up', () => {
    const scene = new Scene(line([0, 1500], FAST), STREET)
      .park('parked', 'a-b', 1000, 200)
      .stream('car', 10, 2, { on: 'a-b' })
      .play(120);
    for (const car of scene.all('car')) expect(car.hardestBrakingMs2).toBeLessThanOrEqual(4.5);
    expect(scene.of('car.9').shots.at(-1)).toMatchObject({ positionM: 925, speedMs: 0 });
  });

  test('a driver is down to a lower limit where it begins', () => {
    const car = new Scene(line([0, 600, 900], [FAST, { ...FAST, speedKmh: 36 }]), STREET)
      .place('car', { on: 'a-b', to: 'b-c' })
      .play(60)
      .of('car');
    expect(car.on('b-c')[0].speedMs).toBe(10);
    expect(car.hardestBrakingMs2).toBeLessThanOrEqual(4.5);
  });

  test('at 90 km/h, a driver who would not beat the red stops, in comfort or not', () => {
    // 90 m off is 3.6 s. A comfortable stop takes 109 m, and the brakes 69 m.
    const car = new Scene(line([0, 600, 900], { ...MAIN, speedKmh: 90 }, 1), STREET)
      .lights('b', [10, { 'a-b': 'G' }], [5, { 'a-b': 'y' }], [30, {}])
      .place('car', { on: 'a-b', to: 'b-c', beforeLineM: 340 })
      .play(40)
      .of('car');
    expect(car.leavesS('a-b')).toBe(Infinity);
  });
});

describe('pulling away', () => {
  const secondsTo = (speedMs: number, type: string) =>
    new Scene(line([0, 1500], FAST), STREET)
      .place('one', { on: 'a-b', speedMs: 0, type })
      .play(40)
      .of('one')
      .shots.find((shot) => shot.speedMs >= speedMs)!.timeS;

  test('a car gains about 2 m/s in a second, and a lorry 1.3', () => {
    expect(14 / secondsTo(14, 'car')).toBeCloseTo(1.9, 0);
    expect(Math.abs(14 / secondsTo(14, 'lorry') - 1.3)).toBeLessThan(0.2);
  });

  test('a queue that has stood long on a motorway leaves at longer headways than one that has just formed', () => {
    const leavingS = (standS: number) => {
      const scene = new Scene(line([0, 400, 700, 2000], FAST), STREET)
        .park('first', 'a-b', 390, standS, { to: 'c-d' })
        .queue('car', 8, { on: 'a-b', to: 'c-d', beforeLineM: 17.5 })
        .play(standS + 60);
      return scene.of('car.7').leavesS('b-c') - scene.of('first').leavesS('b-c');
    };
    expect(leavingS(60)).toBeGreaterThan(leavingS(1));
  });

  test("the kernel's speeds, worked out four at a time, are those of the rule's own arithmetic", () => {
    const scene = new Scene(line([0, 3000], FAST), STREET)
      .park('parked', 'a-b', 600, 70)
      .stream('car', 12, 2, { on: 'a-b' })
      .play(110);
    // A car on cells of half a metre, under the default `lazy` of 0.3 s.
    const [length, top, braking, gainParts, timeGap, lazyParts] = [15, 60, 9, 62, 32, 10];
    const cars = scene.all('car');
    cars.slice(1).forEach(({ shots }, i) => {
      let weariness = 0;
      shots.slice(0, -1).forEach(({ timeS, positionM, speedMs }, k) => {
        const leader = cars[i].shots.find((shot) => shot.timeS === timeS)!;
        const [speed, gap] = [2 * speedMs, 2 * (leader.positionM - positionM) - length];
        weariness = wearinessAfter(weariness, speed, top);
        const kept = timeGap + (isCreeping(speed) ? 0 : lazyTimeGap(lazyParts, top, weariness, false));
        const safe = safeSpeed(roomBehindLeader(gap, 2 * leader.speedMs, braking, braking), braking, kept);
        const possible = [0, 255].map((dither) =>
          Math.min(speed + gainAt(speed, gainParts, dither), Math.max(safe, 1, speed - braking), top, gap),
        );
        expect(possible).toContain(2 * shots[k + 1].speedMs);
      });
    });
  });
});

describe('stop signs', () => {
  test("a queue rolls over the line at the manual's follow-up time of 3.3 s", () => {
    const scene = new Scene(crossroads({ w: MAIN, e: MAIN, s: STOPPED }, {}, 300), STREET)
      .queue('car', 25, { on: 's-x', to: '-e-x' })
      .play(110);
    expect(mean(headwaysS(scene.all('car').map((car) => car.leavesS('s-x'))))).toBeLessThan(3.7);
  });

  test('a driver who comes alone stands for two seconds, to look both ways', () => {
    const scene = new Scene(crossroads({ w: MAIN, e: MAIN, s: STOPPED }, {}, 300), STREET)
      .place('car', { on: 's-x', to: '-e-x' })
      .play(40);
    expect(scene.of('car').standsS('s-x')).toBe(2);
  });

  test('one who starts a little way before the line never gathers so much speed as to run it', () => {
    const network = crossroads({ w: MAIN, e: MAIN, s: STOPPED }, {}, 300);
    for (let beforeLineM = 8; beforeLineM < 40; beforeLineM += 0.5) {
      const scene = new Scene(network, STREET).place('car', {
        on: 's-x',
        to: '-e-x',
        beforeLineM,
        speedMs: 0,
      });
      const { shots } = scene.play(20).of('car');
      expect(shots.find(({ link }) => link !== 's-x')!.speedMs).toBeLessThanOrEqual(3);
    }
  });

  test('at an all-way stop, drivers from opposite arms also go one by one', () => {
    const scene = new Scene(crossroads({ w: STOPPED, e: STOPPED, s: STOPPED, n: STOPPED }, {}, 300), STREET);
    const ways = { s: 'n', n: 's', w: 'e', e: 'w' };
    for (const [from, to] of Object.entries(ways)) scene.queue(from, 20, { on: `${from}-x`, to: `-${to}-x` });
    const gone = scene
      .play(120)
      .all('s')
      .filter((car) => car.leavesS('s-x') <= 120);
    // The manual has 9.6 s between those of one arm.
    expect(Math.abs(gone.length - 120 / 9.6)).toBeLessThan(3);
  });
});
