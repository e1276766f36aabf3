import { Purpose, uniformStream } from '@cellway/base';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Sketch } from '../build/sketch.ts';
import { type CompiledNetwork, compileNetwork } from '../compile.ts';
import { classMask } from '../model.ts';
import { Router } from './router.ts';

function randomGrid(random: () => number, size = 7) {
  const sketch = new Sketch();
  const node = (x: number, y: number) => sketch.node(`${x}.${y}`, [100 * x, 100 * y]);
  for (let i = 0; i < size * (size + 1); i++) {
    const [x, y] = [i % size, Math.floor(i / size)];
    for (const ends of [
      [node(x, y), node(x + 1, y)],
      [node(y, x), node(y, x + 1)],
    ]) {
      if (random() < 0.5) ends.reverse();
      if (random() < 0.8)
        sketch.street(ends[0], ends[1], {
          roadClass: 'tertiary',
          lanes: 1,
          speedKmh: 50,
          oneWay: random() < 0.4,
        });
    }
  }
  return compileNetwork(sketch.build());
}

/** Bellman and Ford. */
function quickestFrom(
  { links, movementFrom, movementTo }: CompiledNetwork,
  timesS: Float64Array,
  from: number,
) {
  const best = links.map((_, link) => (link === from ? 0 : Infinity));
  for (let round = 0; round < links.length; round++)
    timesS.forEach(
      (timeS, m) => (best[movementTo[m]] = Math.min(best[movementTo[m]], best[movementFrom[m]] + timeS)),
    );
  return best;
}

test('routes join up, and are as quick as a plain search finds, whatever times are loaded', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const random = uniformStream(seed, Purpose.Layout);
      const compiled = randomGrid(random);
      const router = new Router(compiled);
      const drawTimes = () =>
        Float64Array.from(compiled.movementTo, () => (random() < 0.05 ? Infinity : Math.ceil(60 * random())));
      const timesS = drawTimes();
      const metric = router.createMetric(drawTimes(), classMask('car')).load(timesS, classMask('car'));
      const from = Math.floor(random() * compiled.links.length);
      quickestFrom(compiled, timesS, from).forEach((expectedS, to) => {
        const count = router.route(metric, from, to);
        expect(router.timeS).toBe(expectedS);
        if (expectedS === Infinity) return expect(count).toBe(-1);
        const movements = [...router.movements.subarray(0, count)];
        expect([from, ...movements.map((m) => compiled.movementTo[m])]).toEqual([
          ...movements.map((m) => compiled.movementFrom[m]),
          to,
        ]);
        expect(movements.reduce((sum, m) => sum + timesS[m], 0)).toBe(expectedS);
      });
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('routes found together join up, and are as quick as a plain search finds', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 3, max: 14 }), fc.nat(70), (seed, size, pairs) => {
      const random = uniformStream(seed, Purpose.Layout);
      const compiled = randomGrid(random, size);
      const router = new Router(compiled);
      // Few different times, so that many routes tie.
      const timesS = Float64Array.from(compiled.movementTo, () =>
        random() < 0.05 ? Infinity : Math.ceil(3 * random()),
      );
      const anyLink = () => Math.floor(random() * compiled.links.length);
      const origins = [anyLink(), anyLink(), anyLink()];
      const quickest = new Map(origins.map((from) => [from, quickestFrom(compiled, timesS, from)]));
      const froms = Array.from({ length: pairs }, (_, i) => origins[i % 3]);
      const tos = froms.map((from, i) => (i === 0 ? from : anyLink()));
      const foundS = [];
      router.routeAll(router.createMetric(timesS, classMask('car')), froms, tos, (i, found, count) => {
        expect(foundS[i]).toBeUndefined();
        const movements = [...found.subarray(0, Math.max(count, 0))];
        foundS[i] = count < 0 ? Infinity : movements.reduce((sum, m) => sum + timesS[m], 0);
        if (count >= 0)
          expect([froms[i], ...movements.map((m) => compiled.movementTo[m])]).toEqual([
            ...movements.map((m) => compiled.movementFrom[m]),
            tos[i],
          ]);
      });
      expect(foundS).toEqual(froms.map((from, i) => quickest.get(from)[tos[i]]));
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('a street for local traffic is driven round by its classes, and costs those bound for it no time', () => {
  const sketch = new Sketch();
  const nodes = ['w', 'a', 'b', 'e'].map((id, i) => sketch.node(id, [300 * i, 0]));
  const road = { roadClass: 'tertiary', lanes: 1, speedKmh: 50, oneWay: true } as const;
  sketch.chain(nodes, road);
  sketch.chain(['a', sketch.node('n', [450, 900]), 'b'], road);
  sketch.streets[1].forward.localOnly = classMask('car');
  const compiled = compileNetwork(sketch.build());
  const router = new Router(compiled);
  const timeS = (name: 'car' | 'bus', to: string) => {
    const metric = router.createMetric(
      new Float64Array(compiled.movementTo.length).fill(10),
      classMask(name),
    );
    router.route(metric, compiled.linkIndex.get('w-a')!, compiled.linkIndex.get(to)!);
    return router.timeS;
  };
  expect([timeS('car', 'b-e'), timeS('bus', 'b-e'), timeS('car', 'a-b')]).toEqual([30, 20, 10]);
});
