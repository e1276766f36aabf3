import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { Notices, sum } from '@cellway/base';
import { Simulation } from '@cellway/engine';
import { filesInMemory } from '@cellway/formats';
import { junctionsOf, linksOf, piecesOf } from '@cellway/network';
import { cycleS, type Signal } from '@cellway/signals';
import { describe, expect, it } from 'vitest';
import {
  applyChanges,
  type Change,
  exportScenario,
  generateScenario,
  loadScenario,
  type Scenario,
} from './index.ts';
import { open, reopened } from './test/fixtures.ts';

const MILL_ROAD = readFileSync(new URL('../../formats/src/utdf/test/mill-road.csv', import.meta.url), 'utf8');
const load = (text: string | Uint8Array) => loadScenario(filesInMemory({ 'a.csv': text }), 'a.csv');

function exported(scenario: Scenario) {
  const notices = new Notices();
  const text = exportScenario(scenario, 'utdf', { notices })['utdf.csv'];
  return {
    text,
    notes: notices
      .list()
      .map(({ message }) => message)
      .join('\n'),
  };
}

const rowsOf = (text: string) =>
  text
    .split(/\r?\n/)
    .map((row) => row.replace(/,+$/, ''))
    .filter(Boolean);
const newRows = (text: string, old = MILL_ROAD) => rowsOf(text).filter((row) => !rowsOf(old).includes(row));

/** Its lights, whatever the numbers of its groups. */
function lightsOf({ plan }: Signal) {
  const groups = [...plan.stages[0].state].map((_, group) =>
    plan.stages.map(({ state }) => state[group]).join(''),
  );
  return [plan.offsetS, plan.stages.map(({ durationS }) => durationS), groups.sort()];
}

describe('a UTDF file', () => {
  const mill = load(MILL_ROAD);
  const changed = (...changes: Change[]) => applyChanges(mill, changes);

  it('runs, and serves its volumes', () => {
    const simulation = new Simulation(mill, { check: true }).runFor(1800);
    const { demanded, arrived, removed } = simulation.summary().vehicles;
    expect(removed).toBe(0);
    expect(arrived).toBeGreaterThan(0.9 * demanded);
    // 1,870 vehicles an hour enter at its edges.
    expect(demanded).toBeGreaterThan(0.9 * 935);
  });

  it('is written back as it was, also by way of a scenario folder', () => {
    const stored = reopened(mill);
    expect(stored.signals).toEqual(mill.signals);
    expect(rowsOf(exported(stored).text)).toEqual(rowsOf(MILL_ROAD));
  });

  it('gets new timings, and keeps every other row', () => {
    const rings = { cycle: 100, offset: 30, splits: { 4: 40, 8: 40 }, order: ['1 2 | 4', '5 6 | 8'] };
    const retimed = changed({ kind: 'signal-plan', plan: { id: '1', rings } });
    const { text } = exported(retimed);
    expect(text.slice(0, text.indexOf('[Timeplans]')).split(/,*\r\n/)).toEqual(
      MILL_ROAD.slice(0, MILL_ROAD.indexOf('[Timeplans]')).split(/,*\n/),
    );
    // 2 turns green last, 15 s into the cycle, and the offset marks that.
    expect(newRows(text)).toEqual(
      expect.arrayContaining([
        'BRP,1,111,112,211,212,121,122,221,222',
        'Start,1,15,30,,75,15,27,,75',
        'LocalStart,1,85,0,,45,85,97,,45',
      ]),
    );
    expect(load(text).signals).toEqual(retimed.signals);
  });

  it('gets grown volumes', () => {
    const { text } = exported(changed({ kind: 'growth', percent: 10 }));
    expect(newRows(text)).toContain('Volume,1,44,132,88,33,110,55,99,726,77,66,550,44');
  });

  it('is written anew once a street has changed, and keeps what is not simulated', () => {
    const source = load(MILL_ROAD.replace(/^Up Node,1,.*$/m, '$&\nPeds,1,,,30'));
    const edited = applyChanges(source, [
      { kind: 'approach', link: '12_1', lanes: 'L|TR', bayM: { left: 30 } },
    ]);
    const { text, notes } = exported(edited);
    expect(notes).toContain('written anew');
    expect(rowsOf(text)).toEqual(
      expect.arrayContaining([
        'Lanes,1,0,1,1,1,1,0,1,2,1,1,2,0',
        'Storage,1,,,100,98,,,200,,300,150',
        'Peds,1,,,30',
      ]),
    );
    const again = load(text);
    expect(piecesOf(again.network, '12_1').map(({ lanes }) => lanes.length)).toEqual([1, 2]);
    expect(again.signals[0].rings).toEqual(mill.signals[0].rings);
    expect(again.turning).toEqual(mill.turning);
  });

  it('still opens as it was first stored', () => {
    const folder = new URL('test/fixtures/rings-1/', import.meta.url);
    const stored = open(
      Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder))])),
    );
    expect(stored.network.turnOnRed).toBe(true);
    expect(stored.signals[0].rings).toMatchObject({
      coordination: { cycleS: 90, offsetS: 20, mark: 'last-green', phases: [2, 6], yieldsLate: true },
      turnOnRed: [2, 10],
      patterns: [{ fromS: 79_200, coordination: undefined }],
    });
    expect(stored.signals[0].rings!.phases.at(-1)).toEqual({
      ...{ number: 8, barrier: 2, ring: 2, protects: [1], permits: [0, 2], dualEntry: true, locks: true },
      ...{ minGreenS: 6, maxGreenS: 25, amberS: 3.5, allRedS: 1.5, passageS: 2.5 },
      reduction: { afterS: 5, overS: 10, toS: 1 },
      crossing: { walkS: 7, dontWalkS: 14, callsPerHour: 12 },
      loops: [
        { group: 1, setbackM: 0, lengthM: 6.1 },
        { group: 1, setbackM: 30.48, lengthM: 3.05, only: 'extends' },
      ],
    });
    expect(stored.utdf).toContain('Mill Road');
  });
});

