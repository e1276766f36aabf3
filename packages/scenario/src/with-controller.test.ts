import { createDemand } from '@cellway/demand';
import { Simulation } from '@cellway/engine';

import { describe, expect, it } from 'vitest';
import { Sketch } from '@cellway/network';
import { createScenario, generateScenario, type Scenario, withController } from './index.ts';
import { flow } from './test/fixtures.ts';

const corridor = generateScenario('corridor', 3);
const delayS = (scenario: Scenario, durationS = 1800) =>
  new Simulation(scenario).runFor(durationS).summary().meanDelayS!;
const names = 'fixed webster green-wave time-of-day actuated bus-priority sotl max-pressure adaptive'.split(
  ' ',
);

describe.each(names)('%s', (name) => {
  it("keeps the engine's invariants, and goes on from its saved state as if unbroken", () => {
    const scenario = withController(corridor, name);
    const unbroken = new Simulation(scenario, { check: true }).runFor(300);
    const broken = new Simulation(scenario);
    broken.runFor(300, {
      afterStep: () =>
        broken.timeS % 11 === 0 && broken.lights.restore(JSON.parse(JSON.stringify(broken.lights.save()))),
    });
    expect(broken.digest()).toBe(unbroken.digest());
    expect(unbroken.summary().vehicles.removed).toBe(0);
  });
});

it('adaptive leaves less delay than fixed plans, gap-out and max-pressure', () => {
  const others = ['fixed', 'actuated', 'max-pressure'].map((name) => delayS(withController(corridor, name)));
  expect(delayS(withController(corridor, 'adaptive'))).toBeLessThan(Math.min(...others));
});

it('sets the amber everywhere but under fixed, and may change some signals only', () => {
  const some = withController(corridor, 'sotl', { signals: ['j2'] });
  expect(
    withController(some, undefined, { amberS: 4 }).signals.map(({ controller, settings }) => [
      controller,
      settings,
    ]),
  ).toEqual([
    [undefined, undefined],
    ['sotl', { amberS: 4 }],
    [undefined, undefined],
  ]);
  expect(() => withController(corridor, 'sotl', { signals: ['j9'] })).toThrow('no signal "j9"');
  expect(() => withController(corridor, 'alinea')).toThrow('suits none');
});

it('green-wave offsets the signals of a one-way road by the travel time between them', () => {
  const sketch = new Sketch();
  const road = { roadClass: 'primary', lanes: 1, speedKmh: 54, oneWay: true } as const;
  const nodes = [0, 300, 600, 1050, 1400].map((x, i) =>
    sketch.node(`j${i}`, [x, 0], i % 4 ? { signal: true } : { boundary: true }),
  );
  sketch.chain(nodes, road);
  for (const [i, x] of [300, 600, 1050].entries()) {
    const [north, south] = [200, -200].map((y) => sketch.node(`${y}at${x}`, [x, y], { boundary: true }));
    sketch.chain([north, nodes[i + 1], south], road);
  }
  const simulation = new Simulation(
    withController(createScenario('wave', sketch.build(), { demand: createDemand() }), 'green-wave'),
  );
  simulation.runFor(600);
  const startsS = ['j1', 'j2', 'j3'].map(() => NaN);
  const mainPhase = (id: string) =>
    simulation.lights.junction(id)!.phases.findIndex(({ lanes }) => lanes[0].link.startsWith('j'));
  simulation.runFor(660, {
    afterStep: () =>
      ['j1', 'j2', 'j3'].forEach((id, i) => {
        const { phase, greenS } = simulation.lights.status(id);
        if (phase === mainPhase(id) && greenS === 0) startsS[i] = simulation.timeS;
      }),
  });
  // 300 m and 450 m at 15 m/s, with up to 4 s for moving off.
  [20, 30].forEach((travelS, i) => {
    const lagS = (startsS[i + 1] - startsS[i] + 60) % 60;
    expect(lagS).toBeGreaterThanOrEqual(travelS);
    expect(lagS).toBeLessThanOrEqual(travelS + 4);
  });
});

describe('alinea', () => {
  function meteredRamp(mainPerH: number, targetPercent: number) {
    const sketch = new Sketch();
    const road = { roadClass: 'motorway', lanes: 2, speedKmh: 100, oneWay: true } as const;
    const ends = [0, 1000, 2500].map((x, i) => sketch.node(`m${i}`, [x, 0], { boundary: i !== 1 }));
    sketch.chain(ends, road);
    sketch.node('entry', [200, -200], { boundary: true });
    sketch.node('meter', [700, -60], { signal: true });
    sketch.chain(['entry', 'meter', 'm1'], { ...road, lanes: 1, speedKmh: 60, ramp: true });
    const network = sketch.build();
    const [exit] = network.graph.inEdges('m2');
    const flows = [flow('m0-m1', exit, mainPerH, 3600), flow('entry-meter', exit, 900, 3600)];
    const stages = [
      { state: 'G', durationS: 4, minS: 2 },
      { state: 'y', durationS: 1 },
      { state: 'r', durationS: 3, minS: 2 },
    ];
    const signals = [{ id: 'meter', plan: { offsetS: 0, stages } }];
    const scenario = createScenario('ramp', network, { demand: createDemand({ flows }), signals });
    const simulation = new Simulation(
      withController(scenario, 'alinea', { settings: { targetPercent, queuePercent: 100 } }),
    ).runFor(1800);
    const junction = simulation.lights.junction('meter')!;
    const [before, watched] = [junction.lanes[0].passed(), network.graph.outEdges('m1')[0]];
    // In percent over 1,800 steps, with the traffic of three lanes on the two that go on.
    let occupancy = 0;
    simulation.runFor(3600, { afterStep: () => (occupancy += junction.occupancy(watched) / 12) });
    return { occupancy, rampPerH: 2 * (junction.lanes[0].passed() - before) };
  }

  it('leaves a ramp alone while the motorway has room', () => {
    expect(Math.abs(meteredRamp(1000, 14).rampPerH - 900)).toBeLessThan(10);
  });

  it('holds the occupancy at a target that the whole demand would pass', () => {
    const [least, most] = [1, 60].map((target) => meteredRamp(2400, target));
    expect(Math.abs(least.rampPerH - 240)).toBeLessThan(15);
    const target = (least.occupancy + most.occupancy) / 2;
    expect(Math.abs(meteredRamp(2400, target).occupancy - target)).toBeLessThan(
      (most.occupancy - least.occupancy) / 4,
    );
  });
});
