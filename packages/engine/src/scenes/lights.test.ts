import { describe, expect, test } from 'vitest';
import { MODELS, Scene } from '../test/scene.ts';
import { crossroads, line, MAIN } from '../test/streets.ts';

const ROAD = { ...MAIN, speedKmh: 54 };
const signalled = () => crossroads({ w: ROAD, e: ROAD, n: ROAD, s: ROAD }, { signal: true }, 300);

describe.each(MODELS)('under $id', (model) => {
  const startingS = model.id === 'street' ? 1 : 0;
  /** Amber comes on after ten seconds, with a car at 15 m/s this far from the line. */
  const atAmber = (distanceM: number) =>
    new Scene(line([0, 400, 600], ROAD, 1), model)
      .lights('b', [10, { 'a-b': 'G' }], [5, { 'a-b': 'y' }], [28, {}])
      .place('car', { on: 'a-b', to: 'b-c', beforeLineM: 150 + distanceM })
      .play(50)
      .of('car');

  describe('amber and red', () => {
    test('a driver who is too near to stop in comfort goes on', () => {
      expect(atAmber(24).leavesS('a-b')).toBe(12);
    });

    test('one who is further off stops, though the amber would last, and goes at green', () => {
      expect(atAmber(60).leavesS('a-b')).toBe(44 + startingS);
    });

    test('one who stands at the line does not start at amber', () => {
      const scene = new Scene(line([0, 400, 600], ROAD, 1), model)
        .lights('b', [3, { 'a-b': 'y' }], [10, {}], [10, { 'a-b': 'G' }])
        .place('car', { on: 'a-b', to: 'b-c', beforeLineM: 0, speedMs: 0 })
        .play(20);
      expect(scene.of('car').leavesS('a-b')).toBe(14 + startingS);
    });

    test('a turn on red halts first, and then gives way', () => {
      const scene = new Scene(signalled(), model)
        .lights('x', [100, { 'w-x': 'G', 's-x>-e-x': 's' }])
        .stream('cross', 8, 2, { on: 'w-x', to: '-e-x', beforeLineM: 60 })
        .place('first', { on: 's-x', to: '-e-x', beforeLineM: 60 })
        .place('alone', { on: 's-x', to: '-e-x', beforeLineM: 60, atS: 40 })
        .play(60);
      expect(scene.of('first').leavesS('s-x')).toBeGreaterThanOrEqual(scene.of('cross.7').leavesS('w-x'));
      expect(scene.of('alone').standsS('s-x')).toBeGreaterThan(0);
      expect(scene.of('alone').leavesS('s-x')).toBeLessThan(52);
    });
  });

  describe('clearing after green', () => {
    const opposedTurn = (network = signalled()) =>
      new Scene(network, model)
        .lights(
          'x',
          [20, { 'e-x': 'G', 'w-x': 'g' }],
          [4, { 'e-x': 'y', 'w-x': 'y' }],
          [2, {}],
          [40, { 's-x': 'G' }],
        )
        .stream('oncoming', 14, 2, { on: 'e-x', to: '-w-x', beforeLineM: 45 })
        .place('turner', { on: 'w-x', to: '-n-x', beforeLineM: 0, speedMs: 0, atS: 2 })
        .play(60)
        .of('turner');

    test('a turn that found no gap waits inside the junction, and leaves as the green ends', () => {
      const turner = opposedTurn();
      expect(turner.standsS(undefined)).toBeGreaterThan(10);
      expect(turner.reachesS('-n-x')).toBeGreaterThan(20);
      expect(turner.reachesS('-n-x')).toBeLessThan(30);
    });

    test('where there is no place to wait inside, it goes from the line at amber', () => {
      const network = signalled();
      for (const connector of network.graph.getNodeAttributes('x').connectors) delete connector.waitAtM;
      const turner = opposedTurn(network);
      expect(turner.leavesS('w-x')).toBeGreaterThan(20);
      expect(turner.leavesS('w-x')).toBeLessThanOrEqual(24);
    });
  });
});
