import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseShape } from './attributes.ts';
import { WordCache } from './word-cache.ts';

it('finds the words that splitting does, and asks for each only once', () => {
  const word = fc.string({ unit: fc.constantFrom(...'aab#é😀\ufeff'), minLength: 1, maxLength: 6 });
  const lists = fc.array(word, { minLength: 1 }).chain((words) => {
    const spaced = fc.tuple(fc.constantFrom(...words), fc.constantFrom('', ' ', ' ', ' ', '\n\t'));
    return fc.array(fc.array(spaced).map((parts) => parts.flat().join('')));
  });
  const property = fc.property(lists, (texts) => {
    const asked: string[] = [];
    const cache = new WordCache((one) => (asked.push(one), `<${one}>`));
    const words = texts.map((text) => text.split(/[ \n\t]+/).filter(Boolean));
    expect(texts.map((text) => cache.valuesOf(text))).toEqual(
      words.map((all) => all.map((one) => `<${one}>`)),
    );
    expect(asked).toEqual([...new Set(words.flat())]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('keeps its words as it grows', () => {
  const numbers = Array.from({ length: 5000 }, (_, i) => i);
  const cache = new WordCache(Number);
  for (const list of [numbers, numbers.toReversed()]) expect(cache.valuesOf(list.join(' '))).toEqual(list);
});

it('reads each coordinate of a shape as Number does', () => {
  const number = fc.oneof(
    { weight: 9, arbitrary: fc.stringMatching(/^-?\d{1,9}(\.\d{0,8})?$/) },
    fc.constantFrom('.5', '-0', '1e3', '+2'),
  );
  const point = fc.oneof(
    { weight: 9, arbitrary: fc.tuple(number, number) },
    fc.tuple(number, number, number),
  );
  const property = fc.property(fc.array(point, { minLength: 2, maxLength: 4 }), (points) => {
    expect(parseShape(points.join(' '))).toEqual(points.map(([x, y]) => [Number(x), Number(y)]));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(parseShape(Array(2000).fill('1,2').join(' '))).toHaveLength(2000);
});

it.each(['0,0 1', '0,0 1,', '0,0 -,1', '0,0 .,1', '0,0 1.2.3,4', '0,0 99999999999,1', '0 0,1 1'])(
  'refuses the shape "%s"',
  (text) => expect(() => parseShape(text)).toThrow('the shape is'),
);
