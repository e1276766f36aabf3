import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Lottery } from './lottery.ts';

test('over even shares, each index is drawn as often as its weight says', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(9), { minLength: 1, maxLength: 40 }), (weights) => {
      const lottery = new Lottery(weights);
      const drawn = weights.map(() => 0);
      for (let i = 0; i < lottery.total; i++) drawn[lottery.draw((i + 0.5) / lottery.total)]++;
      expect(drawn).toEqual(weights);
    }),
    { seed: 1 },
  );
});
