import { readFileSync } from 'node:fs';
import { Simulation } from '@cellway/engine';
import { filesInMemory } from '@cellway/formats';
import { cycleS, ringCycle, type Signal } from '@cellway/signals';
import { describe, expect, it } from 'vitest';
import { generateScenario, loadScenario, type Scenario, withController, writeScenario } from '../index.ts';
import { open, reopened } from '../test/fixtures.ts';

const files = writeScenario(generateScenario('corridor', 2));

function withPlan(entry: string, more = '') {
  const yaml = `version: 1\nnetwork: network.geojson\nsignals:\n  ${more}\n  plans:\n    - at: [Main Street, Cross Street 2]\n      ${entry}\n`;
  return open({ ...files, 'scenario.yaml': yaml });
}

function lettersOf({ network }: Scenario, { id, plan }: Signal, turn: string) {
  const turns = network.graph.getNodeAttributes(id).connectors.filter((c) => c.turn === turn);
  return [...new Set(turns.flatMap(({ group }) => plan.stages.map(({ state }) => state[group!])))]
    .sort()
    .join('');
}

const SHEET = `amber: 4
      allRed: 1
      rings:
        order: ['1 2 | 4', '6 5 | 8']
        cycle: 90
        offset: 20
        forceOff: floating
        phases:
          - { phase: 1, protected: [WBL], split: 15, locks: true, loops: [{ setbackM: 10, lengthM: 2, only: calls }] }
          - { phase: 2, protected: [EBT, EBR], permitted: [EBL], split: 45, min: 12, recall: max, walk: 7, dontWalk: 9 }
          - { phase: 4, protected: [SBT, SBR], permitted: [SBL], max: 25, dualEntry: true, forceOff: fixed }
          - { phase: 5, protected: [EBL], split: 12, amber: 3.5, reduce: { after: 4, over: 5, to: 1 } }
          - { phase: 6, protected: [WBT, WBR], permitted: [WBL], split: 48, recall: max }
          - { phase: 8, protected: [NBT, NBR], permitted: [NBL], split: 30, walk: 5, dontWalk: 12, walkCallsPerHour: 40 }
        patterns:
          - { from: '22:00', splits: { 2: 25, 6: 28 } }
          - { from: '07:00', cycle: 100, order: ['2 1 | 4', '6 5 | 8'], splits: { 4: 40, 8: 40 } }`;

describe('a timing sheet', () => {
  const scenario = withPlan(SHEET);
  const [signal] = scenario.signals;
  const rings = signal.rings!;

  it('gives the rings, and the fixed plan in which all phases run their splits', () => {
    expect(signal.controller).toBe('dual-ring');
    expect(
      rings.phases.map(({ number, barrier, ring, maxGreenS, floats }) => [
        number,
        barrier,
        ring,
        maxGreenS,
        floats,
      ]),
    ).toEqual([
      [1, 1, 1, 10, true],
      [2, 1, 1, 40, true],
      [6, 1, 2, 43, true],
      [5, 1, 2, 7.5, true],
      [4, 2, 1, 25, undefined],
      [8, 2, 2, 25, true],
    ]);
    expect(ringCycle(rings).slots.map(({ startS }) => startS)).toEqual([0, 15, 0, 48, 60, 60]);
    expect([cycleS(signal.plan), signal.plan.offsetS]).toEqual([90, 20]);
    expect(rings.patterns!.map(({ fromS, coordination }) => [fromS, coordination?.cycleS])).toEqual([
      [25_200, 100],
      [79_200, undefined],
    ]);
  });

  it('is written as it was read, under any controller', () => {
    expect(reopened(scenario).signals).toEqual(scenario.signals);
    const other = withController(scenario, 'actuated');
    expect(reopened(other).signals).toEqual(other.signals);
    expect(reopened(withController(scenario, 'fixed')).signals[0].controller).toBe('fixed');
  });

  it('is retimed by a later entry that gives only what changes', () => {
    const later = `\n    - { id: ${signal.id}, rings: { cycle: 100, splits: { 4: 40, 8: 40 }, order: ['2 1 | 4', '6 5 | 8'] } }`;
    const retimed = withPlan(`turnOnRed: true\n      ${SHEET}${later}`).signals[0].rings!;
    expect(
      ringCycle(retimed)
        .slots.map(({ phase, startS }) => `${phase.number}@${startS}`)
        .join(' '),
    ).toBe('2@0 1@45 6@0 5@48 4@60 8@60');
    expect(retimed).toMatchObject({
      coordination: { cycleS: 100, offsetS: 20 },
      patterns: rings.patterns,
      turnOnRed: { length: 4 },
    });
    expect(() => withPlan('rings: { cycle: 90 }')).toThrow('this signal has no rings yet');
  });

  it('runs traffic, and goes on from a checkpoint as if unbroken', () => {
    const whole = new Simulation(scenario, { check: true }).runFor(600);
    expect(whole.summary().vehicles.arrived).toBeGreaterThan(20);
    expect(new Simulation(scenario).runFor(233).fork().runFor(600).digest()).toBe(whole.digest());
  });

  it.each([
    ['cycle: 90', 'cycle: 80', 'its splits take 90 s of a cycle of 80 s'],
    ["'6 5 | 8']\n", "'6 5 | 7']\n", 'name each of the phases 1, 2, 4, 5, 6, 8 once'],
    ['split: 15', 'split: 5', 'amber and all-red take 5 s'],
    ['[WBL], split', '[WBL, NBT], split', 'cross in phases 1 and 6'],
    ['[WBL], split', '[Mill Road], split', 'no movement at this signal fits'],
    [', dontWalk: 9', '', 'give both "walk" and "dontWalk"'],
    ['        cycle: 90\n', '', 'need a cycle'],
    ['2: 25', '3: 25', 'there is no phase 3'],
    ["'2 1 | 4'", "'2 | 1 4'", 'phase 1 has changed its ring or barrier'],
    ['phase: 5', 'phase: 1', 'it is there twice'],
    ['allRed: 1', 'allRed: 1\n      greens: [10, 10]', 'this signal has rings'],
  ])('refuses %j made %j', (right, wrong, problem) => {
    expect(() => withPlan(SHEET.replace(right, wrong))).toThrow(problem);
    expect(() => withPlan(SHEET.replace(right, wrong))).toThrow(/scenario\.yaml, line \d+/);
  });
});

