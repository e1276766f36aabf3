import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dissectionOrder } from './dissection.ts';
import { MinCut } from './min-cut.ts';

const JUNCTIONS = 12;
const junction = fc.nat(JUNCTIONS - 1);
// Loops, doubled links and junctions with no link are all among them.
const anyLinks = fc.array(fc.tuple(junction, junction), { maxLength: 40, size: 'max' });

function mapOf(links: [number, number][], junctionCount = JUNCTIONS) {
  return {
    junctions: Array.from({ length: junctionCount }, (_, j) => ({ x: j % 4, y: j >> 2 })),
    linkFrom: Int32Array.from(links, ([from]) => from),
    linkTo: Int32Array.from(links, ([, to]) => to),
  };
}

test('a cut is as small as the least of all that keep the ends apart, whatever was cut before', () => {
  const anyLine = fc.shuffledSubarray([...Array(JUNCTIONS).keys()], { minLength: 10 });
  fc.assert(
    fc.property(anyLinks, fc.array(anyLine, { minLength: 2, maxLength: 3 }), (links, lines) => {
      const minCut = new MinCut(mapOf(links));
      for (const line of lines) {
        const inside = links.filter((ends) => ends.every((end) => line.includes(end)));
        const crossing = (near: number[]) =>
          inside.filter(([from, to]) => near.includes(from) !== near.includes(to)).length;
        // Of 10 to 12 junctions, three at either end are anchored.
        const [sources, between] = [line.slice(0, 3), line.slice(3, -3)];
        const sizes = Array.from({ length: 1 << between.length }, (_, bits) =>
          crossing([...sources, ...between.filter((_, i) => bits & (1 << i))]),
        );
        const isNear = new Uint8Array(JUNCTIONS);
        expect(minCut.find(Int32Array.from(line), Infinity, isNear)).toBe(Math.min(...sizes));
        expect(crossing(line.filter((j) => isNear[j]))).toBe(Math.min(...sizes));
        expect([...sources, ...line.slice(-3)].map((j) => isNear[j])).toEqual([1, 1, 1, 0, 0, 0]);
      }
    }),
    { seed: 1 },
  );
});

test('the dissection ranks every link once', () => {
  expect(dissectionOrder(mapOf([], 0))).toHaveLength(0);
  fc.assert(
    fc.property(anyLinks, (links) => {
      expect([...dissectionOrder(mapOf(links)).sort()]).toEqual([...links.keys()]);
    }),
    { seed: 1 },
  );
});
