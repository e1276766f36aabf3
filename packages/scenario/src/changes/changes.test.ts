import { Simulation } from '@cellway/engine';
import { createProjector, linksOf } from '@cellway/network';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyChanges, type Change, findJunction, findLinks, generateScenario } from '../index.ts';
import { type Scenario, withTrips, writeScenario } from '../index.ts';
import { bypass, flow, open, reopened } from '../test/fixtures.ts';

function run(scenario: Scenario, changes: Change[], afterStep?: (simulation: Simulation) => void) {
  const simulation = new Simulation(applyChanges(scenario, changes), { check: true });
  simulation.runFor(scenario.durationS, { afterStep: () => afterStep?.(simulation) });
  const entered = (link: string) =>
    simulation.linkTotals().entered[simulation.roads.compiled.linkIndex.get(link)!];
  return { simulation, entered, trips: [...simulation.trips()], ...simulation.summary().vehicles };
}

/** Vehicle-steps on one lane. */
function laneUse(link: string, lane: number, counts: (simulation: Simulation) => boolean = () => true) {
  const use = { steps: 0, types: new Set<string>() };
  const watch = (simulation: Simulation) => {
    const { firstLane, linkIndex } = simulation.roads.compiled;
    const frame = simulation.vehicles();
    for (let i = 0; i < frame.count && counts(simulation); i++) {
      if (frame.segment[i] !== firstLane[linkIndex.get(link)!] + lane) continue;
      use.steps++;
      use.types.add(simulation.trip(frame.trip[i]).type);
    }
  };
  return { use, watch };
}

describe('places', () => {
  const { network } = bypass();
  const at = (x: number, y: number) => {
    const [lon, lat] = createProjector().toLonLat([x, y]);
    return { lon, lat };
  };
  const ids = (road: Parameters<typeof findLinks>[1]) => findLinks(network, road).map((link) => link.id);

  it('finds links by id, by name in any spelling, and by coordinate', () => {
    expect(ids('a-b')).toEqual(['a-b']);
    expect(ids('muhlstrasse').sort()).toEqual(['-s-a', 's-a']);
    expect(ids(at(600, 10)).sort()).toEqual(['-a-b', 'a-b']);
    expect(ids({ ...at(600, 10), bearing: 80 })).toEqual(['a-b']);
    expect(() => ids('Hihg Street')).toThrow('did you mean "High Street"?');
    expect(() => ids(at(600, 300))).toThrow('no road within 100 m');
  });

  it('finds junctions by streets and by coordinate', () => {
    expect(findJunction(network, ['High Street', 'Mühlstraße']).id).toBe('a');
    expect(findJunction(network, at(890, 20)).id).toBe('b');
    expect(() => findJunction(network, ['High Street', 'Ring Road'])).toThrow('meet more than once');
  });
});

describe('changes on the road', () => {
  it('sends everyone round a closed link or a banned turn', () => {
    expect(run(bypass(), []).entered('a-b')).toBe(100);
    for (const change of [
      { kind: 'close', road: 'a-b' },
      { kind: 'ban-turn', from: 'w-a', to: 'a-b' },
    ] as const) {
      const { entered, arrived } = run(bypass(), [change]);
      expect([entered('a-b'), entered('a-n'), arrived]).toEqual([0, 100, 100]);
    }
  });

  it('closes a link only for its period, in which a third of the flow comes', () => {
    const { entered, arrived } = run(bypass(), [{ kind: 'close', road: 'a-b', beginS: 200, endS: 400 }]);
    expect(arrived).toBe(100);
    expect(Math.abs(entered('a-n') - 100 / 3)).toBeLessThan(5);
  });

  it('holds traffic at a passing closure with no way round, and counts trips that a lasting one cuts off', () => {
    for (const road of ['w-a', 'b-e']) {
      const passing = run(bypass(), [{ kind: 'close', road, endS: 200 }]);
      expect(passing.arrived).toBe(100);
      expect(Math.min(...passing.trips.map((trip) => trip.arriveS!))).toBeGreaterThan(200);
      expect(run(bypass(), [{ kind: 'close', road }]).unroutable).toBe(100);
    }
  });

  it.each<Change>([
    { kind: 'close', road: 'a-b', lanes: [1], beginS: 100, endS: 400 },
    { kind: 'lanes', road: 'a-b', count: 1, beginS: 100, endS: 400 },
  ])('empties a lane for a time: $kind', (change) => {
    const during = laneUse('a-b', 1, ({ timeS }) => timeS > 160 && timeS < 400);
    const after = laneUse('a-b', 1, ({ timeS }) => timeS > 400);
    const scenario = bypass([flow('w-a', 'b-e', 1200)]);
    const { arrived } = run(scenario, [change], (now) => [during, after].forEach(({ watch }) => watch(now)));
    expect([arrived, during.use.steps]).toEqual([200, 0]);
    expect(after.use.steps).toBeGreaterThan(100);
  });

  it('opens an extra lane only for its period', () => {
    const before = laneUse('s-a', 1, ({ timeS }) => timeS < 300);
    const during = laneUse('s-a', 1, ({ timeS }) => timeS >= 300);
    const change: Change = { kind: 'lanes', road: 's-a', count: 2, beginS: 300 };
    run(bypass([flow('s-a', '-w-a', 900)]), [change], (now) => [before, during].forEach((u) => u.watch(now)));
    expect(before.use.steps).toBe(0);
    expect(during.use.steps).toBeGreaterThan(100);
  });

  it.each([undefined, 0])('drives at a new limit that begins at %s', (beginS) => {
    const { simulation } = run(bypass(), [{ kind: 'speed-limit', road: 'a-b', speedKmh: 32.4, beginS }]);
    const { vehicleM, vehicleS } = simulation.linkTotals();
    const link = simulation.roads.compiled.linkIndex.get('a-b')!;
    expect(Math.abs(vehicleM[link] / vehicleS[link] / 9 - 1)).toBeLessThan(0.1);
  });

  it('keeps cars out of a bus lane', () => {
    const { use, watch } = laneUse('a-b', 0);
    const scenario = bypass([flow('w-a', 'b-e', 600), { ...flow('w-a', 'b-e', 60), id: 'bus', type: 'bus' }]);
    const { arrived } = run(scenario, [{ kind: 'reserve-lane', road: 'High Street', for: ['bus'] }], watch);
    expect([arrived, ...use.types]).toEqual([110, 'bus']);
  });

  it('stops everyone at a new all-way stop, and puts up lights with a plan', () => {
    const control = (to: 'all-way-stop' | 'signal'): Change => ({
      kind: 'control',
      junction: 'a',
      control: to,
    });
    expect(run(bypass(), []).trips.some((trip) => trip.stops > 0)).toBe(false);
    // Under `street`, one who has crept up behind another rolls over the line at a walk.
    const stopping = run(bypass(), [control('all-way-stop')]).trips;
    expect(stopping.filter((trip) => trip.stops > 0).length).toBeGreaterThan(90);
    expect(stopping.every((trip) => trip.timeLossS > 4)).toBe(true);
    const { simulation, arrived, trips } = run(bypass(), [control('signal')]);
    expect([simulation.summary().network.signals, arrived]).toEqual([1, 100]);
    expect(trips.some((trip) => trip.stops > 0)).toBe(true);
  });

  it('scales the demand of a period', () => {
    expect(run(bypass(), [{ kind: 'scale-demand', factor: 2, beginS: 300 }]).demanded).toBe(150);
  });
});

