// Merging and jams on fast roads, under bounded braking.
import { Sketch } from '@cellway/network';
import { describe, expect, test } from 'vitest';
import { MODELS, Scene } from '../test/scene.ts';
import { line, MOTORWAY } from '../test/streets.ts';

const [STREET] = MODELS;
const FAST = { ...MOTORWAY, speedKmh: 108 };

/** A ramp joins at `b`, and has a lane of its own for 300 m. */
function merge(lanes: number) {
  const sketch = new Sketch();
  const [a, b, c, d] = [0, 900, 1200, 2000].map((x, i) => sketch.node('abcd'[i], [x, 0]));
  sketch.street(a, b, { ...FAST, lanes });
  sketch.street(b, c, { ...FAST, lanes: lanes + 1 });
  sketch.street(c, d, { ...FAST, lanes });
  sketch.street(sketch.node('in', [300, -60]), b, { ...FAST, lanes: 1, ramp: true });
  return sketch.build();
}

describe('a ramp', () => {
  const main = { on: 'a-b', to: 'c-d', lane: 0 };
  const ramp = { on: 'in-b', to: 'c-d' };

  test('a main-road driver moves over for its traffic', () => {
    const scene = new Scene(merge(2), STREET)
      .place('main', { ...main, beforeLineM: 500 })
      .place('merger', { ...ramp, beforeLineM: 500 })
      .play(40);
    expect(scene.of('main').lanesOn('a-b')).toEqual([0, 1]);
    expect(scene.of('merger').slowestMs).toBe(30);
  });

  test('but not into a slower lane', () => {
    const scene = new Scene(merge(2), STREET)
      .place('lorry', { ...main, lane: 1, beforeLineM: 330, type: 'lorry', speedFactor: 0.6 })
      .place('main', { ...main, beforeLineM: 450 })
      .place('merger', { ...ramp, beforeLineM: 590 })
      .play(8);
    expect(scene.of('main').slowestMs).toBe(30);
  });

  test('with no lane to move to, a platoon opens a gap by degrees, and nobody stops', () => {
    const scene = new Scene(merge(1), STREET)
      .stream('main', 12, 1.5, { ...main, beforeLineM: 500 })
      .stream('merger', 2, 6, { ...ramp, beforeLineM: 500, atS: 3 })
      .play(80);
    for (const car of [...scene.all('main'), ...scene.all('merger')]) {
      expect(car.slowestMs).toBeGreaterThanOrEqual(15);
      expect(car.hardestBrakingMs2).toBeLessThanOrEqual(3);
    }
    expect(scene.vehicles.arrived).toBe(14);
  });

  test('a driver who stands at the end of its lane is let in by one who can stop for it', () => {
    const scene = new Scene(merge(1), STREET)
      .stream('main', 40, 2, { ...main, beforeLineM: 100 })
      .place('merger', { on: 'b-c', to: 'c-d', lane: 0, beforeLineM: 0, speedMs: 0, atS: 14 })
      .play(70);
    expect(scene.of('merger').reachesS('c-d')).toBeLessThan(45);
    expect(scene.simulation.summary().emergencyStops).toBe(0);
  });
});

describe('a jam on one lane', () => {
  test('slows the lane that flows, where drivers give way to one who has long crawled and wants out', () => {
    const scene = new Scene(line([0, 2000], FAST), STREET)
      .place('crawler', { on: 'a-b', lane: 0, departPositionM: 900, speedFactor: 0.3 })
      .stream('passing', 80, 1.6, { on: 'a-b', lane: 1, departPositionM: 800, speedFactor: 0.6 })
      .place('stuck', { on: 'a-b', lane: 0, departPositionM: 1010, speedMs: 9, atS: 15 })
      .play(110);
    expect(Math.min(...scene.all('passing').map((car) => car.slowestMs))).toBeLessThan(17);
  });
});
