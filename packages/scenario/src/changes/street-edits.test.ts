import { Notices } from '@cellway/base';
import { Simulation } from '@cellway/engine';
import { junctionsOf, linksOf, type Network, piecesOf } from '@cellway/network';
import { cycleS } from '@cellway/signals';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyChanges, type Change, describeChange, exportScenario, writeScenario } from '../index.ts';
import { lonLat, turnsMade, twoSignals } from '../test/corridor.ts';
import { flow, open, reopened } from '../test/fixtures.ts';

const routed = (route: string[], perHour: number) => ({
  ...flow(route[0], route.at(-1)!, perHour),
  journeys: [{ weight: 1, journey: { from: route[0], to: route.at(-1)!, route } }],
});
const traffic = () => [routed(['w-a', 'a-b', 'b-e'], 300), flow('w-a', 'a-an', 120), flow('as-a', 'a-b', 60)];
const turnsOf = ({ graph }: Network, id: string, from: string) =>
  graph.getNodeAttribute(id, 'connectors').filter(({ fromLink }) => fromLink.startsWith(from));
const drive: Change = { kind: 'add-road', name: 'Site Drive', path: [lonLat([250, -120]), lonLat([250, 0])] };
const bay: Change = { kind: 'approach', link: 'w-a', lanes: 'L|T|R', bayM: { left: 75, right: 30 } };

describe('approach', () => {
  it('begins each bay at its length, and keeps the length of the road', () => {
    const before = twoSignals();
    const { network } = applyChanges(before, [bay]);
    const pieces = piecesOf(network, 'w-a');
    expect(pieces.map(({ lanes }) => lanes.length)).toEqual([1, 2, 3]);
    // Between two pieces lies a mouth of 3 m.
    expect([pieces[1].lengthM + 3 + pieces[2].lengthM, pieces[2].lengthM]).toEqual([75, 30]);
    expect(pieces[0].lengthM + 3 + 75).toBeCloseTo(before.network.graph.getEdgeAttribute('w-a', 'lengthM'));
    const lanes = Object.fromEntries(turnsOf(network, 'a', 'w-a').map((c) => [c.turn, c.fromLane]));
    expect(lanes).toEqual({ right: 0, straight: 1, left: 2 });
    expect(before.network.graph.hasEdge('w-a')).toBe(true);
  });

  it('keeps the lights of each turn, and closes a turn that has no arrow', () => {
    const before = twoSignals();
    const { network, signals } = applyChanges(before, [
      { kind: 'approach', link: ['w-a', 'a-b'], junction: 'a', lanes: 'T|TR' },
    ]);
    const groups = (net: Network) =>
      Object.fromEntries(turnsOf(net, 'a', 'w-a').map((c) => [c.turn, c.group]));
    const { straight, right } = groups(before.network);
    expect(groups(network)).toEqual({ straight, right });
    expect(signals).toEqual(before.signals);
  });

  it('lengthens a bay that is there', () => {
    const { network } = applyChanges(twoSignals(), [bay, { ...bay, lanes: 'L|TR', bayM: { left: 120 } }]);
    const wide = piecesOf(network, 'w-a').filter(({ lanes }) => lanes.length === 2);
    expect(wide.reduce((sum, link) => sum + link.lengthM + 3, -3)).toBeCloseTo(120);
  });

  it('moves a loop to the piece that it lies on', () => {
    const before = twoSignals();
    const positionM = before.network.graph.getEdgeAttribute('w-a', 'lengthM') - 10;
    const loop = { id: 'd', link: 'w-a', positionM, intervalS: 300 };
    const after = applyChanges({ ...before, detectors: [loop] }, [bay]);
    expect(after.detectors[0]).toMatchObject({ link: 'w-a~3', positionM: expect.closeTo(20) });
    expect(writeScenario(after)['scenario.yaml']).toContain('link: w-a,');
  });
});

