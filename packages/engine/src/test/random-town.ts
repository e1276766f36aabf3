import { Purpose, uniformStream } from '@cellway/base';
import { createDemand } from '@cellway/demand';
import { ROAD_CLASSES, Sketch } from '@cellway/network';
import type { Simulation } from '../api/simulation.ts';
import type { Setup } from '../setup.ts';
import { setupOf } from './streets.ts';

/** An untidy town: blocks from a car's length up, any class, lanes, signs and lights, and more trips than it holds. */
export function randomTown(seed: number, trips = 500): Setup {
  const random = uniformStream(seed, Purpose.Layout);
  const among = <T>(items: readonly T[]) => items[Math.floor(random() * items.length)];
  const lines = () => [0, 1, 2, 3, 4].reduce((at, i) => [...at, at[i] + among([12, 25, 45, 90, 200])], [0]);
  const [xs, ys, sketch] = [lines(), lines(), new Sketch()];
  const node = (i: number, j: number) =>
    sketch.node(`${i}.${j}`, [xs[i] + 4 * random(), ys[j] + 4 * random()], { signal: random() < 0.2 });
  for (let i = 0; i < 5; i++) {
    for (let j = 0; j < 6; j++) {
      for (const ends of [
        [node(i, j), node(i + 1, j)],
        [node(j, i), node(j, i + 1)],
      ]) {
        if (random() < 0.2) continue;
        const [from, to] = random() < 0.5 ? ends : ends.reverse();
        const road = {
          roadClass: among(ROAD_CLASSES.slice(2, 7)),
          lanes: among([1, 1, 2, 3]),
          speedKmh: among([30, 50, 70]),
        };
        sketch.street(from, to, {
          ...road,
          oneWay: random() < 0.3,
          sign: among([undefined, undefined, 'stop', 'give-way']),
        });
      }
    }
  }
  const network = sketch.build();
  const [first, second] = network.graph.edges();
  return setupOf(network, [], {
    demand: createDemand({
      generated: [{ count: trips, beginS: 0, endS: 400, type: 'town' }],
      reroutingShare: among([0, 0.5]),
    }),
    detectors: [{ id: 'loop', link: first, positionM: 5, intervalS: 70 }],
    restrictions: [{ kind: 'closure', link: second, beginS: 100, endS: 350 }],
  });
}

export const resultsOf = (simulation: Simulation) => ({
  ...simulation.summary(),
  performance: undefined,
  counts: simulation.detectorCounts(),
  links: simulation.linkTotals(),
  notices: simulation.notices(),
});
