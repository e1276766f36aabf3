import { Simulation } from '@cellway/engine';
import { sum } from '@cellway/base';
import { applyChanges, withController } from '@cellway/scenario';
import { expect, it } from 'vitest';
import { compare, inProcessRunner, isSignificant, runJob, sweepPoints } from '../index.ts';
import { mean, pairedChange } from '../statistics.ts';
import { mainStreet, SPEED_MS } from '../test/street.ts';

const even = mainStreet({});
const starved = mainStreet({ greensS: [3, 51] });
const named = (scenarios: object) =>
  Object.entries(scenarios).map(([name, scenario]) => ({ name, scenario }));

it("gives the means of plain runs, and a policy's change from itself is nil", async () => {
  const { policies } = await compare(inProcessRunner, named({ even, again: { ...even } }), {
    seeds: 3,
    firstSeed: 5,
  });
  const delaysS = [5, 6, 7].map((seed) => new Simulation(even, { seed }).runFor(900).summary().meanDelayS!);
  expect(policies[0].meanDelayS).toBeCloseTo(mean(delaysS), 3);
  expect(policies[1].changeS).toEqual({ mean: 0, low: 0, high: 0 });
});

it('counts against a policy the vehicles that it keeps out, and finds where', async () => {
  const { policies } = await compare(inProcessRunner, named({ even, starved }), { seeds: 3, details: true });
  const { changeS, vehicles, measures, details } = policies[1];
  expect(vehicles.waiting).toBeGreaterThan(40);
  // A queue that grows at 600 less some 150 an hour holds 56 vehicles on average, of 200 due in 900 s.
  expect(changeS.low).toBeGreaterThan(100);
  for (const name of ['queueM', 'travelTimeS'] as const)
    expect(measures[name]!.change!.low).toBeGreaterThan(0);
  expect(measures.arrived!.change!.high).toBeLessThan(0);
  expect(details!.worstApproach!.link).toBe('m0-m1');
  expect(details!.junctionChangesS.map(({ junction, changeS }) => [junction, changeS.low! > 0])).toEqual([
    ['m1', true],
  ]);
  expect(mean(details!.delayQuantilesS) / policies[1].meanDelayS).toBeCloseTo(1, 1);
});

it("puts each second of delay on a link, but for the trips' last links", () => {
  const { linkDelayS, summary } = runJob({ scenario: starved, seed: 1, wants: ['linkDelayS'] });
  expect(sum(linkDelayS) / (summary.meanDelayS! * summary.vehicles.demanded)).toBeCloseTo(1, 1);
});

it('covers the true change in delay about 95% of the time', () => {
  const scenarios = [
    [27, 27],
    [32, 22],
  ].map((greensS) => mainStreet({ greensS, durationS: 180 }));
  const [before, after] = scenarios.map((scenario) =>
    Array.from({ length: 400 }, (_, seed) => runJob({ scenario, seed }).summary.meanDelayS!),
  );
  const truthS = pairedChange(before, after).mean;
  const studies = Array.from({ length: 80 }, (_, n) =>
    pairedChange(before.slice(5 * n, 5 * n + 5), after.slice(5 * n, 5 * n + 5)),
  );
  // Of 80 at 95%, fewer than 70 happen once in five hundred.
  expect(studies.filter(({ low, high }) => low! <= truthS && truthS <= high!).length).toBeGreaterThanOrEqual(
    70,
  );
});

it('traces the corridor with the greens of its plans, and nobody crosses on red', async () => {
  const scenario = mainStreet({ signals: 3, durationS: 600 });
  const closed = applyChanges(scenario, [{ kind: 'control', junction: 'm2', control: 'priority' }]);
  const { policies } = await compare(inProcessRunner, named({ scenario, closed }), {
    seeds: 1,
    details: true,
  });
  const { lights, paths, lengthM } = policies[0].details!.trace!;
  expect(lights.map(({ junction }) => junction)).toEqual(['m1', 'm2', 'm3']);
  expect(policies[1].details!.trace!.lights).toHaveLength(2);
  expect(lengthM).toBeCloseTo(1200, -1);
  expect(lights[1].freeTimeS - lights[0].freeTimeS).toBeCloseTo(300 / SPEED_MS, 0);
  expect(lights[0].greensS).toEqual([300, 360, 420, 480, 540].map((fromS) => [fromS, fromS + 27]));
  const crossingsS = paths.flatMap((path) =>
    path.filter(([, atM], n) => n > 0 && atM > lights[1].atM + 1 && path[n - 1][1] <= lights[1].atM + 1),
  );
  expect(crossingsS.length).toBeGreaterThan(20);
  for (const [timeS] of crossingsS) expect(timeS % 60).toBeLessThanOrEqual(31);
});

it('refuses a scenario with no traffic, and has no travel time where nobody arrives', async () => {
  await expect(
    compare(inProcessRunner, named({ empty: mainStreet({ mainPerH: 0, sidePerH: 0 }) })),
  ).rejects.toThrow('empty: ');
  const { policies } = await compare(
    inProcessRunner,
    named({ brief: mainStreet({ mainPerH: 3000, durationS: 15 }) }),
    { seeds: 2 },
  );
  expect(policies[0].measures.travelTimeS).toBeNull();
});

it('sweeps every combination, each with its effect', async () => {
  const points = sweepPoints(even, [
    { name: 'model.p', values: [0.05, 0.4] },
    { name: 'demand', values: [0.5, 1] },
  ]);
  expect(points.map(({ name }) => name)).toEqual([
    'model.p=0.05 demand=0.5',
    'model.p=0.05 demand=1',
    'model.p=0.4 demand=0.5',
    'model.p=0.4 demand=1',
  ]);
  const [half, whole, dawdling] = (await compare(inProcessRunner, points, { seeds: 4 })).policies;
  expect(half.vehicles.demanded / whole.vehicles.demanded).toBeCloseTo(0.5, 1);
  expect(isSignificant(dawdling.measures.travelTimeS!.change!)).toBe(true);
});

it("keeps a controller's setting though the controller is named after it", () => {
  const varied = [
    { name: 'signals.amberS', values: [4] },
    { name: 'signals', values: ['actuated'] },
  ];
  expect(sweepPoints(even, varied)[0].scenario.signals).toEqual(
    withController(even, 'actuated', { amberS: 4 }).signals,
  );
});

it.each([
  ['speed', [1], 'choose from demand'],
  ['demand', ['much'], 'a number from 0'],
  ['signals.amberS', [3], 'no effect on fixed plans'],
])('refuses to sweep %s over %j', (name, values, remedy) => {
  expect(() => sweepPoints(even, [{ name, values }])).toThrow(remedy);
});