describe('changes in the file', () => {
  const base = reopened(withTrips(generateScenario('grid', 2), 900));
  const road = fc.constantFrom(...linksOf(base.network).map((link) => link.id), 'Street 1', 'Avenue 2');
  const period = fc.constantFrom({}, { beginS: 30 }, { beginS: 20, endS: 70 });
  const timed = fc.oneof(
    fc.record({ kind: fc.constant('close'), road }),
    fc.record({ kind: fc.constant('close'), road, lanes: fc.constant([0]) }),
    fc.record({ kind: fc.constant('speed-limit'), road, speedKmh: fc.constantFrom(20, 70) }),
    fc.record({ kind: fc.constant('lanes'), road, count: fc.integer({ min: 1, max: 3 }) }),
    fc.record({ kind: fc.constant('scale-demand'), factor: fc.constantFrom(0.5, 1.5) }),
    fc.constant({ kind: 'ban-turn', from: 'Street 1', to: 'Avenue 1' }),
  );
  const change = fc.oneof(
    { weight: 3, arbitrary: fc.tuple(timed, period).map(([what, when]) => ({ ...what, ...when })) },
    fc.record({
      kind: fc.constant('control'),
      junction: fc.constantFrom('1.1', '2.2'),
      control: fc.constantFrom('signal', 'roundabout', 'priority'),
    }),
  ) as fc.Arbitrary<Change>;
  const digest = (scenario: Scenario) => new Simulation(scenario, { check: true }).runFor(120).digest();

  it('reads back as the same run, and as the first one once they are deleted', () => {
    const [baseFiles, baseDigest] = [writeScenario(base), digest(base)];
    const property = fc.property(fc.array(change, { minLength: 1, maxLength: 4 }), (changes) => {
      const changed = applyChanges(base, changes);
      const files = writeScenario(changed);
      const read = open(files);
      expect(read.changes).toEqual(changes);
      expect(digest(read)).toBe(digest(changed));
      expect(files['network.geojson']).toBe(baseFiles['network.geojson']);
      const undone = files['scenario.yaml'].replace(/^changes:[^]*/m, '');
      expect(digest(open({ ...files, 'scenario.yaml': undone }))).toBe(baseDigest);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it('keeps an edited plan for new lights, and restrictions made by hand', () => {
    const lit = applyChanges(bypass(), [{ kind: 'control', junction: 'a', control: 'signal' }]);
    const signals = lit.signals.map((signal) => ({ ...signal, plan: { ...signal.plan, offsetS: 17 } }));
    const restrictions: Scenario['restrictions'] = [{ kind: 'closure', link: 'a-n', beginS: 5 }];
    const read = reopened({ ...lit, signals, restrictions });
    expect(read.signals).toEqual(signals);
    expect(read.restrictions).toEqual(restrictions);
  });

  it.each([
    ['{ kind: clsoe, road: a-b }', 'did you mean "close"?'],
    ['{ kind: close, road: Hihg Street }', 'did you mean "High Street"?'],
    ['{ kind: close, road: a-b, lanes: [2] }', 'has only lanes 0 to 1'],
    ['{ kind: close, road: a-b, begin: 09:00, end: 08:00 }', 'ends before it begins'],
    ['{ kind: ban-turn, from: w-a, to: b-e }', 'no turn leads'],
  ])('names the line of %s', (text, message) => {
    const yaml = `version: 1\nnetwork: network.geojson\nchanges:\n  - ${text}\n`;
    const load = () => open({ ...writeScenario(bypass()), 'scenario.yaml': yaml });
    expect(load).toThrow(/^scenario.yaml, line 4: changes\[0\]/);
    expect(load).toThrow(message);
  });
});
