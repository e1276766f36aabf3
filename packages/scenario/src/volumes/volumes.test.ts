import { Notices, sum } from '@cellway/base';
import type { TurnVolume } from '@cellway/demand';
import { namedJunction, uncutId } from '@cellway/network';
import { phasesOf } from '@cellway/signals';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  applyChanges,
  type Change,
  countedTurns,
  exportScenario,
  type Scenario,
  withTrips,
  withTurningVolumes,
  writeScenario,
} from '../index.ts';
import { lonLat, turnsMade, twoSignals } from '../test/corridor.ts';
import { flow, open, reopened } from '../test/fixtures.ts';

const plain = twoSignals();
const turns = ['a', 'b'].flatMap((id) =>
  namedJunction(plain.network, id).turns.map((turn) => ({ ...turn, label: `${id}/${turn.name}` })),
);

function counted(
  perHour: Record<string, number>,
  traits: (label: string) => Partial<TurnVolume> = () => ({}),
  on = plain,
) {
  const volumes = turns.map(({ from, to, label }) => ({
    from: from.id,
    to: to.id,
    perHour: perHour[label] ?? 0,
    ...traits(label),
  }));
  return withTurningVolumes(on, { beginS: 0, endS: 3600, volumes });
}

/** What the routes add up to over the hour, per turn. */
function routedPerH({ demand }: Scenario, label: string): number {
  const { from, to } = turns.find((turn) => turn.label === label)!;
  const makes = (route: string[]) => {
    const links = route.map(uncutId).filter((id, i, all) => !id.includes('@') && id !== all[i - 1]);
    return links.filter((id, i) => id === from.id && links[i + 1] === to.id).length;
  };
  return sum(
    demand.flows.map(({ journeys, perHour, beginS, endS }) => {
      const share =
        sum(journeys.map(({ journey, weight }) => weight * makes(journey.route!))) /
        sum(journeys.map(({ weight }) => weight));
      return (share * perHour * (endS - beginS)) / 3600;
    }),
  );
}

const drive: Change = { kind: 'add-road', name: 'Site Drive', path: [lonLat([250, -120]), lonLat([250, 0])] };

it('meets any volumes exactly, whatever is built on the streets', () => {
  const edits = fc.subarray<Change>([
    { kind: 'approach', link: 'a-b', lanes: 'L|TR', bayM: { left: 60 } },
    drive,
    { kind: 'roundabout', junction: 'a' },
  ]);
  const holds = (values: number[], changes: Change[]) => {
    const perHour = Object.fromEntries(turns.map(({ label }, i) => [label, values[i]]));
    const scenario = applyChanges(
      counted(perHour, () => ({ peakHourFactor: 0.9 })),
      changes,
    );
    for (const { label } of turns) expect(routedPerH(scenario, label)).toBeCloseTo(perHour[label], 3);
  };
  fc.assert(fc.property(fc.array(fc.nat(900), { minLength: 24, maxLength: 24 }), edits, holds), {
    numRuns: 25,
    seed: 1,
  });
});

it('lets only the difference between two counts join or leave in mid-block', () => {
  const midBlockPerH = (scenario: Scenario, end: 'departPositionM' | 'arrivalPositionM') =>
    sum(
      scenario.demand.flows.flatMap(({ journeys }) =>
        journeys.map(({ journey, weight }) => (journey[end] ? weight : 0)),
      ),
    );
  const scenario = counted({ 'a/EBT': 400, 'b/EBT': 300, 'b/EBL': 160, 'b/WBT': 500, 'a/WBT': 420 });
  expect(midBlockPerH(scenario, 'departPositionM')).toBeCloseTo(60);
  expect(midBlockPerH(scenario, 'arrivalPositionM')).toBeCloseTo(80);
  const { made } = turnsMade(scenario, 3600);
  for (const [turn, perHour] of Object.entries({
    'w-a>a-b': 400,
    'a-b>b-e': 300,
    'a-b>b-bn': 160,
    '-a-b>-w-a': 420,
  }))
    expect(Math.abs(made[turn] - perHour)).toBeLessThan(3 * Math.sqrt(perHour));
});

it('has the busiest quarter and the lorries that the factor and the share say', () => {
  const { flows, mixes } = counted({ 'a/NBT': 400 }, () => ({
    peakHourFactor: 0.8,
    heavyShare: 0.05,
  })).demand;
  expect(Math.max(...flows.map(({ perHour }) => perHour))).toBeCloseTo(400 / 0.8);
  expect(mixes[flows[0].type]).toEqual({ car: 95, lorry: 5 });
});

