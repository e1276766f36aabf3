import { describe, expect, it } from 'vitest';
import { generateScenario, withTrips, writeScenario } from '../index.ts';
import { open } from '../test/fixtures.ts';

const grid = generateScenario('grid', 3);
const [first, second] = grid.network.graph.edges();
const network = writeScenario(grid)['network.geojson'];
const withDemand = (yaml: string) =>
  open({
    'network.geojson': network,
    'scenario.yaml': `version: 1\nnetwork: network.geojson\nstart: 08:00\ndemand:\n  ${yaml}`,
  });
const sign = (keys: string) => `{ at: ["${first}"], ${keys} }`;

describe('diversions in a scenario file', () => {
  it('hold for all drivers and the whole run unless they say otherwise', () => {
    expect(withDemand(`diversions: [${sign(`avoid: ["${second}"]`)}]`).demand.diversions).toEqual([
      { links: [first], avoid: [second], share: 1, beginS: 8 * 3600, endS: 9 * 3600 },
    ]);
  });

  it('stay under generated trips, unless they are for certain types', () => {
    const signs = [sign('targets: [{ ends: true }]'), sign(`avoid: ["${second}"], types: [bus]`)];
    const { demand } = withTrips(withDemand(`diversions: [${signs.join(', ')}]`), 10);
    expect(demand.diversions).toMatchObject([{ targets: [{ weight: 1, ends: true }] }]);
  });

  it.each([
    ['share: 1', 'give "avoid" or "targets"'],
    ['avoid: [nowhere]', '"nowhere"'],
    [`avoid: ["${second}"], types: [tank]`, 'there is no vehicle type "tank"'],
    [`targets: [{ to: "${second}", ends: true }]`, 'give only one of'],
  ])('are refused with %s', (keys, message) => {
    expect(() => withDemand(`diversions: [${sign(keys)}]`)).toThrow(message);
  });
});
