import { Sketch } from '@cellway/network';
import { describe, expect, test } from 'vitest';
import { MODELS, Scene } from '../test/scene.ts';
import { crossroads, MAIN, roundabout, SIDE } from '../test/streets.ts';

/** Two side streets that cross a main road, at `p` and at `q`, with too little road between them for a bus. */
function twoCrossings(signal: boolean) {
  const sketch = new Sketch();
  const end = (id: string, x: number, y: number) => sketch.node(id, [x, y], { boundary: true });
  const [p, q] = [sketch.node('p', [0, 0]), sketch.node('q', [80, 0], { signal })];
  sketch.chain([end('w', -200, 0), p, q, end('e', 280, 0)], MAIN);
  sketch.chain([end('ps', 0, -200), p, end('pn', 0, 200)], SIDE);
  sketch.chain([end('qs', 80, -200), q, end('qn', 80, 200)], SIDE);
  const network = sketch.build();
  // Drawn so near, the two would be made one junction.
  network.graph.setEdgeAttribute('p-q', 'lengthM', 4.5);
  return network;
}

describe.each(MODELS)('under $id', (model) => {
  describe('keeping a junction clear', () => {
    test('a driver whose exit is full waits at the line, and cross traffic passes', () => {
      const scene = new Scene(crossroads({ w: MAIN, e: MAIN, n: SIDE, s: SIDE }, {}, 200), model)
        .park('jam', '-e-x', 8, 60)
        .place('major', { on: 'w-x', to: '-e-x', beforeLineM: 60 })
        .place('cross', { on: 's-x', to: '-n-x', beforeLineM: 60, atS: 10 })
        .play(80);
      expect(scene.of('cross').reachesS('-n-x')).toBeLessThan(25);
      expect(scene.of('major').leavesS('w-x')).toBeGreaterThan(60);
      expect(scene.of('major').reachesS('-e-x')).toBeLessThan(70);
    });

    test('room for one is not promised to two', () => {
      const scene = new Scene(crossroads({ w: MAIN, e: MAIN, n: SIDE, s: SIDE }, {}, 200), model)
        .park('jam', '-e-x', 17, 60)
        .queue('major', 2, { on: 'w-x', to: '-e-x' })
        .play(50);
      expect(scene.of('major.0').reachesS('-e-x')).toBeLessThan(10);
      expect(scene.of('major.1').leavesS('w-x')).toBe(Infinity);
    });

    test('a bus does not cross toward a red light that would leave its tail in the junction', () => {
      const scene = new Scene(twoCrossings(true), model)
        .lights('q', [40, { 'qs-q': 'G' }], [40, { 'p-q': 'G' }])
        .place('bus', { on: 'w-p', to: 'q-e', beforeLineM: 60, type: 'bus' })
        .place('cross', { on: 'ps-p', to: 'p-pn', beforeLineM: 60, atS: 12 })
        .play(60);
      expect(scene.of('cross').reachesS('p-pn')).toBeLessThan(30);
      expect(scene.of('bus').reachesS('q-e')).toBeLessThan(55);
    });

    test('nor toward a short link whose next junction it could not enter, until it has waited half a minute', () => {
      const scene = new Scene(twoCrossings(false), model)
        .park('jam', 'q-e', 8, 60)
        .place('bus', { on: 'w-p', to: 'q-e', beforeLineM: 60, type: 'bus' })
        .play(50);
      expect(scene.of('bus').standsS('w-p')).toBeGreaterThanOrEqual(30);
      expect(scene.of('bus').leavesS('w-p')).toBeLessThan(45);
    });

    test('a driver whose path is blocked by a vehicle that stands in the junction waits at the line', () => {
      const scene = new Scene(crossroads({ w: MAIN, e: MAIN, n: SIDE, s: SIDE }, {}, 200), model)
        .place('bus', {
          on: 's-x',
          to: '-n-x',
          beforeLineM: 0,
          speedMs: 0,
          type: 'bus',
          stops: [{ link: '-n-x', positionM: 1.5, durationS: 40 }],
        })
        .place('major', { on: 'w-x', to: '-e-x', beforeLineM: 60, atS: 10 })
        .play(70);
      expect(scene.of('major').standsS('w-x')).toBeGreaterThan(20);
      expect(scene.of('major').standsS(undefined)).toBe(0);
    });

    test('a driver who changes lanes does not take the room of one who is crossing', () => {
      const wide = { ...MAIN, lanes: 2 };
      const stops = [{ link: '-e-x', positionM: 150, durationS: 1, lane: 0 }];
      const scene = new Scene(crossroads({ w: wide, e: wide, n: wide, s: wide }, {}, 200), model)
        .park('parked', '-e-x', 19, 60, { lane: 0 })
        .park('beside', '-e-x', 19, 60, { lane: 1 })
        .place('crossing', { on: 'w-x', to: '-e-x', lane: 0, beforeLineM: 0, speedMs: 0, speedFactor: 0.2 })
        .place('changing', { on: '-e-x', lane: 1, departPositionM: 10, speedMs: 0, stops, atS: 2 })
        .play(30);
      expect(scene.of('changing').lanesOn('-e-x')).toEqual([1]);
      expect(scene.of('crossing').shots.at(-1)!.positionM).toBeGreaterThanOrEqual(7.5);
    });

    test('two who take turns at a crossing never share it', () => {
      const network = crossroads({ w: MAIN, e: MAIN, n: MAIN, s: MAIN }, { signal: true }, 200);
      const scene = new Scene(network, model)
        .lights('x', [2, { 'w-x': 'G' }], [60, { 's-x': 'G' }])
        .place('bus', { on: 'w-x', to: '-e-x', beforeLineM: 0, speedMs: 0, type: 'bus' })
        .place('car', { on: 's-x', to: '-n-x', beforeLineM: 0, speedMs: 0 })
        .play(20);
      expect(scene.of('car').reachesS('-n-x')).toBeGreaterThan(scene.of('bus').reachesS('-e-x'));
      expect(scene.of('car').reachesS('-n-x')).toBeLessThan(15);
    });
  });

  describe("the roundabout's limit", () => {
    test('queues on all arms, each for the second exit, never fill the ring', () => {
      const scene = new Scene(roundabout(1, 20), model);
      const arms = ['e', 'n', 'w', 's'];
      arms.forEach((arm, i) => {
        const exit = arms[(i + 2) % 4];
        scene.park(`jam.${i}`, `-${arm}-r${arm}`, 8, 60);
        scene.queue(arm, 12, { on: `${arm}-r${arm}`, to: `-${exit}-r${exit}` });
      });
      const entered = () =>
        arms.flatMap((arm) => scene.all(arm).filter((car) => car.leavesS(`${arm}-r${arm}`) < 60));
      scene.play(60);
      // The ring is 126 m round, which is 16 cars; a quarter of it stays free.
      expect(entered().length).toBeGreaterThan(2);
      expect(entered().length).toBeLessThanOrEqual(12);
      expect(scene.play(400).vehicles).toMatchObject({ arrived: 52, removed: 0 });
    });

    test.each([
      ['cars', 1, 9, 'car'],
      ['lorries', 1, 9, 'lorry'],
      ['cars on two lanes', 2, 10, 'car'],
    ])(
      '%s for the third exit never lock a ring whose links are shorter than they are',
      (_, lanes, radiusM, type) => {
        const scene = new Scene(roundabout(lanes, radiusM), model);
        const arms = ['e', 'n', 'w', 's'];
        arms.forEach((arm, i) => {
          const exit = arms[(i + 3) % 4];
          scene.stream(arm, 12, 2, { on: `${arm}-r${arm}`, to: `-${exit}-r${exit}`, type });
        });
        expect(scene.play(600).vehicles).toMatchObject({ arrived: 48, removed: 0 });
      },
    );
  });
});
