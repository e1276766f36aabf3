import { modulo } from '@cellway/base';
import { withController } from '@cellway/scenario';
import { cycleS, phasesOf } from '@cellway/signals';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { inProcessRunner, retime, type Runner } from '../index.ts';
import { mainStreet, SPEED_MS } from '../test/street.ts';
import { PlanDial } from './timing.ts';

const greensOf = ({ plan }) => phasesOf(plan).map(({ durationS }) => durationS);

function recording() {
  const seeds: [number, boolean][] = [];
  const runner: Runner = {
    ...inProcessRunner,
    width: 3,
    run: (job) => (seeds.push([job.seed, job.wants?.[0] === 'measures']), inProcessRunner.run(job)),
  };
  return { runner, seeds };
}

it('keeps ambers, minimum greens, walk times and the range of cycles, whatever the search asks for', () => {
  const phase = fc.record({
    greenS: fc.integer({ min: 6, max: 40 }),
    minS: fc.option(fc.integer({ min: 1, max: 15 }), { nil: undefined }),
    amberS: fc.constantFrom(3, 3.5, 4),
    wishS: fc.double({ min: 0, max: 500, noNaN: true }),
  });
  const property = fc.property(
    fc.array(phase, { minLength: 2, maxLength: 4 }),
    fc.boolean(),
    fc.integer({ min: -999, max: 999 }),
    (phases, hasWalk, offsetS) => {
      const state = (p: number, letter: string) =>
        phases.map((_, group) => (group === p ? letter : 'r')).join('');
      const stages = phases.flatMap(({ greenS, minS, amberS }, p) => [
        { state: state(p, 'G'), durationS: greenS, minS },
        { state: state(p, 'y'), durationS: amberS },
      ]);
      if (hasWalk) stages.push({ state: state(-1, 'r'), durationS: 12 });
      const before = { offsetS: 0, stages };
      const dial = new PlanDial({ id: 's', plan: before }, { longestS: 100, usualLongestS: 120 });
      const plan = dial.plan({
        greensS: dial.limit([...phases.map(({ wishS }) => wishS), ...(hasWalk ? [1] : [])]),
        offsetS,
      });
      expect(plan.stages.map(({ state }) => state)).toEqual(stages.map(({ state }) => state));
      phases.forEach(({ minS = 5, amberS }, p) => {
        expect(plan.stages[2 * p].durationS).toBeGreaterThanOrEqual(minS);
        expect(plan.stages[2 * p + 1].durationS).toBe(amberS);
      });
      expect(cycleS(plan)).toBeLessThanOrEqual(100);
      expect(plan.offsetS >= 0 && plan.offsetS < cycleS(plan)).toBe(true);
      if (!hasWalk) return;
      expect(plan.stages.at(-1)!.durationS).toBe(12);
      if (cycleS(before) >= dial.range.shortestS) expect(cycleS(plan)).toBeLessThanOrEqual(cycleS(before));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("finds a plan like Webster's, within its runs, and checks it on seeds that it never saw", async () => {
  const scenario = mainStreet({ mainPerH: 900, sidePerH: 300, greensS: [50, 50] });
  const { runner, seeds } = recording();
  const retiming = await retime(runner, scenario, { runs: 120 });
  const [signal] = retiming.scenario.signals;
  const [mainS, sideS] = greensOf(signal);
  // With the margin Y = 1320 / 1900, and L is some 6 s: a cycle of 46 s, where delay is flat from 0.75 to 1.5 times that.
  expect(cycleS(signal.plan)).toBeGreaterThan(30);
  expect(cycleS(signal.plan)).toBeLessThan(70);
  expect(mainS / sideS).toBeGreaterThan(2);
  expect(mainS / sideS).toBeLessThan(4.5);
  expect([retiming.isImproved, retiming.runs]).toEqual([true, seeds.length]);
  expect(seeds.length).toBeLessThanOrEqual(120);
  const [searched, checked] = [false, true].map((isCheck) =>
    seeds.filter(([, is]) => is === isCheck).map(([seed]) => seed),
  );
  expect(checked.filter((seed) => searched.includes(seed))).toEqual([]);
});

it('makes a green wave along a one-way street', async () => {
  const scenario = mainStreet({ signals: 3, mainPerH: 700, sidePerH: 350, spacingM: 400, durationS: 600 });
  const { signals } = (
    await retime(inProcessRunner, scenario, { runs: 150, shortestCycleS: 60, longestCycleS: 60 })
  ).scenario;
  const middlesS = signals.map((signal) => signal.plan.offsetS + greensOf(signal)[0] / 2);
  for (const n of [1, 2])
    expect(Math.abs(modulo(middlesS[n] - middlesS[n - 1] - 400 / SPEED_MS + 30, 60) - 30)).toBeLessThan(10);
});

it('gives the same plans for the same runs, however many go at once', async () => {
  const scenario = mainStreet({ signals: 2, greensS: [10, 44], durationS: 200 });
  const [one, other] = [
    await retime(inProcessRunner, scenario, { runs: 60 }),
    await retime(recording().runner, scenario, { runs: 60 }),
  ];
  expect(one.isImproved).toBe(true);
  expect(other.scenario.signals).toEqual(one.scenario.signals);
});

it('keeps what there is when it finds nothing better, even with no time at all', async () => {
  const scenario = withController(mainStreet({ durationS: 300 }), 'actuated');
  const retiming = await retime(inProcessRunner, scenario, { budgetS: 0, shortestCycleS: 110 });
  expect([retiming.isImproved, retiming.scenario === scenario]).toEqual([false, true]);
});

it('refuses a scenario with no signals or no traffic', async () => {
  await expect(retime(inProcessRunner, { ...mainStreet({}), signals: [] })).rejects.toThrow(
    'nothing to retime',
  );
  await expect(retime(inProcessRunner, mainStreet({ mainPerH: 0, sidePerH: 0 }))).rejects.toThrow(
    'no traffic',
  );
});
