import { Sketch } from '@cellway/network';
import { describe, expect, test } from 'vitest';
import type { Model } from '../model.ts';
import { MODELS, Scene } from '../test/scene.ts';
import { MAIN, SIDE } from '../test/streets.ts';

/** A one-way block with lights and side streets at each corner, full of drivers who all want to go halfway round it. */
function fullBlock(model: Model) {
  const sketch = new Sketch();
  const places = [
    [0, 0],
    [60, 0],
    [60, 60],
    [0, 60],
  ] as const;
  const corners = places.map(([x, y], i) => sketch.node('abcd'[i], [x, y], { signal: true }));
  const ring = sketch.chain([...corners, 'a'], { ...SIDE, oneWay: true });
  places.forEach(([x, y], i) => {
    sketch.street(sketch.node(`${corners[i]}1`, [x ? 200 : -140, y], { boundary: true }), corners[i], SIDE);
    sketch.street(sketch.node(`${corners[i]}2`, [x, y ? 200 : -140], { boundary: true }), corners[i], SIDE);
  });
  const scene = new Scene(sketch.build(), model);
  ring.forEach((on, i) => scene.queue(on, 6, { on, to: ring[(i + 2) % 4] }));
  return { scene, corners };
}

describe.each(MODELS)('under $id', (model) => {
  test('a true circular wait is broken by removing one vehicle, and reported with its time and place', () => {
    const { scene, corners } = fullBlock(model);
    const { demanded, arrived, removed } = scene.play(1500).vehicles;
    expect(removed).toBeGreaterThan(0);
    expect(arrived + removed).toBe(demanded);
    expect(scene.simulation.removals()).toHaveLength(removed);
    expect(corners).toContain(scene.simulation.removals()[0].junction);
    expect(scene.simulation.removals()[0].timeS).toBeGreaterThanOrEqual(120);
  });

  test('a driver who cannot reach the lane for a turn gives it up, and goes another way', () => {
    const sketch = new Sketch();
    const road = { ...MAIN, oneWay: true };
    const [a, b, c, d] = [0, 200, 400, 600].map((x, i) => sketch.node('abcd'[i], [x, 0]));
    sketch.street(a, b, { ...road, lanes: 2 });
    sketch.chain([b, c, d], road);
    sketch.chain(
      [b, sketch.node('l', [200, 150]), sketch.node('m', [400, 150]), c, sketch.node('k', [400, -150])],
      road,
    );
    const network = sketch.build();
    const { fromLane } = network.graph
      .getNodeAttributes('b')
      .connectors.find(({ toLink }) => toLink === 'b-l')!;
    const { lengthM } = network.graph.getEdgeAttributes('a-b');
    const scene = new Scene(network, model)
      .park('parked', 'a-b', lengthM, 999, { lane: 1 - fromLane })
      .place('car', { on: 'a-b', to: 'c-d', lane: fromLane, beforeLineM: 0, speedMs: 0 })
      .play(200);
    expect(scene.of('car').standsS('a-b')).toBeGreaterThanOrEqual(90);
    expect(scene.of('car').on('l-m')).not.toEqual([]);
    expect(scene.simulation.notices()[0].message).toMatch(/turns given up/);
  });
});
