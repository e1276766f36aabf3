import { classMask, type Network } from '@cellway/network';
import { describe, expect, test } from 'vitest';
import { MODELS, Scene, withLaneFor } from '../test/scene.ts';
import { crossroads, line, MAIN, MOTORWAY, SIDE } from '../test/streets.ts';

const WIDE = { ...MAIN, lanes: 2, speedKmh: 54 };
/** In town a lane zips into its neighbour inside the junction. On such a road it just ends. */
const ENDING = { ...MOTORWAY, speedKmh: 54 };
const wideCrossroads = (armM = 500) => crossroads({ w: WIDE, e: WIDE, n: SIDE, s: SIDE }, {}, armM);

const laneThrough = (network: Network, junction: string) =>
  network.graph.getNodeAttributes(junction).connectors.find(({ spare }) => !spare)!.fromLane;

/** Two lanes into one, and which of the two ends. */
function laneDrop(road: typeof WIDE, lengthM: number) {
  const network = line([0, lengthM, 2 * lengthM], [road, { ...road, lanes: 1 }]);
  const onward = laneThrough(network, 'b');
  return { network, onward, ending: 1 - onward };
}

describe.each(MODELS)('under $id', (model) => {
  describe('choosing a lane', () => {
    test('a car passes a slow lorry', () => {
      const scene = new Scene(line([0, 3000], MOTORWAY), model)
        .place('lorry', { on: 'a-b', lane: 0, type: 'lorry' })
        .place('car', { on: 'a-b', lane: 0, atS: 5 })
        .play(130);
      expect(scene.result('car').arriveS).toBeLessThan(scene.result('lorry').arriveS!);
    });

    test('a driver takes the lane for a turn in good time, without slowing', () => {
      const scene = new Scene(wideCrossroads(), model)
        .place('car', { on: 'w-x', to: '-n-x', lane: 0 })
        .play(60);
      const changed = scene.of('car').shots.find(({ lane }) => lane === 1)!;
      expect(changed.positionM).toBeLessThan(300);
      expect(changed.speedMs).toBe(15);
      expect(scene.of('car').reachesS('-n-x')).toBeLessThan(40);
    });

    test('and does not leave it to get by a queue', () => {
      const scene = new Scene(wideCrossroads(200), model)
        .park('parked', 'w-x', 170, 40, { lane: 1, to: '-n-x' })
        .place('car', { on: 'w-x', to: '-n-x', lane: 1 })
        .play(35);
      expect(scene.of('car').lanesOn('w-x')).toEqual([1]);
    });

    test('a driver turns into the lane that the next turn needs', () => {
      const network = line([0, 200, 260, 500], [{ ...ENDING, lanes: 1 }, ENDING, { ...ENDING, lanes: 1 }]);
      const fromLane = laneThrough(network, 'c');
      const scene = new Scene(network, model).stream('car', 8, 4, { on: 'a-b', to: 'c-d' }).play(70);
      for (const car of scene.all('car')) expect(car.lanesOn('b-c')).toEqual([fromLane]);
    });
  });

  describe('zipping', () => {
    test('two queues at a lane drop take turns', () => {
      const { network, onward, ending } = laneDrop(WIDE, 300);
      const scene = new Scene(network, model)
        .queue('ending', 12, { on: 'a-b', to: 'b-c', lane: ending })
        .queue('onward', 12, { on: 'a-b', to: 'b-c', lane: onward })
        .play(90);
      const halfwayS = [...scene.all('ending'), ...scene.all('onward')]
        .map((car) => car.leavesS('a-b'))
        .sort((a, b) => a - b)[11];
      const merged = scene.all('ending').filter((car) => car.leavesS('a-b') <= halfwayS).length;
      expect(merged).toBeGreaterThanOrEqual(4);
      expect(merged).toBeLessThanOrEqual(8);
    });

    test('two who drive abreast fall into file, and neither stops', () => {
      const { network, onward, ending } = laneDrop({ ...MOTORWAY, speedKmh: 108 }, 600);
      const scene = new Scene(network, model)
        .place('ending', { on: 'a-b', to: 'b-c', lane: ending })
        .place('onward', { on: 'a-b', to: 'b-c', lane: onward })
        .play(40);
      for (const id of ['ending', 'onward']) {
        expect(scene.of(id).slowestMs).toBeGreaterThan(15);
        expect(scene.of(id).hardestBrakingMs2).toBeLessThanOrEqual(4.5);
        expect(scene.of(id).leavesS('a-b')).toBeLessThan(26);
      }
    });

    test('fast traffic slows to let in a driver who stands where the lane ends', () => {
      const { network, onward, ending } = laneDrop({ ...MOTORWAY, speedKmh: 108 }, 600);
      const scene = new Scene(network, model)
        .stream('onward', 40, 2, { on: 'a-b', to: 'b-c', lane: onward })
        .place('stranded', { on: 'a-b', to: 'b-c', lane: ending, beforeLineM: 0, speedMs: 0, atS: 20 })
        .play(60);
      expect(scene.of('stranded').leavesS('a-b')).toBeLessThan(45);
    });

    test('on a fast road a driver gathers speed before merging', () => {
      const { network, ending } = laneDrop({ ...MOTORWAY, speedKmh: 108 }, 600);
      const scene = new Scene(network, model)
        .place('car', { on: 'a-b', to: 'b-c', lane: ending, beforeLineM: 180, speedMs: 0 })
        .play(30);
      expect(scene.of('car').shots.find(({ lane }) => lane !== ending)!.speedMs).toBeGreaterThanOrEqual(10);
    });

    test('nobody cuts in so close that the new follower must brake hard', () => {
      const scene = new Scene(wideCrossroads(), model)
        .place('fast', { on: 'w-x', to: '-e-x', lane: 1, beforeLineM: 275 })
        .place('slow', { on: 'w-x', to: '-n-x', lane: 0, beforeLineM: 240, speedMs: 0 })
        .play(25);
      expect(scene.of('fast').slowestMs).toBe(15);
      expect(scene.of('slow').lanesOn('w-x')).toEqual([0, 1]);
    });

    test('nor so close behind a slow vehicle that the driver must', () => {
      const scene = new Scene(wideCrossroads(), model)
        .park('parked', 'w-x', 300, 60, { lane: 1, to: '-n-x' })
        .place('car', { on: 'w-x', to: '-n-x', lane: 0, departPositionM: 273, atS: 2 })
        .play(20);
      expect(
        scene
          .of('car')
          .on('w-x')
          .find(({ lane }) => lane === 1)!.positionM,
      ).toBeGreaterThan(300);
    });

    test('nobody joins a queue that would leave a tail in the junction behind', () => {
      const network = line([0, 200, 260, 500], [ENDING, ENDING, { ...ENDING, lanes: 1 }]);
      const onward = laneThrough(network, 'c');
      const scene = new Scene(network, model)
        .park('parked', 'b-c', 13.5, 8, { lane: onward, to: 'c-d' })
        .place('car', { on: 'a-b', to: 'c-d', lane: 1 - onward, beforeLineM: 0, speedMs: 0 })
        .play(8);
      expect(
        scene
          .of('car')
          .on('b-c')
          .filter(({ lane, positionM }) => lane === onward && positionM < 7.5),
      ).toEqual([]);
    });
  });

  describe('trading places', () => {
    test.each(['car', 'bus'])(
      "a %s and a car, each in the other's lane at the line, both make their turns",
      (type) => {
        const atLine = { on: 'w-x', beforeLineM: 0, speedMs: 0 };
        const scene = new Scene(wideCrossroads(200), model)
          .place('left', { ...atLine, to: '-n-x', lane: 0, type })
          .place('right', { ...atLine, to: '-s-x', lane: 1 })
          .play(20);
        expect(scene.of('left').reachesS('-n-x')).toBeLessThan(15);
        expect(scene.of('right').reachesS('-s-x')).toBeLessThan(15);
      },
    );
  });

  describe('lane permissions', () => {
    const busLane = () => withLaneFor(line([0, 1000], WIDE), 'a-b', 0, classMask('bus'));

    test('a car stays out of a bus lane, though it is held up; a bus takes it', () => {
      const passes = (type: string) =>
        new Scene(busLane(), model)
          .park('parked', 'a-b', 300, 100, { lane: 1 })
          .place('one', { on: 'a-b', lane: 1, type })
          .play(60)
          .of('one')
          .lanesOn('a-b');
      expect(passes('car')).toEqual([1]);
      expect(passes('bus')).toEqual([1, 0]);
    });

    test('nor does it start there', () => {
      const scene = new Scene(busLane(), model).place('car', { on: 'a-b', departLane: 'first' }).play(5);
      expect(scene.of('car').lanesOn('a-b')).toEqual([1]);
    });

    test('nor drive into one across a junction', () => {
      const network = withLaneFor(line([0, 300, 600], WIDE), 'b-c', 0, classMask('bus'));
      const scene = new Scene(network, model).place('car', { on: 'a-b', to: 'b-c', lane: 0 }).play(50);
      expect(scene.of('car').lanesOn('b-c')).toEqual([1]);
    });
  });
});
