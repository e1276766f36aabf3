import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Simulation } from '../api/simulation.ts';
import { DEFAULT_MODEL } from '../model.ts';
import type { Setup } from '../setup.ts';
import { randomTown, resultsOf } from '../test/random-town.ts';
import { Scene } from '../test/scene.ts';
import { crossroads, MAIN, twoWays } from '../test/streets.ts';
import { readCheckpoint } from './checkpoint-file.ts';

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

  test('goes on across the periods in which trips are planned', () => {
    const setup = randomTown(8, 900);
    setup.demand.generated[0].endS = 2400;
    const unbroken = resultsOf(new Simulation(setup).runFor(2500));
    for (const savedS of [599, 600, 1300]) {
      const resume = readCheckpoint(new Simulation(setup).runFor(savedS).checkpoint());
      expect(resultsOf(new Simulation(setup, { resume }).runFor(2500))).toEqual(unbroken);
    }
  });

  test.each<[string, string, (setup: Setup) => void]>([
    ['a stop', 'demand', ({ demand }) => (demand.trips[0].journey.stops![0].durationS = 11)],
    ['a link to pass', 'demand', ({ demand }) => (demand.trips[0].journey.via = ['b-r'])],
    ['a place of departure', 'demand', ({ demand }) => (demand.trips[0].journey.departPositionM = 30)],
    ["a type's braking", 'demand', ({ demand }) => (demand.types = [{ ...demand.types[0], brakingMs2: 3 }])],
    [
      "a connector's speed",
      'network',
      ({ network }) => (network.graph.getNodeAttributes('b').connectors[0].speedLimitMs = 3),
    ],
    [
      "a lane's limit",
      'network',
      ({ network }) => (network.graph.getEdgeAttributes('a-b').lanes[0].speedLimitMs = 3),
    ],
    ['the start', 'demand', (setup) => (setup.startS = -1)],
  ])('is refused once %s has been edited', (_, part, edit) => {
    const stops = () => [{ link: 'c-d', positionM: 50, durationS: 10 }];
    const make = () =>
      new Scene(twoWays({ ...MAIN, oneWay: true }), DEFAULT_MODEL).place('bus', {
        on: 'a-b',
        to: 'c-d',
        stops: stops(),
      }).setup;
    const [resume, edited] = [readCheckpoint(new Simulation(make()).runFor(5).checkpoint()), make()];
    edited.network.graph.setEdgeAttribute('a-b', 'name', 'a name changes no run');
    expect(new Simulation(edited, { resume }).driving).toBe(1);
    edit(edited);
    expect(() => new Simulation(edited, { resume })).toThrow(`differs in its ${part}`);
  });

  test('keeps the order of a queue in which trips have passed others', () => {
    const network = crossroads({ w: { ...MAIN, lanes: 2 }, e: MAIN, n: MAIN, s: MAIN }, { signal: true }, 60);
    const { setup } = new Scene(network, DEFAULT_MODEL)
      .lights('x', [70, { 'w-x>-s-x': 'G' }], [15, { 'w-x': 'G' }])
      .stream('left', 40, 2, { on: 'w-x', to: '-n-x' })
      .stream('right', 40, 2, { on: 'w-x', to: '-s-x', atS: 9 });
    const unbroken = resultsOf(new Simulation(setup).runFor(400));
    for (const savedS of [50, 53, 90, 140, 143]) {
      const resume = readCheckpoint(new Simulation(setup).runFor(savedS).checkpoint());
      expect(resultsOf(new Simulation(setup, { resume }).runFor(400))).toEqual(unbroken);
    }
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