describe('roads', () => {
  it('makes a junction at which the new road stops and gives way', () => {
    const { network } = applyChanges(twoSignals(), [drive]);
    const { connectors, conflicts } = network.graph.getNodeAttributes('site-drive.2');
    expect(connectors.map((c) => `${c.fromLink} ${c.turn}${c.stop ? ' stop' : ''}`).sort()).toEqual([
      '-a-b~1 left',
      '-a-b~1 straight',
      'a-b~1 right',
      'a-b~1 straight',
      'site-drive left stop',
      'site-drive right stop',
    ]);
    const yielding = conflicts.flatMap((c) => (c.yields === 'none' ? [] : connectors[c[c.yields]].turn));
    expect(yielding.length).toBeGreaterThan(3);
    expect(yielding).not.toContain('straight');
  });

  it('lets the file name a new road, and an old link by its id', () => {
    const files = writeScenario(twoSignals());
    const scenario = open({
      ...files,
      'scenario.yaml': `version: 1\nnetwork: network.geojson\nchanges: [${JSON.stringify({ ...drive, control: 'signal' })}]\ndemand:\n  flows:\n    - { from: site-drive, to: -w-a, perHour: 120, arrivals: regular, end: 600 }\n    - { from: a-b, to: a-b, perHour: 60, arrivals: regular, end: 600 }\n`,
    });
    expect(scenario.signals.map(({ id }) => id).sort()).toEqual(['a', 'b', 'site-drive.2']);
    expect(turnsMade(scenario).made).toMatchObject({ 'site-drive>-a-b': 20, 'a-b>a-b': 10 });
  });

  it('reports the traffic that began on a removed road, and has it again without the change', () => {
    const after = applyChanges(twoSignals(traffic()), [{ kind: 'remove-road', road: ['as-a', '-as-a'] }]);
    expect(after.network.graph.hasNode('as')).toBe(false);
    expect(after.notices).toMatchObject([{ examples: ['as-a>a-b: 60 veh/h'] }]);
    expect(turnsMade(after).vehicles).toMatchObject({ demanded: 70, arrived: 70 });
    const files = writeScenario(after);
    const undone = open({ ...files, 'scenario.yaml': files['scenario.yaml'].replace(/changes:[^]*/, '') });
    expect(turnsMade(undone).vehicles.arrived).toBe(80);
  });
});

describe('junctions', () => {
  it('builds a ring of the given diameter that given routes go round', () => {
    const after = applyChanges(twoSignals(traffic()), [{ kind: 'roundabout', junction: 'a', diameterM: 40 }]);
    const ring = linksOf(after.network).filter((link) => link.roundabout);
    expect(ring).toHaveLength(4);
    for (const [x, y] of ring.flatMap(({ shape }) => shape))
      expect(Math.hypot(x, y)).toBeCloseTo(20 - 1.6, 1);
    expect(after.signals.map(({ id }) => id)).toEqual(['b']);
    expect(after.demand.flows[0].journeys[0].journey.route).toHaveLength(5);
    expect(turnsMade(after).vehicles).toMatchObject({ demanded: 80, arrived: 80 });
  });

  it('lets a slip lane pass a red light', () => {
    const red = twoSignals([flow('w-a', '-as-a', 120)]);
    red.signals = red.signals.map((s) => ({
      ...s,
      plan: { offsetS: 0, stages: [{ state: 'r'.repeat(12), durationS: 60 }] },
    }));
    expect(turnsMade(red).vehicles.arrived).toBe(0);
    expect(turnsMade(applyChanges(red, [{ kind: 'slip-lane', link: 'w-a' }])).vehicles.arrived).toBe(20);
  });

  it('puts up signs in place of lights', () => {
    const signs = (stop: string[]) =>
      applyChanges(twoSignals(), [{ kind: 'signs', junction: 'a', stop }]).network.graph.getNodeAttributes(
        'a',
      );
    const stopping = new Set(signs(['Main Road']).connectors.flatMap((c) => (c.stop ? c.fromLink : [])));
    expect([...stopping].sort()).toEqual(['-a-b', 'w-a']);
    expect(signs(['Main Road', 'First Street']).control).toBe('all-way-stop');
  });

  it('gives a signal another plan, and writes the old one beside the change', () => {
    const phases = [
      { green: ['Main Road'], duration: 40 },
      { green: ['First Street'], duration: 20 },
    ];
    const after = applyChanges(twoSignals(), [
      bay,
      { kind: 'signal-plan', plan: { id: 'a', amber: 3, allRed: 2, phases } },
    ]);
    const files = writeScenario(after);
    const undone = open({ ...files, 'scenario.yaml': files['scenario.yaml'].replace(/changes:[^]*/, '') });
    const cycles = [after, open(files), undone].map(({ signals }) =>
      cycleS(signals.find(({ id }) => id === 'a')!.plan),
    );
    expect(cycles).toEqual([70, 70, 60]);
  });
});