it("reads the manual's example", () => {
  const page = readFileSync(new URL('../../../../docs/dual-ring.md', import.meta.url), 'utf8');
  const yaml = `version: 1\nnetwork: network.geojson\n${/```yaml\n(.*?)```/s.exec(page)![1]}`;
  const { signals, notices } = open({ ...files, 'scenario.yaml': yaml });
  expect([signals[0].rings!.patterns!.length, notices]).toEqual([2, []]);
});

describe('the turn on red', () => {
  const PHASES =
    'phases: [{ green: [Main Street], duration: 30 }, { green: [Cross Street 2], duration: 20 }]';

  it.each([PHASES, SHEET])('is for right turns only, where the plan or the scenario says so', (entry) => {
    const cases = [
      withPlan(entry),
      withPlan(`turnOnRed: true\n      ${entry}`),
      withPlan(entry, 'turnOnRed: true'),
      withPlan(`turnOnRed: false\n      ${entry}`, 'turnOnRed: true'),
      withPlan(`turnOnRed: [NBR]\n      ${entry}`),
    ];
    const kinds = cases.map((scenario) =>
      lettersOf(scenario, scenario.signals[0], 'right').replace(/[^rs]/g, ''),
    );
    expect(kinds).toEqual(['r', 's', 's', 'r', 'rs']);
    for (const scenario of cases) {
      expect(lettersOf(scenario, scenario.signals[0], 'straight')).not.toContain('s');
      expect(reopened(scenario).signals).toEqual(scenario.signals);
    }
  });

  it.each([
    ['Kansas', 38.5, -98.5, true],
    ['Hesse', 50.6, 9, false],
  ])('follows the law in %s', (_, lat, lon, isAllowed) => {
    const places = [
      [0, 0],
      [0.003, 0],
      [-0.003, 0],
      [0, 0.003],
      [0, -0.003],
    ];
    const nodes = places.map(
      ([north, east], i) =>
        `<node id="${i + 1}" lat="${lat + north}" lon="${lon + east}">${i ? '' : '<tag k="highway" v="traffic_signals"/>'}</node>`,
    );
    const ways = [2, 3, 4, 5].map(
      (end) => `<way id="${end}"><nd ref="${end}"/><nd ref="1"/><tag k="highway" v="secondary"/></way>`,
    );
    const scenario = loadScenario(
      filesInMemory({ 'map.osm': `<osm>${nodes.join('')}${ways.join('')}</osm>` }),
      'map.osm',
    );
    expect(lettersOf(scenario, scenario.signals[0], 'right').includes('s')).toBe(isAllowed);
    expect(reopened(scenario).network.turnOnRed).toBe(isAllowed || undefined);
  });
});
