import { formatNotice } from '@cellway/base';
import { cycleS, phasesOf } from '@cellway/signals';
import { describe, expect, it } from 'vitest';
import { generateScenario, writeScenario } from '../index.ts';
import { open, reopened } from '../test/fixtures.ts';

const files = writeScenario(generateScenario('corridor', 2));

function withPlan(entry: string) {
  const yaml = `version: 1\nnetwork: network.geojson\nsignals:\n  plans:\n    - ${entry}\n`;
  const scenario = open({ ...files, 'scenario.yaml': yaml });
  const signal = scenario.signals[0];
  const { connectors } = scenario.network.graph.getNodeAttributes(signal.id);
  const lettersOf = (fromLink: string, turn: string) =>
    signal.plan.stages
      .map(({ state }) => state[connectors.find((c) => c.fromLink === fromLink && c.turn === turn)!.group!])
      .join('');
  return { scenario, signal, lettersOf, groups: signal.plan.stages[0].state.length };
}

describe('a plan by street and movement', () => {
  const { scenario, signal, lettersOf } = withPlan(`at: [Main Street, Cross Street 2]
      amber: 4
      allRed: 1
      phases:
        - { green: [main street], duration: 30 }
        - { green: [{ from: Main Street, heading: east, turn: left }], duration: 8 }
        - { green: [Cross Street 2], duration: 20, min: 15 }`);

  it('gets its ambers, all-reds and giving way from the junction', () => {
    expect([signal.id, cycleS(signal.plan)]).toEqual(['j2', 58 + 3 * 5]);
    expect(lettersOf('j1-j2', 'straight')).toBe('Gyrrrrrrr');
    expect(lettersOf('j1-j2', 'left')).toBe('gggGyrrrr');
    expect(lettersOf('-j2-east', 'left')).toBe('gyrrrrrrr');
    expect(phasesOf(signal.plan).map(({ minS }) => minS)).toEqual([5, 5, 15]);
  });

  it('is written back by name', () => {
    expect(writeScenario(scenario)['scenario.yaml']).toContain(
      '{ from: Main Street, heading: east, turn: left }',
    );
    expect(reopened(scenario).signals).toEqual(scenario.signals);
  });
});

it.each(['town', 'grid'] as const)("the %s's plans read back as they were", (name) => {
  const scenario = generateScenario(name, 4);
  expect(reopened(scenario).signals).toEqual(scenario.signals);
});

it('an entry may change only the greens, the controller or the timings', () => {
  const { signal, scenario } = withPlan(
    '{ id: j1, greens: [40, 20], offset: 9, timings: [{ from: "07:00", greens: [50, 16] }] }',
  );
  expect(phasesOf(signal.plan).map(({ durationS }) => durationS)).toEqual([40, 20]);
  expect(signal).toMatchObject({
    controller: 'time-of-day',
    plan: { offsetS: 9 },
    timings: [{ fromS: 25_200 }],
  });
  expect(reopened(scenario).signals).toEqual(scenario.signals);
});

it('an untidy plan runs as written, with a warning that names the signal and the movement', () => {
  const { groups } = withPlan('{ id: j1 }');
  const [green, red] = ['G', 'r'].map((letter) => letter.repeat(groups));
  const noticesOf = (...states: string[]) => {
    const { scenario, signal } = withPlan(
      `{ id: j1, stages: [${states.map((state) => `{ state: ${state}, duration: 20 }`).join()}] }`,
    );
    expect(signal.plan.stages.map(({ state }) => state)).toEqual(states);
    return scenario.notices.map(formatNotice).join();
  };
  expect(noticesOf(green, red)).toMatch(/no amber.*signal j1 from \S+ to \S+/);
  expect(noticesOf(`r${green.slice(1)}`)).toMatch(/never get green: 1 \(signal j1 from \S+ to \S+\)/);
  expect(() => noticesOf('GG')).toThrow(`the state has 2 letters; give ${groups}`);
});

it.each([
  [
    '{ id: j1, phases: [{ green: [High Street], duration: 9 }] }',
    /line 5: .*green\[0\]: no movement.*Main Street heading east/,
  ],
  [
    '{ id: j1, phases: [{ green: [Main Street, Cross Street 1], duration: 9 }] }',
    /heading \w+ and .* cross; give each a phase/,
  ],
  ['{ id: j1, greens: [40, 6] }', /greens\[1\]: it is below the phase's minimum; give at least 15 s/],
  ['{ id: j1, greens: [40] }', /give 2, one per phase/],
  ['{ id: j1, controller: ./mine.js }', /no controller ".\/mine.js"/],
  ['{ id: j1, controller: actuated, settings: { gapS: 99 } }', /gapS is 99, but must be/],
  ['{ id: j1, amber: 4 }', /goes with "phases"/],
  ['{ at: [Cross Street 1, Cross Street 2] }', /do not meet/],
  ['{ offset: 3 }', /name the signal/],
])('refuses %s', (entry, message) => {
  expect(() => withPlan(entry)).toThrow(message);
});
