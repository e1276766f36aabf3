import { buildTurnGraph, classMask, compileNetwork, Sketch } from '@cellway/network';
import { expect, test } from 'vitest';
import { Reach } from './reach.ts';

// Without the bulk, every pair of links costs a search of the whole map.
test.each([4, 8, 12, 16])('the bulk of a grid of %i streets each way is found', (size) => {
  const sketch = new Sketch();
  const node = (x, y) =>
    sketch.node(`${x}.${y}`, [100 * x, 100 * y], { boundary: Math.min(x, y) === 0 || Math.max(x, y) > size });
  for (let line = 1; line <= size; line++) {
    for (const place of [(i) => node(i, line), (i) => node(line, i)]) {
      const nodes = Array.from({ length: size + 2 }, (_, i) => place(i));
      sketch.chain(nodes, { roadClass: 'tertiary', lanes: 1, speedKmh: 50 });
    }
  }
  const compiled = compileNetwork(sketch.build());
  const bulk = new Reach(compiled, buildTurnGraph(compiled), classMask('car')).waysToBulk();
  const innerLinks = 4 * size * (size - 1);
  expect(compiled.links.filter((_, link) => bulk?.to[link] && bulk.from[link])).toHaveLength(innerLinks);
});
