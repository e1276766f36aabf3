import { expect, test } from 'vitest';
import { PATCHES, patchesOf } from './patches.ts';

test('a square town of 64 by 64 junctions falls into patches of 2 by 2, and its halves are runs of them', () => {
  // Out of order, as 1237 has no factor in common with 4096.
  const junctions = Array.from({ length: 4096 }, (_, j) => (1237 * j) % 4096).map((at) => ({
    x: at % 64,
    y: at >> 6,
  }));
  const patchOf = patchesOf(junctions);
  const blocks = junctions.map(({ x, y }, j) => `${x >> 1} ${y >> 1} in ${patchOf[j]}`);
  expect(new Set(patchOf).size).toBe(PATCHES);
  expect(new Set(blocks).size).toBe(PATCHES);
  expect([...patchOf].map((patch) => patch < PATCHES / 2)).toEqual(junctions.map(({ y }) => y < 32));
});