describe('any other scenario', () => {
  it('keeps its streets and its fixed plans', () => {
    const corridor = generateScenario('corridor', 3);
    const again = load(exported(corridor).text);
    const laneM = ({ network }: Scenario) =>
      sum(linksOf(network).map(({ lengthM, lanes }) => lengthM * lanes.length));
    expect(laneM(again) / laneM(corridor)).toBeCloseTo(1, 1);
    expect(again.signals.map(lightsOf)).toEqual(corridor.signals.map(lightsOf));
  });

  it('keeps every signal and roundabout of a town, and runs', () => {
    const town = generateScenario('town');
    const { text, notes } = exported(town);
    const again = load(text);
    expect(again.signals.map(({ plan }) => cycleS(plan))).toEqual(
      town.signals.map(({ plan }) => cycleS(plan)),
    );
    expect(junctionsOf(again.network).some(({ id }) => id.includes('@'))).toBe(true);
    expect(notes).toContain("one run's trips");
    expect(new Simulation(again, { check: true }).runFor(300).summary().vehicles.arrived).toBeGreaterThan(0);
  });

  it('is refused where traffic drives on the left', () => {
    const corridor = generateScenario('corridor', 1);
    expect(() => exported({ ...corridor, network: { ...corridor.network, drivingSide: 'left' } })).toThrow(
      'drives on the right',
    );
  });
});

const folder = new URL('../../../../shared/data/utdf/', import.meta.url);

describe.skipIf(!existsSync(folder))("agencies' files in ../shared", () => {
  it.each(['cortaro-diamond', 'grand-ave', 'payson-no-volumes', 'pierces-road', 'sr347-single'])(
    '%s gives the same plans again',
    (name) => {
      const scenario = load(readFileSync(new URL(`${name}.csv`, folder)));
      expect(scenario.notices.map(({ message }) => message).join()).not.toMatch(/disagree|not known/);
      expect(reopened(scenario).signals).toEqual(scenario.signals);
      expect(load(exported(scenario).text).signals).toEqual(scenario.signals);
      expect(load(exported({ ...scenario, utdf: undefined }).text).signals.map(lightsOf)).toEqual(
        scenario.signals.map(lightsOf),
      );
    },
  );
});