it('predicts a junction from what its neighbour sends and gets', () => {
  const scenario = counted({ 'a/EBT': 600, 'a/WBT': 450, 'a/NBT': 100 }, (label) => ({
    predicted: label.startsWith('b'),
  }));
  const total = (...labels: string[]) => sum(labels.map((label) => routedPerH(scenario, `b/${label}`)));
  expect(Math.abs(total('EBL', 'EBT', 'EBR') - 600)).toBeLessThan(2);
  expect(Math.abs(total('NBL', 'WBT', 'SBR') - 450)).toBeLessThan(2);
  expect(total('EBT')).toBeGreaterThan(total('EBL', 'EBR'));
});

it('gives the greens of a guessed plan to the busier road, and leaves a real plan alone', () => {
  const greens = (scenario: Scenario) =>
    phasesOf(scenario.signals.find(({ id }) => id === 'a')!.plan).map((phase) => phase.durationS);
  const [main, cross] = greens(counted({ 'a/EBT': 300, 'a/NBT': 900 }));
  // Webster shares the green as the flows, 3 to 1; the least delay lies near that.
  expect(cross / main).toBeGreaterThan(2.2);
  expect(cross / main).toBeLessThan(3.8);
  const real = { ...plain, signals: plain.signals.map((signal) => ({ ...signal, guessed: undefined })) };
  expect(greens(counted({ 'a/NBT': 900 }, undefined, real))).toEqual(greens(plain));
});

it('grows the counts but not a development, in a file too', () => {
  const distribution = [
    { road: 'Main Road', toward: 'west', share: 75 },
    { road: 'Second Street', toward: 'north', share: 25 },
  ] as const;
  const scenario = applyChanges(counted({ 'a/EBT': 400, 'b/EBT': 400 }), [
    { kind: 'growth', percent: 10, years: 2 },
    drive,
    {
      kind: 'development',
      name: 'Shop',
      road: 'Site Drive',
      inPerHour: 80,
      outPerHour: 40,
      distribution: [...distribution],
    },
  ]);
  for (const one of [scenario, reopened(scenario)]) {
    const perHour = ['a/EBT', 'b/EBT', 'a/WBT', 'b/SBR', 'b/EBL'].map((label) => routedPerH(one, label));
    expect(perHour).toEqual([484 + 60, 484, 30, 20, 10].map((value) => expect.closeTo(value)));
  }
  expect(writeScenario(scenario)['scenario.yaml']).not.toContain('flows:');
  expect(reopened(withTrips(scenario, 10)).demand.flows).toEqual([]);
});

it('gives SUMO its thin streams as chances, which it can run', () => {
  const files = exportScenario(counted({ 'a/NBT': 0.9, 'a/SBT': 360 }), 'sumo', { notices: new Notices() });
  expect(files['scenario.rou.xml'].match(/(period|probability)="[^"]*"/g)!.sort()).toEqual([
    'period="exp(0.1)"',
    'probability="0.00025"',
  ]);
});

it('reports the demand that the volumes replace', () => {
  const { notices, demand } = counted({ 'a/EBT': 10 }, undefined, twoSignals([flow('w-a', 'b-e', 100)]));
  expect(notices).toMatchObject([{ examples: ['w-a>b-e'] }]);
  expect(demand.flows).toHaveLength(1);
});

it('reports a counted turn that a change has closed', () => {
  const scenario = applyChanges(counted({ 'a/EBL': 50 }), [{ kind: 'approach', link: 'w-a', lanes: 'TR' }]);
  expect(scenario.notices).toMatchObject([
    { message: /no way for them/, examples: ['the turn from w-a, 50 veh/h'] },
  ]);
});

it('finds a junction by its streets, however they are shortened', () => {
  for (const label of ['b', 'Main Rd & Second St', 'SECOND / main', 'N Second Street at Main'])
    expect((countedTurns(plain, label, ['NBL']) as Map<string, unknown>).get('NBL')).toMatchObject({
      from: { id: 'bs-b' },
      to: { id: '-a-b' },
    });
  expect(countedTurns(plain, 'First & Second', ['NBL'])).toMatch(/do not meet/);
});

it('reads a case from its base, and volumes by name', () => {
  const files = {
    'network.geojson': writeScenario(plain)['network.geojson'],
    'existing.yaml':
      'version: 1\nnetwork: network.geojson\nvolumes:\n  junctions:\n    - { at: Main & First, perHour: { EBT: 200 } }\n',
  };
  const read = (yaml: string) => open({ ...files, 'scenario.yaml': `version: 1\n${yaml}` });
  expect(
    routedPerH(read('base: existing.yaml\nchanges: [{ kind: growth, percent: 50 }]'), 'a/EBT'),
  ).toBeCloseTo(300);
  expect(() => read('base: scenario.yaml')).toThrow(/circle/);
  expect(() => read('base: existing.yaml\nduration: 2h')).toThrow(/only a name and changes/);
  expect(() =>
    read('network: network.geojson\nvolumes: { junctions: [{ at: a, perHour: { EBU: 1 } }] }'),
  ).toThrow(/no such turn; it has "EBL"/);
});