it.each<[Change, RegExp]>([
  [{ kind: 'approach', link: 'w-a', lanes: 'L,T' }, /from left to right/],
  [{ kind: 'approach', link: 'w-a', lanes: 'LT|TR', bayM: { left: 50 } }, /no lane for a left bay/],
  [{ kind: 'approach', link: 'Main Road', lanes: 'L|T' }, /has 4 approaches/],
  [{ kind: 'approach', link: 'b-e', lanes: 'T' }, /no such junction/],
  [{ ...drive, path: [lonLat([250, -120]), lonLat([250, -60])] }, /neither of its ends/],
  [{ kind: 'roundabout', junction: 'a', diameterM: 10 }, /at least 22 m/],
  [{ kind: 'signs', junction: 'a', stop: 'Second Street' }, /does not lead to the junction a/],
  [{ kind: 'signal-plan', plan: { id: 'a', greens: [10] } }, /plan.greens: there are 1 greens/],
])('refuses %j', (change, message) => {
  expect(() => applyChanges(twoSignals(), [change])).toThrow(message);
});

it('carries every trip through any edits, through a file and to SUMO', () => {
  const length = fc.integer({ min: 6, max: 600 });
  const approach = fc.record({
    kind: fc.constant('approach'),
    link: fc.constantFrom('w-a', '-b-e', 'as-a', 'bs-b'),
    lanes: fc.constantFrom('L|T|R', 'L|L|T|TR|R', 'L|LT|R'),
    bayM: fc.record({ left: length, right: length }),
  });
  const others = fc.subarray<Change>([
    drive,
    { kind: 'slip-lane', link: 'as-a' },
    { kind: 'signs', junction: 'b', giveWay: 'Second Street' },
    { kind: 'roundabout', junction: 'b', lanes: 2 },
    { kind: 'speed-limit', road: 'w-a', speedKmh: 40, beginS: 100 },
  ]);
  const holds = (approaches: Change[], more: Change[], lanes: number) => {
    const changes = [...approaches, ...more];
    const after = applyChanges(twoSignals(traffic(), lanes), changes);
    const { graph } = after.network;
    for (const c of junctionsOf(after.network).flatMap(({ connectors }) => connectors))
      expect([
        graph.getEdgeAttribute(c.fromLink, 'lanes')[c.fromLane],
        graph.getEdgeAttribute(c.toLink, 'lanes')[c.toLane],
      ]).not.toContain(undefined);
    expect(turnsMade(after).vehicles).toMatchObject({ demanded: 80, arrived: 80 });
    const again = reopened(after);
    expect((again.changes ?? []).map(describeChange)).toEqual(changes.map(describeChange));
    expect(again.network.graph.edges().sort()).toEqual(graph.edges().sort());
    expect(new Simulation(again).runFor(900).summary().vehicles.arrived).toBe(80);
    const files = Object.values(exportScenario(after, 'sumo', { notices: new Notices() })).join('');
    expect(files.match(/<edge id="[^:]/g)).toHaveLength(graph.size);
  };
  const approaches = fc.array(approach as fc.Arbitrary<Change>, { maxLength: 3 });
  fc.assert(fc.property(approaches, others, fc.constantFrom(1, 2), holds), { numRuns: 12, seed: 1 });
});
