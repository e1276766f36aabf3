import { Purpose, uniformStream } from '@cellway/base';
import { createDemand } from '@cellway/demand';
import { ROAD_CLASSES, Sketch } from '@cellway/network';
import { describe, expect, test } from 'vitest';
import { Simulation } from './api/simulation.ts';
import { readCheckpoint } from './checkpoint/checkpoint-file.ts';
import { Roads } from './roads/roads.ts';
import type { Setup } from './setup.ts';
import { setupOf, simulate } from './test/streets.ts';
import fc from 'fast-check';

/** An untidy town: blocks from a car's length up, any class, lanes, signs and lights, and more trips than it holds. */
function randomTown(seed: number, trips = 500): Setup {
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

const resultsOf = (simulation: Simulation) => ({
  ...simulation.summary(),
  performance: undefined,
  counts: simulation.detectorCounts(),
  links: simulation.linkTotals(),
  notices: simulation.notices(),
});

test('in any town the invariants hold, and every vehicle gets out or is reported', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom('stca', 'stca', 'bl', 'vdr'), (seed, id) => {
      const simulation = simulate({ ...randomTown(seed), model: { id } }, undefined, { seed });
      const { demanded, arrived, removed, unroutable } = simulation.summary().vehicles;
      expect(arrived + removed + unroutable).toBe(demanded);
      expect(simulation.removals()).toHaveLength(removed);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('one seed gives one result, and another seed another', () => {
  const [first, again, other] = [1, 1, 2].map((seed) => simulate(randomTown(3), 600, { seed }).digest());
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

test("the kernel's short cuts give what the rule set and the lane rule do when asked about everyone", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const setup = randomTown(seed);
      const roads = new Roads(setup.network);
      const { chooseSpeeds } = roads.physics.rule;
      let asked = 0;
      roads.physics.needsHoldUp = false;
      roads.physics.rule.chooseSpeeds = (run) => {
        asked += run.count;
        chooseSpeeds(run);
      };
      const [quick, asking] = [{}, { roads }].map((own) =>
        new Simulation(setup, { seed, ...own }).runFor(500),
      );
      expect(resultsOf(quick)).toEqual(resultsOf(asking));
      expect(asked).toBe(quick.summary().performance.vehicleUpdates);
    }),
    { seed: 3, numRuns: 8 },
  );
});

describe('a checkpoint', () => {
  test('goes on as the unbroken run does, however often it is loaded', () => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 0, max: 500 }), (seed, savedS) => {
        const setup = randomTown(seed);
        const saving = new Simulation(setup).runFor(savedS);
        const resume = readCheckpoint(saving.checkpoint());
        const unbroken = resultsOf(new Simulation(setup).runFor(600));
        for (const run of [
          new Simulation(setup, { resume }),
          new Simulation(setup, { resume, check: true }),
          saving.fork(),
          saving,
        ]) {
          expect(resultsOf(run.runFor(600))).toEqual(unbroken);
        }
      }),
      { seed: 2, numRuns: 8 },
    );
  });

  test('from before a zone was joined to the map goes on with the trips that it had', () => {
    const town = randomTown(5);
    const [stub, other, added] = town.network.graph.edges();
    const setupWith = (origin) => {
      const cells = [{ origin, destination: { id: 'b', links: [other], isArea: false }, trips: 40 }];
      const matrix = { id: 'table', cells, arrivals: 'random' as const };
      const generated = [{ count: 40, beginS: 0, endS: 200, type: 'town', matrix }];
      return { ...town, demand: createDemand({ generated }) };
    };
    const before = setupWith({ id: 'a', links: [stub], isArea: true });
    const joined = setupWith({ id: 'a', links: [stub, added], ownLinks: [stub], isArea: true });
    const digests = [before, joined].map((saving) => {
      const resume = readCheckpoint(new Simulation(saving).runFor(100).checkpoint());
      const digest = new Simulation(joined, { resume }).fork().runFor(300).digest();
      expect(digest).toBe(new Simulation(saving).runFor(300).digest());
      return digest;
    });
    expect(digests[0]).not.toBe(digests[1]);
  });

  test('forks into futures that do not touch each other', () => {
    const setup = randomTown(5);
    const warm = new Simulation(setup).runFor(60);
    const slowed = warm.fork();
    slowed.restrict(
      setup.network.graph.edges().map((link) => ({ kind: 'speed-limit', link, speedLimitMs: 2 })),
    );
    expect(slowed.runFor(300).summary().vehicles.arrived).toBeLessThan(
      warm.runFor(300).summary().vehicles.arrived,
    );
    expect(warm.digest()).toBe(new Simulation(setup).runFor(300).digest());
  });

  test('is refused for another run, and when damaged', () => {
    const setup = randomTown(4);
    const bytes = new Simulation(setup).runFor(50).checkpoint();
    const resume = readCheckpoint(bytes, 'state');
    expect(() => new Simulation(randomTown(6), { resume })).toThrow(/^state: .*its network/);
    expect(() => new Simulation(randomTown(4, 501), { resume })).toThrow(/its demand/);
    expect(() => new Simulation(setup, { resume, seed: 2 })).toThrow(/its seed/);
    expect(() => readCheckpoint(bytes.subarray(0, bytes.length - 1))).toThrow(/cut short or damaged/);
    expect(() => readCheckpoint(bytes.with(bytes.length >> 1, bytes[bytes.length >> 1] ^ 1))).toThrow(
      /damaged/,
    );
    expect(() => readCheckpoint(new Uint8Array(100))).toThrow(/no checkpoint/);
  });
});
