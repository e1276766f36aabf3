import { readFileSync } from 'node:fs';
import { filesInMemory } from '@cellway/formats';
import { loadScenario } from '@cellway/scenario';
import { crossingAt, ringCycle, type Rings, ringSignal } from '@cellway/signals';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { inProcessRunner, retime } from '../index.ts';
import { RingDial } from './ring-dial.ts';
import { fitSwaps } from './swaps.ts';
import type { Candidate, Trials } from './trials.ts';

const MILL_ROAD = readFileSync(
  new URL('../../../formats/src/utdf/test/mill-road.csv', import.meta.url),
  'utf8',
);
const load = (text: string) => loadScenario(filesInMemory({ 'a.csv': text }), 'a.csv');

const mill = load(MILL_ROAD);
const crossing = crossingAt([mill.network.graph.getNodeAttributes('1')], '1');
const own = mill.signals[0].rings!;
const dialOf = (rings: Rings, timeS = 0) =>
  new RingDial(ringSignal('1', rings, crossing), crossing, timeS, { longestS: 110, usualLongestS: 120 });
const orderOf = ({ phases }: Rings) => phases.map(({ number }) => number).join('');

it('keeps minimums, walks, clearances and barriers, whatever the search asks for', () => {
  const dial = dialOf(own);
  const wishes = fc.array(fc.double({ min: 0, max: 300, noNaN: true }), { minLength: 6, maxLength: 6 });
  const property = fc.property(
    wishes,
    fc.integer({ min: -999, max: 999 }),
    fc.tuple(fc.boolean(), fc.boolean()),
    (wishesS, offsetS, swapped) => {
      const { rings } = dial.signalWith({ greensS: dial.limit(wishesS), offsetS, swapped });
      const { slots, cycleS, splitsS } = ringCycle(rings!);
      expect(Number.isInteger(cycleS) && cycleS <= 110).toBe(true);
      expect(splitsS).toBeCloseTo(cycleS, 3);
      for (const { phase, startS, yieldS } of slots) {
        const { minGreenS, crossing } = phase;
        expect({ ...phase, maxGreenS: 0 }).toEqual({
          ...own.phases.find(({ number }) => number === phase.number),
          maxGreenS: 0,
        });
        expect(yieldS - startS).toBeCloseTo(phase.maxGreenS, 3);
        expect(phase.maxGreenS).toBeGreaterThanOrEqual(
          Math.max(minGreenS, crossing ? crossing.walkS + crossing.dontWalkS : 0),
        );
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
});

it('lets no turn come to lag where that would trap the permitted one opposite', () => {
  const swappedAll = (rings: Rings) => {
    const dial = dialOf(rings);
    return orderOf(dial.signalWith({ ...dial.existing, swapped: [true, true] }).rings!);
  };
  expect([orderOf(own), swappedAll(own)]).toEqual(['215648', '126548']);
  // The eastbound left is permitted in 2, so 1 must go on leading.
  const [two, one, ...rest] = own.phases;
  expect(swappedAll({ ...own, phases: [one, two, ...rest] })).toBe('126548');
});

it('retimes the pattern that holds, and leaves the others', () => {
  const rings = { ...own, patterns: [{ fromS: 100, coordination: own.coordination, phases: own.phases }] };
  const dial = dialOf(rings, 200);
  const retimed = dial.signalWith({ greensS: dial.share(dial.existing.greensS, 70), offsetS: 0 }).rings!;
  expect([retimed.coordination!.cycleS, retimed.patterns![0].coordination!.cycleS]).toEqual([90, 70]);
});

it('keeps the swaps that cut delay, and no others', async () => {
  const costS = ([{ swapped = [] }]: Candidate) =>
    100 - 20 * Number(!!swapped[0]) + 20 * Number(!!swapped[1]);
  const trials = {
    dials: [{ swaps: 2 }],
    traffic: { neighbours: () => [[]] },
    score: async (_, candidates: Candidate[]) =>
      candidates.map((candidate) => ({ localS: [costS(candidate)] })),
  } as unknown as Trials;
  let draws = 0;
  const [{ swapped }] = await fitSwaps(
    trials,
    [{ greensS: [], offsetS: 0 }],
    16,
    () => (draws++ * 0.618) % 1,
  );
  expect(swapped).toEqual([true, false]);
});

it('gives a starved side street more of the cycle, and keeps the ring controller', async () => {
  const starved = load(MILL_ROAD.replace('Volume,1,40,120,80,30,100,50', 'Volume,1,40,120,80,30,560,50'));
  const { scenario, isImproved } = await retime(
    inProcessRunner,
    { ...starved, durationS: 1200 },
    { runs: 50 },
  );
  const [{ controller, rings }] = scenario.signals;
  expect([isImproved, controller]).toEqual([true, 'dual-ring']);
  // 640 vehicles an hour in one lane need over a third of the time; the plan gave them 25 s in 90.
  expect(
    rings!.phases.find(({ number }) => number === 4)!.maxGreenS / rings!.coordination!.cycleS,
  ).toBeGreaterThan(1 / 3);
});
