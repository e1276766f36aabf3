import { Simulation } from '@cellway/engine';
import { expect, it } from 'vitest';
import { applyChanges, type Scenario } from './index.ts';
import { open, reopened } from './test/fixtures.ts';

/** High Street crosses First Street at node 1 and, 51 m on, Second Street at node 2. */
const PLACES = [
  [0, 0],
  [7, 0],
  [-40, 0],
  [50, 0],
  [0, 30],
  [0, -30],
  [7, 30],
  [7, -30],
];
const way = (id: number, name: string, nodes: number[]) =>
  `<way id="${id}">${nodes.map((ref) => `<nd ref="${ref}"/>`).join('')}<tag k="highway" v="secondary"/><tag k="name" v="${name} Street"/></way>`;
const MAP = `<osm>${PLACES.map(([x, y], i) => `<node id="${i + 1}" lon="${8.6 + x / 1e4}" lat="${49.4 + y / 1e4}">${i < 2 ? '<tag k="highway" v="traffic_signals"/>' : ''}</node>`).join('')}
${way(10, 'High', [3, 1, 2, 4])}${way(11, 'First', [5, 1, 6])}${way(12, 'Second', [7, 2, 8])}</osm>`;

const withPlans = (plans: string) =>
  open({ 'map.osm': MAP, 'scenario.yaml': `version: 1\nnetwork: map.osm\nsignals: { plans: [${plans}] }` });
const idsOf = ({ signals }: Scenario) => signals.map(({ id }) => id).sort();
const arrivals = (scenario: Scenario) =>
  new Simulation(scenario, { check: true }).runFor(600).summary().vehicles.arrived;

it('joined lights keep their plan in a file, and can be named by their id', () => {
  const scenario = withPlans('{ id: joined-1, offset: 7 }');
  expect(scenario.signals).toMatchObject([{ id: 'joined-1', guessed: true, plan: { offsetS: 7 } }]);
  expect(reopened(scenario).signals).toEqual(scenario.signals);
});

it.each(['id: "2"', 'at: [High Street, Second Street]'])(
  'a junction with a plan under %s keeps lights of its own',
  (name) => {
    const scenario = withPlans(
      `{ ${name}, phases: [{ green: [High Street], duration: 30 }, { green: [Second Street], duration: 20 }] }`,
    );
    expect(idsOf(scenario)).toEqual(['2', 'joined-1']);
    expect(arrivals(scenario)).toBeGreaterThan(0);
  },
);

it('the lights of one joined junction can be taken down, and those of the other go on', () => {
  const changed = applyChanges(withPlans(''), [{ kind: 'control', junction: '1', control: 'priority' }]);
  expect(idsOf(reopened(changed))).toEqual(['joined-1']);
  expect(arrivals(changed)).toBeGreaterThan(0);
});
